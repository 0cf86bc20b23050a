file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(orthoweave_formats STATIC ${sources})
target_link_libraries(orthoweave_formats
    PUBLIC orthoweave_lib
    PRIVATE Boost::iostreams PkgConfig::htslib PkgConfig::icu PkgConfig::zstd ZLIB::ZLIB
            $<BUILD_INTERFACE:PNG::PNG>) # no installed header leads to the plots
target_precompile_headers(orthoweave_formats REUSE_FROM common_headers)
compile_by_folder(orthoweave_formats)
