#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <array>
#include <unordered_map>

namespace mfg::tables {
namespace {

[[noreturn]] void refuseEmptyTable(const Layout& layout) {
    for (const Column& column : layout.columns)
        if (column.named && column.kind == CellKind::Missing)
            throw InputError(cited(column.name) +
                             " is empty, and no other column has numbers besides the time.");
    throw InputError("The table has no column of numbers besides the time.");
}

std::size_t chooseValueColumn(const Layout& layout, const ColumnList& candidates, const std::string& name) {
    if (const ColumnIndex named = name.empty() ? std::nullopt : columnNamed(layout, name))
        return *named;
    if (candidates.empty())
        refuseEmptyTable(layout);
    if (name.empty() && candidates.size() == 1)
        return candidates.front();
    const std::string cause = name.empty()
                                  ? "Several columns could be meant: "
                                  : "There is no column " + cited(name) + ". The columns of numbers are ";
    throw ImportQuestion(ImportQuestion::Topic::Column, cause + listed(layout.namesOf(candidates)) + ".");
}

/// The rows of a transposed file have become columns, so a filter on their labels picks among those.
std::optional<std::size_t> columnLabelled(const Layout& layout, const Roles& roles, const ReadingPlan& plan) {
    if (!layout.transposed || !plan.where)
        return std::nullopt;
    for (std::size_t row = 0; row < layout.body.front(); ++row) {
        if (folded(layout.cells.at(row, 0)) != folded(plan.where->column))
            continue;
        ColumnList labelled;
        for (std::size_t column = 1; column < layout.columns.size(); ++column)
            if (folded(layout.cells.at(row, column)) == folded(plan.where->value))
                labelled.push_back(column);
        if (labelled.empty())
            throw ImportQuestion(ImportQuestion::Topic::Filter,
                                 "No row has " + cited(plan.where->value) + " in " +
                                     cited(plan.where->column) + ". The rows are " +
                                     listed(layout.namesOf(roles.values)) + ".");
        const std::string wanted = folded(plan.column);
        ColumnList named = labelled;
        std::erase_if(named, [&](std::size_t column) {
            return folded(layout.columns[column].name) != wanted &&
                   std::ranges::count(layout.columns[column].aliases, wanted, folded) == 0;
        });
        const bool narrows = !wanted.empty() && wanted != "value";
        if (narrows && named.empty())
            throw ImportQuestion(ImportQuestion::Topic::Column, "The filter leaves no " + cited(plan.column) +
                                                                    ", only " +
                                                                    listed(layout.namesOf(labelled)) + ".");
        return chooseValueColumn(layout, narrows ? named : labelled, "");
    }
    return std::nullopt;
}

std::vector<Sample> selectRows(const Layout& layout, const Roles& roles,
                               const std::optional<RowFilter>& where) {
    const ColumnIndex column = where ? columnNamed(layout, where->column) : std::nullopt;
    if (where && !column)
        throw ImportQuestion(ImportQuestion::Topic::Filter, "There is no column " + cited(where->column) +
                                                                " to filter by." + describeFilters(roles));
    const std::string wanted = where ? folded(where->value) : "";
    std::unordered_map<std::string_view, bool> verdicts;
    const auto passes = [&](std::string_view cell) {
        if (const auto known = verdicts.find(cell); known != verdicts.end())
            return known->second;
        const bool equal = folded(cell) == wanted;
        if (verdicts.size() < 10'000)
            verdicts.emplace(cell, equal);
        return equal;
    };
    std::vector<Sample> selected;
    for (const std::uint32_t row : layout.body)
        if (!column || passes(layout.cells.at(row, *column)))
            selected.push_back({0, 0, row});
    if (selected.empty() && where)
        throw ImportQuestion(ImportQuestion::Topic::Filter, "No row has " + cited(where->value) + " in " +
                                                                cited(where->column) + "." +
                                                                describeFilters(roles));
    return selected;
}

} // namespace

std::vector<std::string> Layout::namesOf(const ColumnList& chosen) const {
    std::vector<std::string> names;
    names.reserve(chosen.size());
    for (const std::size_t column : chosen)
        names.push_back(columns[column].name);
    return names;
}

ColumnIndex columnNamed(const Layout& layout, const std::string& name) {
    const std::string wanted = folded(name);
    const auto withoutUnit = [](const std::string& heading) {
        const std::string text = folded(heading);
        return std::string(stripped(std::string_view(text).substr(0, text.find_first_of("(["))));
    };
    // From the closest kind of match to the loosest.
    std::array<ColumnList, 5> matches;
    for (std::size_t i = 0; i < layout.columns.size(); ++i) {
        const Column& column = layout.columns[i];
        if (folded(column.name) == wanted)
            return i;
        const std::array found{folded(column.aliases.front()) == wanted, withoutUnit(column.name) == wanted,
                               std::ranges::count(column.aliases, wanted, folded) > 0,
                               std::ranges::count(column.aliases, wanted, withoutUnit) > 0,
                               !layout.separator && folded(column.name).ends_with('.' + wanted)};
        for (std::size_t kind = 0; kind < found.size(); ++kind)
            if (found[kind])
                matches[kind].push_back(i);
    }
    for (const ColumnList& closest : matches)
        if (!closest.empty())
            return closest.size() == 1 ? ColumnIndex(closest.front()) : std::nullopt;
    return std::nullopt;
}

std::string describeFilters(const Roles& roles) {
    std::string text;
    for (const FilterColumn& filter : roles.filters)
        text += " " + cited(filter.name) + " has " + listed(filter.values) + ".";
    return text;
}

Selection select(const Layout& layout, const Roles& roles, const ReadingPlan& plan) {
    if (const auto labelled = columnLabelled(layout, roles, plan))
        return {*labelled, {}, selectRows(layout, roles, std::nullopt)};
    return {chooseValueColumn(layout, roles.values, plan.column),
            plan.where ? columnNamed(layout, plan.where->column) : std::nullopt,
            selectRows(layout, roles, plan.where)};
}

} // namespace mfg::tables
