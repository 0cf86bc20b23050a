file(GLOB sources CONFIGURE_DEPENDS common/*.cpp)
add_library(orthoweave_runner STATIC ${sources})
target_link_libraries(orthoweave_runner PUBLIC orthoweave_formats PRIVATE CLI11::CLI11)
target_precompile_headers(orthoweave_runner REUSE_FROM common_headers)
compile_by_folder(orthoweave_runner)
set_source_files_properties(common/runner.cpp PROPERTIES COMPILE_DEFINITIONS ORTHOWEAVE_VERSION="${PROJECT_VERSION}")
set_source_files_properties(common/command_line.cpp PROPERTIES
    SKIP_PRECOMPILE_HEADERS ON
    COMPILE_OPTIONS -O1) # CLI11 runs once, and takes long to optimise

# Each folder with a main.cpp is a tool of that name.
file(GLOB mains CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */main.cpp)
foreach(main IN LISTS mains)
    cmake_path(GET main PARENT_PATH tool)
    file(GLOB sources CONFIGURE_DEPENDS ${tool}/*.cpp)
    add_executable(${tool} ${sources})
    target_link_libraries(${tool} PRIVATE orthoweave_runner)
    target_precompile_headers(${tool} REUSE_FROM common_headers)
    # The tarball keeps its libraries there. The older kind of path serves the libraries' own needs too.
    set_target_properties(${tool} PROPERTIES
        RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin
        INSTALL_RPATH $ORIGIN/../lib/orthoweave
        BUILD_WITH_INSTALL_RPATH ON)
    target_link_options(${tool} PRIVATE LINKER:--disable-new-dtags)
    list(APPEND tools ${tool})
endforeach()
target_link_libraries(alnplot PRIVATE orthoweave_picture)
target_link_libraries(alnreport PRIVATE orthoweave_page_assets)
set(orthoweave_tools ${tools} PARENT_SCOPE)
