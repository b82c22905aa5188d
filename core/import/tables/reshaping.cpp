#include "core/import/tables/layout.h"
#include "core/import/tables/numbers.h"
#include "core/import/tables/periods.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <array>

namespace mfg::tables {
namespace {

constexpr std::size_t headingSearchRows = 60;

std::size_t countInRow(const Cells& cells, std::size_t row, CellKind kind) {
    std::size_t count = 0;
    for (std::size_t column = 0; column < std::min<std::size_t>(cells.width(row), 400); ++column)
        count += kindOf(cells.at(row, column)) == kind ? 1 : 0;
    return count;
}

/// Years or periods in a row, after any number of columns of labels.
bool periodsRunAcross(const Cells& cells, std::size_t row) {
    const std::size_t width = std::min<std::size_t>(cells.width(row), 400);
    std::size_t first = 0;
    while (first < width && kindOf(cells.at(row, first)) != CellKind::Number &&
           kindOf(cells.at(row, first)) != CellKind::Stamp)
        ++first;
    std::vector<int> years;
    std::size_t end = first;
    for (; end < width && kindOf(cells.at(row, end)) == kindOf(cells.at(row, first)); ++end)
        years.push_back(readCount(cells.at(row, end)).value_or(0));
    if (first == 0 || end < first + 3 || end + 2 < width || row + 1 == cells.rows() ||
        kindOf(cells.at(row + 1, first)) == CellKind::Stamp ||
        countInRow(cells, row + 1, CellKind::Stamp) > 0)
        return false;
    if (kindOf(cells.at(row, first)) == CellKind::Stamp)
        return first > 1 && end >= first + 4;
    const int direction = years[1] > years[0] ? 1 : -1;
    const auto breaksRun = [&](int year, int next) {
        return year < 1800 || year > 2200 || direction * (next - year) < 1 || direction * (next - year) > 10;
    };
    // Under a heading they are values; beside hours or months they name series.
    const bool isHeaded = row > 0 && (countInRow(cells, row - 1, CellKind::Number) > 1 ||
                                      countInRow(cells, row - 1, CellKind::Text) + 1 >= end);
    bool namesRows = false;
    for (std::size_t label = 0; label < first; ++label)
        namesRows = namesRows || (kindOf(cells.at(row + 1, label)) == CellKind::Text &&
                                  !readMonthName(cells.at(row + 1, label)));
    return !isHeaded && namesRows && std::ranges::adjacent_find(years, breaksRun) == years.end();
}

bool runsAcross(const Cells& cells, std::size_t row) {
    if (periodsRunAcross(cells, row))
        return true;
    // Headings such as "Gen 1" and "Set 2" look like days in Italian.
    if (!readStamp(cells.at(row, 1)) && namesPeriod(cells.at(row, 1)) && row + 1 < cells.rows() &&
        kindOf(cells.at(row + 1, 0)) == CellKind::Number && !readNumber(cells.at(row, 1)))
        return false;
    const std::size_t width = std::min<std::size_t>(cells.width(row), 400);
    const std::size_t stamps = countInRow(cells, row, CellKind::Stamp);
    const std::size_t numbers = countInRow(cells, row, CellKind::Number);
    if (stamps >= 2 && 2 * stamps > width && numbers == 0) {
        // Under a title such as "From, date, date" the times still run down.
        for (std::size_t below = row + 1; below < std::min(cells.rows(), row + headingSearchRows); ++below) {
            const std::size_t values = countInRow(cells, below, CellKind::Number);
            if (values > 0)
                return countInRow(cells, below, CellKind::Stamp) == 0 &&
                       cells.width(below) <= cells.width(row) + 1 &&
                       (stamps > 3 || (values + 1 >= stamps && cells.rows() - row <= 10));
        }
        return false;
    }
    if (numbers < 3 || numbers + 1 < width || stamps > 0)
        return false;
    const bool numbered = width > 12 && cells.at(row, 0).empty() && cells.at(row, 2) == "2";
    if (numbers < width && (numbered || timeWordOf(cells.at(row, 0)) != TimeWord::None))
        return row + 1 < cells.rows() && kindOf(cells.at(row + 1, 0)) == CellKind::Text;
    return row == 0 && (cells.rows() == 1 || (cells.rows() <= 3 && width > 12));
}

std::string_view digitsIn(std::string_view heading) {
    heading.remove_prefix(std::min(heading.find_first_of("0123456789"), heading.size()));
    return heading.substr(0, heading.find_last_of("0123456789") + 1);
}

/// Columns that are the parts of a row's day or year.
struct Parts {
    std::string_view name = "Period";
    std::vector<std::string> labels = {};
    ColumnList columns = {};

