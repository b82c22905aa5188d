#pragma once

#include <string>
#include <string_view>

namespace mfg {

/// One entry of a small table, of which a scenario has a list. Such a table's type has a function `fields()`.
struct RecordField {
    std::string_view name;
    std::string* text;
    bool mayBeNumber = false;
};

} // namespace mfg
