holdfast_module(model PUBLIC Eigen3::Eigen fmt::fmt Threads::Threads)
target_compile_definitions(holdfast_model PRIVATE HOLDFAST_VERSION="${PROJECT_VERSION}")
