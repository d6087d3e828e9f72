find_package(deal.II 9.4 REQUIRED)
pkg_check_modules(PETSC REQUIRED IMPORTED_TARGET petsc)
pkg_check_modules(BLAS REQUIRED IMPORTED_TARGET openblas)
find_path(HOLDFAST_CHOLMOD_HEADERS cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(HOLDFAST_CHOLMOD cholmod REQUIRED)

holdfast_module(fem
  PUBLIC holdfast_contact holdfast_meshes
  PRIVATE PkgConfig::BLAS PkgConfig::PETSC MPI::MPI_CXX ${HOLDFAST_CHOLMOD})
target_include_directories(holdfast_fem SYSTEM PRIVATE ${HOLDFAST_CHOLMOD_HEADERS})

# deal.II's own set-up macro would replace the language standard and add debug information. A Debug build
# takes its debug library, whose assertions check how it is used.
target_include_directories(holdfast_fem SYSTEM PRIVATE ${DEAL_II_INCLUDE_DIRS})
target_compile_definitions(holdfast_fem PRIVATE ${DEAL_II_USER_DEFINITIONS} $<$<CONFIG:Debug>:DEBUG>)
target_link_libraries(holdfast_fem PRIVATE ${DEAL_II_LIBRARIES})
target_link_options(holdfast_fem INTERFACE LINKER:--as-needed)
