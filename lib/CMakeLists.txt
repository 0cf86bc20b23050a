file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(orthoweave_lib STATIC ${sources})
target_include_directories(orthoweave_lib PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(orthoweave_lib PUBLIC cxx_std_20)
target_link_libraries(orthoweave_lib PUBLIC fmt::fmt PRIVATE $<BUILD_INTERFACE:Eigen3::Eigen> PkgConfig::muparser PkgConfig::nlopt TBB::tbb)
target_include_directories(orthoweave_lib SYSTEM PRIVATE ${highway_INCLUDE_DIRS})
target_precompile_headers(orthoweave_lib REUSE_FROM common_headers)
compile_by_folder(orthoweave_lib)

# Kernels are built for plain C++ and for each instruction set that ORTHOWEAVE_SIMD can name, and no others.
# Highway's assertions would need its shared library.
target_compile_definitions(orthoweave_lib PRIVATE
    HWY_WANT_AVX3_DL HWY_COMPILE_ALL_ATTAINABLE HWY_IS_DEBUG_BUILD=0
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
# Every aarch64 has NEON. Without this Highway compiles it as an option with AES, which standard templates cannot inline.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
    target_compile_definitions(orthoweave_lib PRIVATE TOOLCHAIN_MISS_SYS_AUXV_H)
endif()

if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=thread")
    set_source_files_properties(core/parallel.cpp PROPERTIES COMPILE_DEFINITIONS ORTHOWEAVE_THREAD_SANITIZER)
endif()
