#include "core/import/tables/numbers.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <cmath>

namespace mfg::tables {
namespace {

void noteGaps(const Layout& layout, double step, Samples& samples) {
    std::size_t gaps = 0;
    std::size_t uneven = 0;
    double longest = 0;
    std::size_t rowAfter = 0;
    for (std::size_t i = 1; i < samples.all.size(); ++i) {
        const double length = samples.all[i].time - samples.all[i - 1].time;
        gaps += length > 1.5 * step ? 1 : 0;
        uneven += length > 1.5 * step || length < step / 1.5 ? 1 : 0;
        if (length > longest) {
            longest = length;
            rowAfter = samples.all[i].row;
        }
    }
    const auto spelled = [&](double length) {
        return samples.dated ? roughly(length / secondsPerHour) + " h" : roughly(length);
    };
    if (gaps > 0)
        samples.remarks.note("Found " + counted(gaps, "gap") + " in steps of " + spelled(step) +
                             "; the longest is " + spelled(longest) + ", before " +
                             folded(layout.placeOf(rowAfter)) + ".");
    if (uneven > 2 && 3 * uneven > samples.all.size())
        samples.remarks.assume(ImportQuestion::Topic::Time, "The steps in time are uneven, " +
                                                                std::to_string(uneven) + " of " +
                                                                std::to_string(samples.all.size() - 1) +
                                                                ", so the time may have been misread.");
}

/// A change of unit that nothing marks leaves all values on one side hundreds of times those on the other.
void noteChangeOfScale(const Layout& layout, Samples& samples) {
    const std::vector<Sample>& all = samples.all;
    for (std::size_t i = 3; i + 3 <= all.size(); ++i) {
        const double ratio = all[i].value / all[i - 1].value;
        if (!(ratio > 0 && std::isfinite(ratio)) || (ratio < 300 && ratio > 1.0 / 300))
            continue;
        const auto isLike = [&](std::size_t one, std::size_t other) {
            return all[one].value / all[other].value > 0.2 && all[one].value / all[other].value < 5;
        };
        if (isLike(i - 3, i - 1) && isLike(i - 2, i - 1) && isLike(i + 1, i) && isLike(i + 2, i)) {
            samples.remarks.note(
                layout.placeOf(all[i].row) + ": the values go from about " + roughly(all[i - 1].value) +
                " to " + roughly(all[i].value) +
                " and stay there. If their unit changes, mend the file: they were kept as they are.");
            return;
        }
    }
}

} // namespace

void noteDoubts(const Layout& layout, std::size_t column, double step, Samples& samples) {
    noteGaps(layout, step, samples);
    noteChangeOfScale(layout, samples);
    const std::vector<Sample>& all = samples.all;
    const auto breaksCount = [](const Sample& a, const Sample& b) {
        return std::abs(b.value - a.value) != 1;
    };
    if (all.size() > 4 && std::ranges::adjacent_find(all, breaksCount) == all.end() &&
        std::abs(all.back().value - all.front().value) + 1 == static_cast<double>(all.size()))
        samples.remarks.assume(ImportQuestion::Topic::Column,
                               cited(layout.columns[column].name) +
                                   " only counts the rows, so it may not be the values.");
    if (!std::ranges::is_sorted(all, {}, &Sample::row))
        samples.remarks.note("The rows were sorted by time.");
}

} // namespace mfg::tables
