#pragma once

#include "core/files/toml_document.h"

namespace mfg {

// Tables of which a file may have several, each with a name: [groups.cars], [producers.gas], [series.wind].

/// Nothing unless `table` is one of those.
std::optional<Holder> holderOfTable(std::string_view table);

/// Reads them in the file's order. Their names are checked later, together. Throws InputError.
void readNamedTables(Scenario& scenario, Holder holder, const TomlDocument& document,
                     const toml::table& tables);

/// The key that "gas.tax" means. Throws InputError, which quotes `value`.
Address addressInNamedTable(const Scenario& scenario, Holder holder, const std::string& path,
                            const std::string& value);

} // namespace mfg
