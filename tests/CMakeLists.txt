find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS unit/support/*.cpp)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC orthoweave_formats GTest::gmock GTest::gtest_main PRIVATE rapidcheck)
target_compile_options(test_support PUBLIC -O1) # compiling the tests takes longer than running them
target_precompile_headers(test_support PRIVATE <gmock/gmock.h> <fmt/format.h> <filesystem> <random>)

# Each other folder of unit/ is a program, unit_NAME, so that a change rebuilds only the tests of its own part.
include(GoogleTest)
add_custom_target(unit_tests)
file(GLOB folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/unit unit/*)
list(REMOVE_ITEM folders support)
foreach(folder IN LISTS folders)
    file(GLOB sources CONFIGURE_DEPENDS unit/${folder}/*.cpp)
    add_executable(unit_${folder} ${sources})
    target_link_libraries(unit_${folder} PRIVATE orthoweave_runner test_support)
    target_precompile_headers(unit_${folder} REUSE_FROM test_support)
    gtest_discover_tests(unit_${folder} DISCOVERY_MODE PRE_TEST)
    add_dependencies(unit_tests unit_${folder})
endforeach()

find_package(benchmark QUIET)
if(benchmark_FOUND)
    add_executable(kernel_benchmarks EXCLUDE_FROM_ALL bench/kernels.cpp)
    target_link_libraries(kernel_benchmarks PRIVATE orthoweave_lib benchmark::benchmark_main)
endif()

# For the linter. The test of the installed library builds it as a user would.
add_executable(library_example EXCLUDE_FROM_ALL ../man/examples/lift.cpp)
target_include_directories(library_example PRIVATE ../include)
target_link_libraries(library_example PRIVATE orthoweave_formats)
