#include "core/import/tables/calendar.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/stamps.h"
#include "core/import/tables/totals.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <cmath>

namespace mfg::tables {
namespace {

/// The table's time, unless the selection shows it to be the wrong one.
TimeColumns timeFor(const Layout& layout, const TimeColumns& usual, const Selection& selection) {
    // A column that was only supposed to be the time may be asked for as the values.
    if (usual.chosen || usual.number == selection.column)
        return usual.chosen ? usual : TimeColumns{};
    ColumnList columns = tableAround(layout, selection.column);
    const bool beside = columns.front() > 0;
    const auto isDoubted = [&](std::size_t column) {
        return usual.guessedParts &&
               (column == selection.column || (column == selection.filter && column == usual.all().back()));
    };
    if (!beside && std::ranges::none_of(usual.all(), isDoubted))
        return usual;
    std::erase_if(columns, isDoubted);
    const TimeColumns own = chooseTime(layout, columns);
    return beside && own.all().empty() ? usual : own;
}

void sortByTime(Samples& samples) {
    std::vector<Sample>& all = samples.all;
    if (std::ranges::is_sorted(all, {}, &Sample::time))
        return;
    std::size_t rises = 0;
    std::size_t falls = 0;
    for (std::size_t i = 1; i < all.size(); ++i) {
        rises += all[i].time > all[i - 1].time ? 1 : 0;
        falls += all[i].time < all[i - 1].time ? 1 : 0;
    }
    // In a table with the newest row first, a repeated hour also has its second pass first.
    if (falls > rises)
        std::ranges::reverse(all);
    std::ranges::stable_sort(all, {}, &Sample::time);
}

void dropRepeatedRows(const Layout& layout, const Roles& roles, bool filtered, Samples& samples) {
    std::vector<Sample>& all = samples.all;
    const auto clash = std::ranges::adjacent_find(
        all, [](const Sample& a, const Sample& b) { return a.time == b.time && a.value != b.value; });
    if (clash != all.end()) {
        const std::string cause = layout.placeOf(clash[1].row) + " repeats the time of " +
                                  folded(layout.placeOf(clash->row)) + " with another value";
        if (roles.filters.size() > (filtered ? 1U : 0U))
            throw ImportQuestion(ImportQuestion::Topic::Filter,
                                 cause + ", so the table holds several series and needs a filter." +
                                     describeFilters(roles));
        throw ImportQuestion(ImportQuestion::Topic::Time,
                             cause + ", and no column was found that tells the two apart.");
    }
    const auto end = std::unique(all.begin(), all.end(),
                                 [](const Sample& a, const Sample& b) { return a.time == b.time; });
    if (end != all.end())
        samples.remarks.note("Skipped " + counted(static_cast<std::size_t>(all.end() - end), "row") +
                             " with the same time and value as another.");
    all.erase(end, all.end());
}

double usualStep(const std::vector<Sample>& all) {
    std::vector<double> steps(all.size() - 1);
    for (std::size_t i = 0; i < steps.size(); ++i)
        steps[i] = all[i + 1].time - all[i].time;
    const auto middle = steps.begin() + (std::ssize(steps) - 1) / 2;
    std::ranges::nth_element(steps, middle);
    return *middle;
}

void setStart(const Samples& samples, TimeSeries& series) {
    const Sample& first = samples.all.front();
    const double start = std::round(1000 * (first.time + first.ahead)) / 1000;
    series.startDate = samples.onCalendar ? dateOfDay(dayOf(start)) : QDate();
    series.startTime = QTime::fromMSecsSinceStartOfDay(qRound(1000 * (start - dayOf(start) * secondsPerDay)));
}

} // namespace

TimeSeries assembleSeries(const Layout& layout, const Roles& roles, const ReadingPlan& plan,
                          const ImportControl& control) {
    Selection selection = select(layout, roles, plan);
    const std::size_t column = selection.column;
    const TimeColumns time = timeFor(layout, roles.time, selection);
    Samples samples;
    samples.remarks = {layout.remarks.notes, plan.forbidden};
    samples.all = std::move(selection.rows);
    TimeSeries series;
    series.plan = plan;
    series.plan.column = layout.columns[column].name;
    if (!time.all().empty())
        series.plan.time = layout.namesOf(time.all());
    const DecimalMark mark = series.plan.decimalMark =
        decimalMarkOf(layout, column, plan.decimalMark, samples.remarks);
    dropNamedTotals(layout, time, samples);
    series.unit = readValues(layout, column, mark, samples, {&control, 0, 0.3});
    readTimes(layout, time, !roles.filters.empty() && !plan.where, plan, samples, {&control, 0.3, 0.9});
    dropSums(layout, samples);
    checkValues(layout, column, mark, samples);
    sortByTime(samples);
    throwIfStopped(control.stop);
    if (samples.mayRepeatAnHour)
        unfoldRepeatedHours(samples);
    std::erase_if(samples.all, [](const Sample& sample) { return std::isnan(sample.value); });
    dropRepeatedRows(layout, roles, plan.where.has_value(), samples);
    if (samples.all.size() < 2)
        throw InputError(cited(series.plan.column) +
                         (samples.all.empty() ? " is empty: it has no value" : " has 1 value") +
                         " with a time; a series needs at least two.");
    const double step = usualStep(samples.all);
    if (samples.maySkipAnHour)
        closeSkippedHours(samples, step);
    noteDoubts(layout, column, step, samples);

    series.dated = samples.dated;
    if (samples.dated)
        setStart(samples, series);
    series.times.reserve(samples.all.size());
    series.values.reserve(samples.all.size());
    for (const Sample& sample : samples.all) {
        const double elapsed =
            samples.dated ? (sample.time - samples.all.front().time) / secondsPerHour : sample.time;
        if (!series.times.empty() && elapsed <= series.times.back())
            throw InputError(layout.placeOf(sample.row) +
                             ": the time is too close to another to tell them apart.");
        series.times.push_back(elapsed);
        series.values.push_back(sample.value);
    }
    series.plan.dateOrder = samples.dateOrder;
    series.notes = std::move(samples.remarks.notes);

    return series;
}

} // namespace mfg::tables
