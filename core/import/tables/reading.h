#pragma once

#include "core/import/tables/roles.h"

#include <exception>
#include <map>

namespace mfg::tables {

/// One way to read a file, up to the roles of its rows and columns.
struct Reading {
    ReadingPlan plan; ///< With the guesses so far.
    std::vector<std::string> sheets;
    Layout layout;
    Roles roles;
    std::map<std::size_t, std::size_t>
        uncalculated; ///< For each column with such formulas, the first one's line.

    std::exception_ptr fault; ///< Why the cells are no table. Then the layout may hold only them.
};

/// Bytes → cells → roles. Of several sheets, the first that reads as a series with the plan's names.
Reading readTable(const QByteArray& bytes, const ReadingPlan& plan, const ImportControl& control);
/// Carries out the rest of the plan.
TimeSeries seriesOf(const Reading& reading, const ReadingPlan& plan, const ImportControl& control);

} // namespace mfg::tables