    void add(std::size_t column, std::string_view label) {
        columns.push_back(column);
        labels.emplace_back(label);
    }
};

std::string_view stemOf(std::string_view heading) {
    return heading.substr(0, heading.find_first_of("0123456789"));
}

/// The number in a heading such as "7", "H07" or "Price_Hour07".
std::optional<int> hourInHeading(std::string_view heading) {
    const std::string_view stem = stemOf(heading);
    const bool named = stem.empty() || timeWordOf(stem) != TimeWord::None ||
                       hasWordAmong(stem, " hour hr h he period sp stunde heure hora ");
    return named && kindOf(heading) != CellKind::Stamp ? readCount(digitsIn(heading)) : std::nullopt;
}

Parts partsNamedIn(const Cells& cells, std::size_t row) {
    Parts clocks{"Time"};
    Parts months{"Month"};
    Parts numbered;
    for (std::size_t column = 1; column < std::min<std::size_t>(cells.width(row), 2000); ++column) {
        const std::string_view heading = cells.at(row, column);
        const std::string_view clock =
            heading.substr(heading.find(':') == std::string_view::npos ? 0 : stemOf(heading).size());
        const auto continues = [&](const Parts& parts) {
            return parts.columns.empty() || stemOf(cells.at(row, parts.columns.back())) == stemOf(heading);
        };
        if (const auto stamp = readStamp(clock); stamp && !stamp->hasDate && continues(clocks))
            clocks.add(column, clock);
        if (readMonthName(heading) == std::ssize(months.columns) + 1)
            months.add(column, heading);
        if (const auto hour = hourInHeading(heading);
            hour && continues(numbered) &&
            (numbered.columns.empty() ? *hour <= 1 : readCount(numbered.labels.back()) == *hour - 1))
            numbered.add(column, digitsIn(heading));
    }
    if (months.columns.size() == 12)
        return months;
    if (clocks.columns.size() >= 4 && countInRow(cells, row, CellKind::Number) == 0)
        return clocks;
    return numbered.columns.size() >= 24 && kindOf(cells.at(row, 0)) != CellKind::Stamp ? numbered : Parts{};
}

/// A date, and then as many numbers as a day has hours or equal parts of them, under no headings.
Parts partsAfterDateIn(const Cells& cells, std::size_t row) {
    for (std::size_t date = 0; date < 10; ++date) {
        if (const auto stamp = readStamp(cells.at(row, date));
            !stamp || !stamp->hasDate || stamp->clock.value_or(0) != 0)
            continue;
        Parts parts;
        for (std::size_t column = date + 1; kindOf(cells.at(row, column)) == CellKind::Number; ++column)
            parts.add(column, std::to_string(column - date));
        const bool fillsDay =
            std::ranges::count(std::array{24, 48, 96, 144, 288}, std::ssize(parts.columns)) > 0;
        return fillsDay && (row == 0 || cells.at(row - 1, parts.columns.back()).empty()) ? parts : Parts{};
    }
    return {};
}

/// Where the parts are there again under other words, each set becomes a column.
Cells unfoldDays(const Cells& cells, std::optional<std::size_t> heading, std::size_t first,
                 const Parts& parts) {
    const std::size_t start = parts.columns.front();
    ColumnList sets{start};
    for (std::size_t column = start + 1; heading && parts.name != "Month" && column < cells.width(*heading);
         ++column)
        if (digitsIn(cells.at(*heading, column)) == digitsIn(cells.at(*heading, start)) &&
            stemOf(cells.at(*heading, column)) != stemOf(cells.at(*heading, start)))
            sets.push_back(column);
    Cells unfolded;
    for (std::size_t label = 0; label < start; ++label)
        unfolded.add(heading ? cells.at(*heading, label) : label + 1 == start ? "Date" : "Record");
    unfolded.add(parts.name);
    for (const std::size_t set : sets)
        unfolded.add(sets.size() == 1
                         ? "Value"
                         : stemOf(cells.at(heading.value_or(0), set))
                               .substr(0, cells.at(heading.value_or(0), set).find_last_of(" _")));
    unfolded.endRow(cells.line(heading.value_or(first)));
    for (std::size_t row = first; row < cells.rows(); ++row)
        for (std::size_t part = 0; part < parts.columns.size() && (heading || cells.width(row) > start + 12);
             ++part) {
            const auto valueIn = [&](std::size_t set) {
                return cells.at(row, set + parts.columns[part] - start);
            };
            if (std::ranges::all_of(sets, [&](std::size_t set) { return valueIn(set).empty(); }))
                continue;
            for (std::size_t label = 0; label < start; ++label)
                unfolded.add(cells.at(row, label));
            unfolded.add(parts.labels[part]);
            for (const std::size_t set : sets)
                unfolded.add(valueIn(set));
            unfolded.endRow(cells.line(row));
        }
    return unfolded;
}

/// Whether the columns before the parts say which day or year a row is.
bool labelsGiveDate(const Cells& cells, std::size_t heading, const Parts& times) {
    bool hasYear = false;
    bool hasDay = false;
    for (std::size_t label = 0; label < times.columns.front(); ++label) {
        const std::string_view cell = cells.at(heading + 1, label);
        if (const auto stamp = readStamp(cell); stamp && stamp->hasDate)
            return times.name != "Month";
        const int count = readCount(cell).value_or(0);
        hasYear = hasYear || (count >= 1800 && count <= 2200);
        hasDay = hasDay || timeWordOf(cells.at(heading, label)) == TimeWord::Day ||
                 (hasYear && label >= 2 && count > 0);
    }
    return times.name == "Month" ? hasYear : hasDay;
}

} // namespace

std::optional<Cells> transposeIfNeeded(const Cells& cells, std::size_t firstRow, std::size_t endRow) {
    for (std::size_t top = firstRow; top < endRow; ++top) {
        if (!runsAcross(cells, top))
            continue;
        std::vector<std::size_t> rows;
        std::size_t filled = 0;
        for (std::size_t row = top; row < cells.rows(); ++row)
            if (cells.width(row) > 1) {
                rows.push_back(row);
                filled += cells.width(row);
            }
        // Mostly short rows under one long one are no transposed table, and padding them could exhaust
        // memory.
        if (rows.size() * cells.width(top) > 10 * filled)
            return std::nullopt;
        Cells upright;
        // Labels that follow the values still belong on top.
        const std::size_t last = cells.width(top) - 1;
        const bool labelsLast =
            kindOf(cells.at(top, last)) == CellKind::Text && kindOf(cells.at(top, 0)) == CellKind::Stamp;
        if (labelsLast) {
            for (const std::size_t row : rows)
                upright.add(cells.at(row, last));
            upright.endRow(last + 1);
        }
        for (std::size_t column = 0; column < (labelsLast ? last : last + 1); ++column) {

            for (const std::size_t row : rows)
                upright.add(cells.at(row, column));
            upright.endRow(column + 1);
        }
        return upright;
    }
    return std::nullopt;
}

std::optional<Cells> unfoldIfNeeded(const Cells& cells, std::size_t firstRow, std::size_t endRow,
                                    const std::vector<std::string>& expected) {
    for (std::size_t row = firstRow; row < endRow && row + 1 < cells.rows(); ++row) {
        const Parts parts = partsNamedIn(cells, row);
        bool isExpected = false;
        for (std::size_t column = parts.columns.empty() ? SIZE_MAX : parts.columns.front();
             column < cells.width(row); ++column)
            isExpected =
                isExpected || std::ranges::count(expected, folded(cells.at(row, column)), folded) > 0;
        if (!parts.columns.empty() && parts.columns.front() <= 10 && labelsGiveDate(cells, row, parts) &&
            !isExpected)
            return unfoldDays(cells, row, row + 1, parts);
        const auto namesAColumn = [](const std::string& name) { return folded(name).starts_with("column "); };
        if (const Parts unnamed = partsAfterDateIn(cells, row);
            !unnamed.columns.empty() && std::ranges::none_of(expected, namesAColumn))
            return unfoldDays(cells, std::nullopt, row, unnamed);
    }
    return std::nullopt;
}

} // namespace mfg::tables
