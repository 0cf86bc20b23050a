cmake_minimum_required(VERSION 3.25)
project(Example LANGUAGES CXX)

find_package(Orthoweave 0.1 REQUIRED)
add_executable(lift lift.cpp)
target_link_libraries(lift PRIVATE Orthoweave::formats)
