#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

namespace mfg::tables {
namespace {

/// In "24/01/15, 24/01/16" it is the last number that steps, as days do.
bool beginsWithYear(const Layout& layout, std::size_t column) {
    std::optional<Stamp> previous;
    int balance = 0;
    for (std::size_t i = 0; i < std::min<std::size_t>(layout.body.size(), 2000); ++i) {
        const auto stamp = readStamp(layout.cells.at(layout.body[i], column));
        if (!stamp)
            continue;
        if (!stamp->orderOpen || !stamp->shortYear || stamp->month > 12 || stamp->day > 29 ||
            !dayNumber(2000 + stamp->day, stamp->month, stamp->year % 100))
            return false;
        // A yearly series on the first of a month steps its last number too.
        if (previous && stamp->day > 1)
            balance += static_cast<int>(stamp->year != previous->year) -
                       2 * static_cast<int>(stamp->day != previous->day);
        previous = stamp;
    }
    return balance > 0;
}

DateOrder orderIf(bool monthFirst) {
    return monthFirst ? DateOrder::MonthFirst : DateOrder::DayFirst;
}

/// Within a single day the order only decides whether it can be a Sunday on which the clocks change.
DateOrder orderOfOneDay(const Stamp& date, Remarks& remarks) {
    const bool monthFirst = !date.dotted && dayNumber(date.year, date.day, date.month).value_or(0) % 7 == 3;
    if (date.day != date.month)
        remarks.assume(ImportQuestion::Topic::DateOrder, std::string("The one date was read with the ") +
                                                             (monthFirst ? "month" : "day") + " first.");
    return orderIf(monthFirst);
}

} // namespace

DateOrder dateOrderOf(const Layout& layout, std::size_t column, DateOrder chosen, Remarks& remarks,
                      const Stage& stage) {
    if (chosen != DateOrder::Detect)
        return chosen;
    if (beginsWithYear(layout, column)) {
        remarks.assume(ImportQuestion::Topic::DateOrder,
                       "Dates were read with the year first, because their last number steps as days do.");
        return DateOrder::YearFirst;
    }
    std::optional<Stamp> first;
    std::optional<std::size_t> doubtful;
    for (const std::size_t row : layout.body) {
        if (row % 16384 == 0)
            throwIfStopped(stage.control->stop);
        const std::string_view cell = layout.cells.at(row, column);
        const auto stamp = cell.size() > 4 && cell[4] == '-' && isDigit(cell[2]) && isDigit(cell[1])
                               ? std::nullopt
                               : readStamp(cell);
        if (!stamp || !stamp->orderOpen)
            continue;
        if (stamp->day > 12 || stamp->month > 12)
            return orderIf(stamp->month > 12);
        first = first ? first : stamp;
        if (!doubtful && (stamp->day != first->day || stamp->month != first->month))
            doubtful = row;
    }
    if (!first)
        return DateOrder::Detect;
    if (!doubtful)
        return orderOfOneDay(*first, remarks);
    if (!first->dotted)
        throw ImportQuestion(
            ImportQuestion::Topic::DateOrder,
            layout.placeOf(*doubtful) + ": the date " + cited(layout.cells.at(*doubtful, column)) +
                " is ambiguous: no date in the table shows whether the day or the month comes first.");
    remarks.assume(ImportQuestion::Topic::DateOrder, "Dates with dots were read with the day first.");
    return DateOrder::DayFirst;
}

} // namespace mfg::tables
