#include "core/import/tables/layout.h"
#include "core/import/tables/numbers.h"
#include "core/import/tables/periods.h"
#include "core/import/tables/words.h"

#include <algorithm>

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

/// The number in a heading such as "7", "H07" or "Hour 7".
std::optional<int> hourInHeading(std::string_view heading) {
    const std::size_t digit = heading.find_first_of("0123456789");
    if (digit == std::string_view::npos || kindOf(heading) == CellKind::Stamp ||
        (digit > 0 && timeWordOf(heading.substr(0, digit)) == TimeWord::None))
        return std::nullopt;
    return readCount(digitsIn(heading));
}

/// Columns that are the parts of a row's day or year.
struct TimesOfDay {
    std::vector<std::size_t> columns;
    std::string_view name = "Period";
};

TimesOfDay timesOfDayIn(const Cells& cells, std::size_t row) {
    TimesOfDay clocks{{}, "Time"};
    TimesOfDay months{{}, "Month"};
    TimesOfDay numbered;
    for (std::size_t column = 1; column < std::min<std::size_t>(cells.width(row), 2000); ++column) {
        const auto stamp = readStamp(cells.at(row, column));
        if (stamp && !stamp->hasDate)
            clocks.columns.push_back(column);
        if (readMonthName(cells.at(row, column)) == std::ssize(months.columns) + 1)
            months.columns.push_back(column);
        const auto hour = hourInHeading(cells.at(row, column));
        if (hour &&
            (numbered.columns.empty() ? *hour <= 1
                                      : hourInHeading(cells.at(row, numbered.columns.back())) == *hour - 1))
            numbered.columns.push_back(column);
    }
    if (months.columns.size() == 12)
        return months;
    if (clocks.columns.size() >= 4 && countInRow(cells, row, CellKind::Number) == 0)
        return clocks;
    return numbered.columns.size() >= 24 && kindOf(cells.at(row, 0)) != CellKind::Stamp ? numbered
                                                                                        : TimesOfDay{};
}

Cells unfoldDays(const Cells& cells, std::size_t heading, const TimesOfDay& times) {
    Cells unfolded;
    const auto addRow = [&](std::size_t row, std::string_view time, std::string_view value) {
        for (std::size_t label = 0; label < times.columns.front(); ++label)
            unfolded.add(cells.at(row, label));
        unfolded.add(time);
        unfolded.add(value);
        unfolded.endRow(cells.line(row));
    };
    addRow(heading, times.name, "Value");
    for (std::size_t row = heading + 1; row < cells.rows(); ++row)
        for (const std::size_t column : times.columns) {
            const std::string_view time = cells.at(heading, column);
            if (!cells.at(row, column).empty())
                addRow(row, times.name != "Period" ? time : digitsIn(time), cells.at(row, column));
        }
    return unfolded;
}

/// Whether the columns before the parts say which day or year a row is.
bool labelsGiveDate(const Cells& cells, std::size_t heading, const TimesOfDay& times) {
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
        const TimesOfDay times = timesOfDayIn(cells, row);
        const auto isExpected = [&](std::size_t column) {
            return std::ranges::count(expected, folded(cells.at(row, column)), folded) > 0;
        };
        if (!times.columns.empty() && times.columns.front() <= 10 && labelsGiveDate(cells, row, times) &&
            (times.name != "Month" || std::ranges::none_of(times.columns, isExpected)))
            return unfoldDays(cells, row, times);
    }
    return std::nullopt;
}

} // namespace mfg::tables
