include(CMakePackageConfigHelpers)

# One layout under any prefix, so that the scripts find the tools by a relative path.
install(TARGETS ${orthoweave_tools} RUNTIME DESTINATION bin)
install(PROGRAMS tools/orthoweave DESTINATION bin)
install(DIRECTORY pipelines DESTINATION share/orthoweave USE_SOURCE_PERMISSIONS
        PATTERN setup.sh EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY man/ DESTINATION share/doc/orthoweave/man REGEX man/CMakeLists.txt EXCLUDE)
install(FILES README.md LICENSE DESTINATION share/doc/orthoweave)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/man DESTINATION share OPTIONAL)
list(JOIN orthoweave_tools "\n" tool_lines)
file(CONFIGURE OUTPUT tools.txt CONTENT "${tool_lines}\n")
install(FILES ${PROJECT_BINARY_DIR}/tools.txt DESTINATION share/orthoweave)
# bash looks for a completion under the command's name.
foreach(command IN LISTS orthoweave_tools ITEMS orthoweave)
    install(FILES tools/completion.bash DESTINATION share/bash-completion/completions RENAME ${command})
endforeach()

# The public headers are these, and all that they include. They are promised to later releases.
set(pending
    formats/records.hpp formats/sequence/sequence_file.hpp lib/core/columns.hpp lib/core/error.hpp
    lib/extend/extend.hpp lib/gapped/gapalign.hpp lib/inner/inner.hpp lib/seed/seed.hpp
    lib/rectangle/fresco_plugin.h)
while(pending)
    list(POP_FRONT pending header)
    if(NOT header IN_LIST public_headers)
        list(APPEND public_headers ${header})
        cmake_path(GET header PARENT_PATH folder)
        install(FILES ${header} DESTINATION include/orthoweave/${folder})
        set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
        file(STRINGS ${header} included REGEX "^#include \"")
        list(TRANSFORM included REPLACE "^#include \"([^\"]+)\".*" "\\1")
        list(APPEND pending ${included})
    endif()
endwhile()

set_target_properties(orthoweave_lib PROPERTIES EXPORT_NAME lib)
set_target_properties(orthoweave_formats PROPERTIES EXPORT_NAME formats)
install(TARGETS orthoweave_lib orthoweave_formats EXPORT OrthoweaveTargets
        ARCHIVE DESTINATION lib INCLUDES DESTINATION include/orthoweave)
install(EXPORT OrthoweaveTargets NAMESPACE Orthoweave:: DESTINATION lib/cmake/Orthoweave)
write_basic_package_version_file(OrthoweaveConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/OrthoweaveConfig.cmake cmake/Libraries.cmake ${PROJECT_BINARY_DIR}/OrthoweaveConfigVersion.cmake
        DESTINATION lib/cmake/Orthoweave)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME orthoweave)
set(CPACK_PACKAGE_FILE_NAME orthoweave-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "The Orthoweave developers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Whole genomes, transcripts and noncoding loci. Run 'orthoweave' for the tools.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "make, man-db")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3, snakemake")
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/PackagePrefix.cmake)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/FinishPackage.cmake)
include(CPack)
