#include "core/import/tables/roles.h"

#include "core/import/tables/numbers.h"
#include "core/import/tables/words.h"

#include <QStringList>

#include <algorithm>
#include <numeric>
#include <unordered_set>

namespace mfg::tables {
namespace {

bool isRowCounter(const Layout& layout, std::size_t column) {
    const Column& heading = layout.columns[column];
    return (heading.named ? isAmong(folded(heading.name), " index id _id no no. nr row # ") : column == 0) &&
           layout.mostly(column, readCount) && isMonotonic(layout, column);
}

TimeColumns timeOfTable(const Layout& layout, const std::optional<std::vector<std::string>>& chosen) {
    ColumnList all(layout.columns.size());
    std::iota(all.begin(), all.end(), 0);
    if (!chosen) {
        const TimeColumns first = chooseTime(layout, tableAround(layout, 0));
        return first.all().empty() ? chooseTime(layout, all) : first;
    }
    ColumnList columns;
    for (const std::string& name : *chosen) {
        // A name may itself have commas in it.
        const QStringList parts =
            columnNamed(layout, name) ? QStringList{name.c_str()} : QString::fromStdString(name).split(',');
        for (const QString& part : parts) {
            const ColumnIndex column = columnNamed(layout, part.toStdString());
            if (!column)
                throw ImportQuestion(ImportQuestion::Topic::Time, "There is no column " +
                                                                      cited(part.toStdString()) +
                                                                      " for the time. The columns are " +
                                                                      listed(layout.namesOf(all)) + ".");
            columns.push_back(*column);
        }
    }
    return chooseTime(layout, columns, true);
}

/// The distinct values of a column in the order met, or none if they are too many to be labels.
std::vector<std::string> labelsOf(const Layout& layout, std::size_t column, const Stage& stage) {
    const std::size_t most = std::min<std::size_t>(500, layout.body.size() / 2);
    std::unordered_set<std::string_view> seen;
    std::vector<std::string> labels;
    std::string_view previous;
    for (const std::size_t row : layout.body) {
        if (row % 16384 == 0)
            throwIfStopped(stage.control->stop);
        const std::string_view cell = layout.cells.at(row, column);
        if (cell != previous && !cell.empty() && seen.insert(cell).second)
            labels.emplace_back(cell);
        if (labels.size() > most)
            return {};
        previous = cell;
    }
    return labels;
}

/// The share of rows that bring a new time. In a long table it is one over the number of series.
double shareOfNewTimes(const Layout& layout, const std::vector<std::size_t>& timeColumns) {
    if (timeColumns.empty())
        return 1;
    const auto keyOf = [&](std::size_t row) {
        std::size_t key = 0;
        for (const std::size_t column : timeColumns)
            key = key * 1'000'003 + std::hash<std::string_view>{}(layout.cells.at(row, column));
        return key;
    };
    std::unordered_set<std::size_t> keys;
    for (const std::size_t row : layout.sample)
        keys.insert(keyOf(row));
    const auto matches =
        std::ranges::count_if(layout.body, [&](std::size_t row) { return keys.contains(keyOf(row)); });
    return static_cast<double>(keys.size()) / static_cast<double>(matches);
}

} // namespace

Roles assignRoles(const Layout& layout, const std::optional<std::vector<std::string>>& time,
                  const Stage& stage) {
    Roles roles;
    roles.time = timeOfTable(layout, time);
    const std::vector<std::size_t> timeColumns = roles.time.all();
    const double newTimes = shareOfNewTimes(layout, timeColumns);
    std::vector<std::size_t> setAside;
    for (std::size_t column = 0; column < layout.columns.size(); ++column) {
        stage.tick(0, column, layout.columns.size());
        const Column& heading = layout.columns[column];
        if (std::ranges::count(timeColumns, column) > 0)
            continue;
        const bool numeric = heading.kind == CellKind::Number;
        bool divides = false;
        if ((heading.kind == CellKind::Text && (newTimes < 1 || !layout.isSparse(column))) ||
            (newTimes < 0.7 && (heading.kind == CellKind::Stamp || layout.mostly(column, readCount)))) {
            std::vector<std::string> labels = labelsOf(layout, column, stage);
            divides = labels.size() > 1 && (!numeric || static_cast<double>(labels.size()) * newTimes < 1.4);
            if (divides)
                roles.filters.push_back({heading.name, std::move(labels)});
        }
        if (!numeric || (layout.headedWidth > 0 && column >= layout.headedWidth))
            continue;
        const bool describesRow = (roles.time.hasDate() || roles.time.numbering != NumberedTime::Plain) &&
                                  timeWordOf(heading.name) != TimeWord::None &&
                                  layout.mostly(column, readCount);
        const bool labelsUnfoldedRow = layout.reshaped && !layout.transposed && !timeColumns.empty() &&
                                       column < std::ranges::max(timeColumns);
        (divides || describesRow || labelsUnfoldedRow || isRowCounter(layout, column) ? setAside
                                                                                      : roles.values)
            .push_back(column);
    }
    // Beside a column that was left empty, a counter is not what is meant.
    const auto isLeftEmpty = [](const Column& column) {
        return column.named && column.kind == CellKind::Missing;
    };
    if (roles.values.empty() && std::ranges::none_of(layout.columns, isLeftEmpty))
        roles.values = setAside;
    return roles;
}

} // namespace mfg::tables
