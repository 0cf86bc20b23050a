find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp)
add_executable(unit_tests ${sources})
target_link_libraries(unit_tests PRIVATE orthoweave_runner GTest::gmock GTest::gtest_main rapidcheck)
target_compile_options(unit_tests PRIVATE -O1) # compiling them takes longer than running them

target_precompile_headers(unit_tests PRIVATE <gmock/gmock.h> <fmt/format.h> <filesystem> <random>)
include(GoogleTest)
gtest_discover_tests(unit_tests DISCOVERY_MODE PRE_TEST)

find_package(benchmark QUIET)
if(benchmark_FOUND)
    add_executable(kernel_benchmarks EXCLUDE_FROM_ALL bench/kernels.cpp)
    target_link_libraries(kernel_benchmarks PRIVATE orthoweave_lib benchmark::benchmark_main)
endif()

# For the linter. The test of the installed library builds it as a user would.
add_executable(library_example EXCLUDE_FROM_ALL ../man/examples/align.cpp)
target_link_libraries(library_example PRIVATE orthoweave_formats)
