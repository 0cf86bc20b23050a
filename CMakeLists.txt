cmake_minimum_required(VERSION 3.25)
project(Orthoweave VERSION 0.1.0 DESCRIPTION "Sensitive DNA alignment in small streaming programs" LANGUAGES CXX)

option(ORTHOWEAVE_TESTS "Build the tests" OFF)
option(ORTHOWEAVE_FUZZ "Build the fuzzer too, which needs Clang" OFF)
option(ORTHOWEAVE_WARNINGS_AS_ERRORS "Fail on any compiler warning" OFF)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${ORTHOWEAVE_WARNINGS_AS_ERRORS})

# Leaving members out of a designated initialiser is how options take their defaults.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers)
# GCC takes the files of a unity build for headers.
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
# Fused multiply-add would make scores and simulations differ between processors.
add_compile_options(-ffp-contract=off)
# Each tool loads only the libraries that it calls.
add_link_options(LINKER:--as-needed)

include(cmake/Libraries.cmake)
find_package(CLI11 REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
pkg_check_modules(highway REQUIRED libhwy) # its headers only

# Parsing these is most of the work of compiling a small file, so it is done once.
file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
add_library(common_headers OBJECT ${PROJECT_BINARY_DIR}/common_headers.cpp)
target_link_libraries(common_headers PRIVATE fmt::fmt)
target_precompile_headers(common_headers PRIVATE
    <algorithm> <array> <cmath> <deque> <functional> <map> <memory> <optional> <span> <string> <unordered_map> <vector>
    <fmt/format.h>)

# Under CMAKE_UNITY_BUILD the files of a folder are compiled as one, which shares the work on their templates. A file
# that Highway includes again for each instruction set stays apart.
function(compile_by_folder target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources EXCLUDE REGEX "_kernels\\.cpp$")
    foreach(source IN LISTS sources)
        cmake_path(GET source PARENT_PATH folder)
        cmake_path(GET folder FILENAME group)
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
endfunction()

add_subdirectory(lib)
add_subdirectory(formats)
add_subdirectory(tools)
add_subdirectory(man)
include(cmake/Install.cmake)
if(ORTHOWEAVE_FUZZ)
    add_subdirectory(tests/fuzz)
endif()
if(ORTHOWEAVE_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
