#include "core/import/tables/numbers.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <cmath>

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

bool isInTheMidst(std::uint32_t row, const std::vector<Sample>& all) {
    return row != all.front().row && row != all.back().row;
}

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

void dropTotals(const Layout& layout, Samples& samples) {
    std::vector<Sample>& all = samples.all;
    for (const int direction : {1, -1}) {
        const Totals totals = totalsIn(all, direction);
        // A few sums that leave most rows out are chance.
        if (totals.rows.empty() || 3 * totals.summands < std::ssize(all))
            continue;
        const std::string first = folded(layout.placeOf(totals.rows.front()));
        if (totals.rows.size() == 1 && (totals.summands < 6 || isInTheMidst(totals.rows.front(), all))) {
            samples.remarks.note("The value on " + first +
                                 " is the sum of the rows beside it, so it may be a total.");
            return;
        }
        std::erase_if(
            all, [&](const Sample& sample) { return std::ranges::binary_search(totals.rows, sample.row); });
        samples.remarks.note("Skipped " + counted(totals.rows.size(), "row") +
                             " with the total of other rows, from " + first + ".");
        return;
    }
}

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
