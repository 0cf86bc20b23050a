cmake_minimum_required(VERSION 3.25)
project(Example LANGUAGES CXX)

find_package(Orthoweave 0.1 REQUIRED)
add_executable(align align.cpp)
target_link_libraries(align PRIVATE Orthoweave::formats)
