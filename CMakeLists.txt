cmake_minimum_required(VERSION 3.25)
project(Holdfast VERSION 0.1.0 LANGUAGES C CXX)

option(HOLDFAST_WITH_FEM "Build the contact FEM (needs deal.II, PETSc and Gmsh)" ON)
option(HOLDFAST_WITH_TESTS "Build the tests and benchmarks" OFF)
option(HOLDFAST_WARNINGS_AS_ERRORS "Stop at a compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release or Debug" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(cmake/Dependencies.cmake)
include(cmake/Modules.cmake)

# In dependency order: a module may use only those above it.
add_subdirectory(model)
add_subdirectory(rcsa)
add_subdirectory(io)
add_subdirectory(app)

if(HOLDFAST_WITH_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
