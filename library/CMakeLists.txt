# libholdfast, the one installed library. It exports only what include/holdfast declares.
add_library(holdfast_library SHARED predict.cpp)
set_target_properties(holdfast_library PROPERTIES
  OUTPUT_NAME holdfast EXPORT_NAME holdfast VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
# Debian's static matio cannot go into a shared library, so the shared one comes first and answers for it.
# Versioned symbols keep its HDF5 apart from ours.
find_library(HOLDFAST_SHARED_MATIO matio REQUIRED)
target_link_libraries(holdfast_library PRIVATE holdfast_without_fem)
target_link_options(holdfast_library PRIVATE
  LINKER:--no-undefined,--no-as-needed,${HOLDFAST_SHARED_MATIO},--as-needed)
target_include_directories(holdfast_library INTERFACE $<INSTALL_INTERFACE:include>)
target_compile_features(holdfast_library INTERFACE cxx_std_17)
