#pragma once

#include "core/files/toml_document.h"

namespace mfg {

/// Stores one TOML value under one key, if it has the right type. Throws InputError.
void storeValue(Scenario& scenario, Address address, const TomlDocument& document, const toml::node& node);

} // namespace mfg
