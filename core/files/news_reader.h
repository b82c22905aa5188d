#pragma once

#include "core/files/toml_document.h"

namespace mfg {

/// Reads the tables named [[news]]. Throws InputError.
void readNews(Scenario& scenario, const TomlDocument& document, const toml::node& node);

/// The key that "1.time" or "1.good.chance" means. Throws InputError, which quotes `value`.
Address addressInNews(const Scenario& scenario, const std::string& path, const std::string& value);

} // namespace mfg
