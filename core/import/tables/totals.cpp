#include "core/import/tables/totals.h"

#include "core/import/tables/words.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace mfg::tables {
namespace {

/// How many of the samples before `at` add up to it, or after it for a `direction` of -1; 0 if none do.
std::ptrdiff_t summandsOf(const std::vector<Sample>& all, std::ptrdiff_t at, int direction) {
    constexpr std::ptrdiff_t most = 400;
    const double total = all[static_cast<std::size_t>(at)].value;
    double sum = 0;
    bool varied = false;
    std::ptrdiff_t found = 0;
    for (std::ptrdiff_t count = 1, i = at - direction; count <= most && i >= 0 && i < std::ssize(all);
         ++count, i -= direction) {
        const double value = all[static_cast<std::size_t>(i)].value;
        const double share = std::isnan(value) ? 0 : value / total;
        if (!(share >= 0 && share < 0.6) || sum + share > 1.001)
            break;
        sum += share;
        varied = varied || value != all[static_cast<std::size_t>(at - direction)].value;
        found = count >= 3 && varied && sum > 0.999 ? count : found;
    }
    return found;
}

struct Totals {
    std::vector<std::uint32_t> rows;
    std::ptrdiff_t summands = 0;
};

Totals totalsIn(const std::vector<Sample>& all, int direction) {
    Totals totals;
    for (std::ptrdiff_t at = 0; at < std::ssize(all); ++at) {
        const Sample& sample = all[static_cast<std::size_t>(at)];
        // A total also stands out from the next group, which spares most rows the search.
        const std::ptrdiff_t beyond = at + direction;
        if (beyond >= 0 && beyond < std::ssize(all) &&
            std::abs(all[static_cast<std::size_t>(beyond)].value) >= 0.6 * std::abs(sample.value))
            continue;
        if (const std::ptrdiff_t count = summandsOf(all, at, direction); count > 0) {
            totals.rows.push_back(sample.row);
            totals.summands += count;
        }
    }
    return totals;
}

bool hasWordForTotal(std::string_view cell) {
    return hasWordAmong(
        cell, " total totals totale totaal totalt sum summe suma soma gesamt insgesamt annual year jahr "
              "ytd average mean razem celkem итого всего 合計 合计 年計 합계 ");
}

/// Such as "Total", "2023", "Q1" or 13 where the month or the hour should be.
bool standsForPart(std::string_view cell, bool ofMonths) {
    if (cell.empty() || (!ofMonths && isDigit(cell.front()) && isDigit(cell.back())))
        return false;
    const auto number = readOrdinal(cell);
    if (!number)
        return namesTotal(cell, PeriodForm::FullDate) || (!hasDigit(cell) && !meansMissing(cell));
    return ofMonths &&
           (*number == 0 || *number == 13 || *number >= 1700 || formNamedIn(cell) == PeriodForm::Quarter);
}

bool isNamedAsTotal(const Layout& layout, const TimeColumns& time, bool timed, std::size_t row) {
    const auto at = [&](const ColumnIndex& column) { return column ? layout.cells.at(row, *column) : ""; };
    if (!timed)
        return layout.columns.front().kind == CellKind::Text && hasWordForTotal(at(0)) && !hasDigit(at(0));
    // A cell that begins as a full date does need not be read twice.
    const std::string_view stamp = at(time.stamp);
    const bool dated =
        stamp.empty() || (time.stampForm == PeriodForm::FullDate && stamp.size() > 7 && isDigit(stamp[0]) &&
                          isDigit(stamp[6 + (isDigit(stamp[6]) ? 0 : 1)]));
    return (!dated && !readPeriod(stamp, time.stampForm) && namesTotal(stamp, time.stampForm)) ||
           standsForPart(at(time.month), !time.day) ||
           std::ranges::any_of(std::array{time.year, time.day, time.partOfYear, time.period, time.clock},
                               [&](const ColumnIndex& column) { return standsForPart(at(column), false); });
}

void drop(const std::vector<std::uint32_t>& rows, const std::string& why, const Layout& layout,
          Samples& samples) {
    if (!rows.empty() &&
        samples.remarks.repair(Repair::Totals, "Skipped " + counted(rows.size(), "row") + why + ", from " +
                                                   folded(layout.placeOf(rows.front())) + "."))
        std::erase_if(samples.all,
                      [&](const Sample& sample) { return std::ranges::binary_search(rows, sample.row); });
}

} // namespace

bool namesTotal(std::string_view cell, PeriodForm form) {
    const int number = readOrdinal(cell).value_or(0);
    const bool thirteenth = form == PeriodForm::Month && (cell.ends_with("13") || cell.ends_with("00")) &&
                            readPeriod(std::string(cell.substr(0, cell.size() - 2)) + "12", form);
    return thirteenth || hasWordForTotal(cell) || (number >= 1700 && number <= 2200) ||
           (formNamedIn(cell) && namesPeriod(cell) && !readPeriod(cell, PeriodForm::Month));
}

void dropNamedTotals(const Layout& layout, const TimeColumns& time, Samples& samples) {
    const bool timed = !time.all().empty();
    std::vector<std::uint32_t> rows;
    for (const Sample& sample : samples.all)
        if (isNamedAsTotal(layout, time, timed, sample.row))
            rows.push_back(sample.row);
    drop(rows, " named as a total, such as \"Total\" or month 13", layout, samples);
}

void dropSums(const Layout& layout, Samples& samples) {
    for (const int direction : {1, -1}) {
        const Totals totals = totalsIn(samples.all, direction);
        // A few sums that leave most rows out are chance.
        if (totals.rows.empty() || 3 * totals.summands < std::ssize(samples.all))
            continue;
        std::map<double, int> uses;
        for (const Sample& sample : samples.all)
            ++uses[sample.time];
        const auto repeating = std::ranges::count_if(samples.all, [&](const Sample& sample) {
            return uses[sample.time] > 1 && std::ranges::binary_search(totals.rows, sample.row);
        });
        if (2 * repeating >= std::ssize(totals.rows))
            drop(totals.rows, " with the total of other rows and the time of one of them", layout, samples);
        else
            samples.remarks.note("The value on " + folded(layout.placeOf(totals.rows.front())) +
                                 " is the sum of the rows beside it, so it may be a total. It was kept.");
        return;
    }
}

} // namespace mfg::tables
