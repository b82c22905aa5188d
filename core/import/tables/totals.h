#pragma once

#include "core/import/tables/samples.h"

// Rows that sum up others, and so are no samples.
namespace mfg::tables {

/// Whether a cell that is no time of its column's form names a total or a longer period, or is month 13.
bool namesTotal(std::string_view cell, PeriodForm form);
/// Drops the rows whose time, or whose label if there is no time, says that they are totals.
void dropNamedTotals(const Layout& layout, const TimeColumns& time, Samples& samples);
/// For timed samples in the file's order: drops sums that repeat another row's time. One with a time of its
/// own stays.
void dropSums(const Layout& layout, Samples& samples);

} // namespace mfg::tables
