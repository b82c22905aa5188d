#include "core/import/tables/numbers.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <cmath>

namespace mfg::tables {
namespace {

/// The length of the cycle that ends with `last` and begins with `first`; 0 if none does.
double cycleBetween(double last, double first, TimeWord unit) {
    if (unit == TimeWord::Hour || unit == TimeWord::Time)
        return last - first == 23 && (first == 0 || first == 1) ? 24 : 0;
    const bool ends = (unit == TimeWord::Month && last == 12) ||
                      (unit == TimeWord::Season && (last == 52 || last == 53)) ||
                      (unit == TimeWord::Day && ((last >= 28 && last <= 31) || last == 365 || last == 366));
    return ends && first == 1 ? last : 0;
}

/// Hours, weeks or months that run in order and begin again have passed into the next day or year.
void continueCycles(const Column& column, Samples& samples) {
    std::vector<Sample>& all = samples.all;
    const TimeWord unit = timeWordOf(column.name);
    std::vector<double> shifts = {0};
    for (std::size_t i = 1; i < all.size(); ++i) {
        const double cycle = cycleBetween(all[i - 1].time, all[i].time, unit);
        if (cycle == 0 && all[i].time <= all[i - 1].time)
            return;
        shifts.push_back(shifts.back() + cycle);
    }
    if (shifts.back() != 0 &&
        samples.remarks.repair(Repair::Rollover,
                               cited(column.name) + " begins again, and was counted on from its end."))
        for (std::size_t i = 0; i < all.size(); ++i)
            all[i].time += shifts[i];
}

/// The numbers in a label such as "Winter 2023" or "March", with a year first.
std::vector<int> numbersInLabel(std::string_view label) {
    std::vector<int> numbers;
    if (const auto month = readMonthName(label))
        return {*month};
    for (std::size_t at = label.find_first_of("0123456789"); at != std::string_view::npos;) {
        const std::size_t end = label.find_first_not_of("0123456789", at);
        const int number = readCount(label.substr(at, end - at)).value_or(0);
        numbers.insert(number > 1700 && (numbers.empty() || numbers.front() <= 1700) ? numbers.begin()
                                                                                     : numbers.end(),
                       number);
        at = label.find_first_of("0123456789", end);
    }
    return numbers;
}

bool countsDown(const Layout& layout, std::size_t column, const std::vector<Sample>& all) {
    std::size_t falls = 0;
    std::size_t rises = 0;
    for (std::size_t i = 1; i < std::min<std::size_t>(all.size(), 500); ++i) {
        const auto order = numbersInLabel(layout.cells.at(all[i].row, column)) <=>
                           numbersInLabel(layout.cells.at(all[i - 1].row, column));
        falls += std::is_lt(order) ? 1 : 0;
        rises += std::is_gt(order) ? 1 : 0;
    }
    return falls > 1 && falls > 4 * rises;
}

} // namespace

void readNumberedTimes(const Layout& layout, const TimeColumns& time, DecimalMark chosen, bool mixesSeries,
                       Samples& samples, const Stage& stage) {
    constexpr double daysFrom1900To1970 = 25'569;
    const std::size_t column = *time.number;
    const std::string name = cited(layout.columns[column].name);
    const DecimalMark mark = decimalMarkOf(layout, column, chosen, samples.remarks);
    std::erase_if(samples.all,
                  [&](const Sample& sample) { return meansMissing(layout.cells.at(sample.row, column)); });
    samples.dated = time.numbering != NumberedTime::Plain;
    samples.onCalendar = samples.dated;
    for (std::size_t i = 0; i < samples.all.size(); ++i) {
        stage.tick(i, samples.all.size());
        Sample& sample = samples.all[i];
        const auto number = readNumber(layout.cells.at(sample.row, column), mark);
        if (!number || std::abs(*number) > (samples.dated ? 1e11 * time.perSecond : 1e300))
            throw InputError(layout.placeOf(sample.row) + ": " + cited(layout.cells.at(sample.row, column)) +
                             " in " + name + " is not a time.");
        sample.time = *number / time.perSecond;
        if (time.numbering == NumberedTime::SpreadsheetDays)
            sample.time = std::round((*number - daysFrom1900To1970) * secondsPerDay);
    }
    if (!samples.dated && !mixesSeries)
        continueCycles(layout.columns[column], samples);
    if (time.numbering == NumberedTime::SpreadsheetDays)
        samples.remarks.note(name + " was read as a spreadsheet's day numbers.");
    else if (samples.dated)
        samples.remarks.note(name + " was read as Unix time.");
    else if (!time.chosen && timeWordOf(layout.columns[column].name) == TimeWord::None)
        samples.remarks.assume(ImportQuestion::Topic::Time,
                               name + " was taken as the time, because it comes first and is in order.");
}

void numberRows(const Layout& layout, bool chosen, Samples& samples) {
    const bool upwards =
        !chosen && layout.columns.front().kind == CellKind::Text && countsDown(layout, 0, samples.all) &&
        samples.remarks.repair(Repair::Reversal,
                               "The labels count down, so the series begins with the last row.");
    for (std::size_t i = 0; i < samples.all.size(); ++i)
        samples.all[i].time = static_cast<double>(upwards ? samples.all.size() - 1 - i : i);
    if (layout.columns.size() == 1 &&
        layout.cells.line(layout.body.back()) - layout.cells.line(layout.body.front()) >
            layout.body.back() - layout.body.front())
        samples.remarks.note("Blank rows between the values were skipped. If they stand for missing values, "
                             "write NA in them, so that the later values keep their times.");
    if (chosen)
        return;
    const auto unread = std::ranges::find_if(layout.columns, [](const Column& column) {
        return column.kind == CellKind::Text && timeWordOf(column.name) != TimeWord::None;
    });
    const std::string cause = unread == layout.columns.end()
                                  ? "No column of times was found"
                                  : cited(unread->name) + " could not be read as times";
    samples.remarks.assume(ImportQuestion::Topic::Time, cause +
                                                            ", so the rows are numbered 0, 1, 2 and so on" +
                                                            (upwards ? "." : ", in the file's order."));
}

} // namespace mfg::tables
