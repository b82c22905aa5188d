#pragma once

#include "core/files/toml_document.h"

namespace mfg {

/// Gives each comment to the key or table on its line, or else to the next one.
Comments readComments(const TomlDocument& document);

} // namespace mfg
