#pragma once

#include "core/import/tables/roles.h"

#include <exception>

namespace mfg::tables {

/// One way to read a file, up to the roles of its rows and columns.
struct Reading {
    std::string encoding;
    std::vector<std::string> sheets;
    std::string sheet;
    Layout layout;
    Roles roles;
    std::exception_ptr fault; ///< Why the cells are no table. Then the layout may hold only them.
};

/// Bytes → cells → roles. Of several sheets, the first that has the expected names and a time.
Reading readTable(const QByteArray& bytes, const TableChoices& choices, const ImportControl& control);

} // namespace mfg::tables
