#pragma once

#include "core/files/toml_document.h"

namespace mfg {

/// The [parameters] table, in the file's order. Throws InputError.
std::vector<Parameter> readParameters(const TomlDocument& document, const toml::table& table);

} // namespace mfg
