#pragma once

#include <span>
#include <string_view>

namespace mfg {

struct PresetFile {
    std::string_view name;
    std::string_view text;
};

/// The files of resources/presets and then of resources/lessons. cmake/embed_presets.cmake writes its source.
std::span<const PresetFile> presetFiles();

} // namespace mfg
