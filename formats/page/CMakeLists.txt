# The report's script is bundled by esbuild, which needs no Node.js, and goes into alnreport with the page's style.
find_program(ORTHOWEAVE_ESBUILD esbuild REQUIRED)
find_path(ORTHOWEAVE_NODE_MODULES d3-zoom/package.json PATHS /usr/share/nodejs REQUIRED
    DOC "The folder of the packages d3-axis 1, d3-scale 2, d3-selection 1 and d3-zoom 1")

file(GLOB modules CONFIGURE_DEPENDS script/*.ts)
set(script ${CMAKE_CURRENT_BINARY_DIR}/explorer.js)
add_custom_command(
    OUTPUT ${script}
    COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${ORTHOWEAVE_NODE_MODULES}
            ${ORTHOWEAVE_ESBUILD} ${CMAKE_CURRENT_SOURCE_DIR}/script/main.ts --bundle --minify --target=es2020
            --main-fields=module,main --legal-comments=inline --log-level=warning --outfile=${script}
    DEPENDS ${modules}
    VERBATIM)

set(files ${script} ${CMAKE_CURRENT_SOURCE_DIR}/explorer.html ${CMAKE_CURRENT_SOURCE_DIR}/page.css)
add_custom_command(
    OUTPUT assets.cpp
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cpp "-DFILES=${files}" -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    DEPENDS ${files} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake
    VERBATIM)
add_library(orthoweave_page_assets OBJECT assets.cpp)
target_include_directories(orthoweave_page_assets PRIVATE ${PROJECT_SOURCE_DIR})
set_target_properties(orthoweave_page_assets PROPERTIES EXPORT_COMPILE_COMMANDS OFF UNITY_BUILD OFF) # nothing to lint
