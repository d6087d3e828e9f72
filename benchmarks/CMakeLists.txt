find_package(benchmark REQUIRED)

# In-process benchmarks. Built only on request: cmake --build build --target holdfast-benchmarks
file(GLOB sources CONFIGURE_DEPENDS *.cpp ../app/without_fem/*.cpp)
add_executable(holdfast-benchmarks EXCLUDE_FROM_ALL ${sources})
target_link_libraries(holdfast-benchmarks PRIVATE holdfast_app holdfast_test_support benchmark::benchmark_main)
