# A script: writes the C++ file OUTPUT, which holds the bytes of each of FILES under the file's name.
set(code "#include \"formats/page/assets.hpp\"\n\nnamespace orthoweave::assets {\n")
foreach(file IN LISTS FILES)
    cmake_path(GET file FILENAME name)
    string(MAKE_C_IDENTIFIER ${name} name)
    file(READ ${file} digits HEX)
    string(REGEX REPLACE ".." "'\\\\x\\0'," bytes "${digits}")
    string(APPEND code "static const char ${name}_bytes[] = {${bytes}};\n"
                       "const std::string_view ${name}{${name}_bytes, sizeof ${name}_bytes};\n")
endforeach()
file(WRITE ${OUTPUT} "${code}}\n")
