# What keeps a build short: a compiler cache, precompiled headers, and compiling each folder as one file.

find_program(ORTHOWEAVE_CCACHE ccache)
if(ORTHOWEAVE_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    # With paths relative to the checkout, a second checkout finds the objects of the first.
    # The other settings are those that ccache asks for with precompiled headers.
    set(CMAKE_CXX_COMPILER_LAUNCHER env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1
        CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${ORTHOWEAVE_CCACHE})
    add_compile_options(-fmacro-prefix-map=${PROJECT_SOURCE_DIR}/= $<$<CXX_COMPILER_ID:GNU>:-fpch-preprocess>
                        "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()

# Parsing these is most of the work of compiling a small file, so it is done once.
file(CONFIGURE OUTPUT common_headers.cpp CONTENT "")
add_library(common_headers OBJECT ${PROJECT_BINARY_DIR}/common_headers.cpp)
target_link_libraries(common_headers PRIVATE fmt::fmt)
target_precompile_headers(common_headers PRIVATE
    <algorithm> <array> <cmath> <condition_variable> <deque> <functional> <list> <map> <memory> <mutex> <numeric>
    <optional> <set> <span> <string> <unordered_map> <variant> <vector> <fmt/format.h>)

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
