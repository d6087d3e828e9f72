# The work is in the other modules, and this spares a third of the longest compilation.
add_compile_options($<$<CONFIG:Release>:-O1>)

# Loading deal.II, PETSc and Gmsh takes longer than most commands do. So `holdfast` is linked without them, and
# hands a command that needs them to its twin `holdfast-fem`. The two differ only in with_fem/ and without_fem/.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/app/(with_fem/|without_fem/|main\\.cpp)")
add_library(holdfast_app STATIC ${sources})
target_link_libraries(holdfast_app PUBLIC holdfast_io holdfast_cad PRIVATE CLI11::CLI11)
holdfast_embed(holdfast_app starter_case ${CMAKE_CURRENT_SOURCE_DIR}/commands/starter_case.toml)
holdfast_embed(holdfast_app built_in_classifier ${CMAKE_CURRENT_SOURCE_DIR}/slicing/built_in_classifier.json)

file(GLOB sources CONFIGURE_DEPENDS without_fem/*.cpp)
add_library(holdfast_without_fem OBJECT ${sources})
target_link_libraries(holdfast_without_fem PUBLIC holdfast_app)
add_executable(holdfast main.cpp)
target_link_libraries(holdfast PRIVATE holdfast_without_fem)

if(HOLDFAST_WITH_FEM)
  file(GLOB sources CONFIGURE_DEPENDS with_fem/*.cpp)
  add_executable(holdfast-fem main.cpp ${sources})
  target_link_libraries(holdfast-fem PRIVATE holdfast_app holdfast_extract holdfast_meshes)
  add_dependencies(holdfast holdfast-fem)
endif()
