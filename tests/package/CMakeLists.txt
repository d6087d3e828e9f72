# A project of its own, as a user would write it against an installed Holdfast.
cmake_minimum_required(VERSION 3.25)
project(FirstMode CXX)
find_package(Holdfast 0.1 REQUIRED)
add_executable(first_mode first_mode.cpp)
target_link_libraries(first_mode PRIVATE Holdfast::holdfast)
