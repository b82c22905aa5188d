# A script that writes OUTPUT, the source behind core/files/preset_files.h, from the folder RESOURCES.
file(GLOB presets ${RESOURCES}/presets/*.toml)
file(GLOB lessons ${RESOURCES}/lessons/*.toml)

set(count 0)
foreach(file ${presets} ${lessons})
    # A file's name is its place in the list, a hyphen, and the preset's name.
    get_filename_component(name ${file} NAME_WLE)
    string(REGEX REPLACE "^[0-9]+-(.*)" "\\1" name ${name})
    # Single bytes, because MSVC limits the length of a string and may change its encoding.
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes ${bytes})
    string(REPLACE "'\\x0a'," "'\\x0a',\n" bytes ${bytes})
    string(APPEND texts "constexpr char text${count}[] = {\n${bytes}};\n")
    string(APPEND entries "    {\"${name}\", {text${count}, sizeof text${count}}},\n")
    math(EXPR count "${count} + 1")
endforeach()

file(WRITE ${OUTPUT} "// Written by cmake/embed_presets.cmake.
#include \"core/files/preset_files.h\"

namespace mfg {
namespace {

${texts}
constexpr PresetFile files[] = {
${entries}};

} // namespace

std::span<const PresetFile> presetFiles() {
    return files;
}

} // namespace mfg
")
