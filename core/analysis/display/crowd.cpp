#include "core/analysis/display/crowd.h"

#include <numeric>

namespace mfg {
namespace {

/// Without noise paths never cross, so an agent keeps its rank in the crowd.
std::vector<Series> pathsByRank(const Grid& grid, const Fields& fields, int count) {
    std::vector<Series> paths(static_cast<std::size_t>(count), Series(grid.timeSteps + 1));
    const Interval walls{grid.x(-fields.padding.left), grid.x(grid.spaceSteps + fields.padding.right)};
    for (int k = 0; k <= grid.timeSteps; ++k) {
        const auto row = fields.density.row(k);
        const double part = row.sum() / count;
        double below = 0;
        int node = 0;
        for (double rank = 0.5; Series & path : paths) {
            while (node + 1 < row.size() && below + row[node] < rank * part)
                below += row[node++];
            const double within = row[node] > 0 ? (rank * part - below) / row[node] - 0.5 : 0;
            path[k] = std::clamp(walls.min + (node + within) * grid.dx(), walls.min, walls.max);
            ++rank;
        }
    }
    return paths;
}

} // namespace

std::vector<Camp> campsAt(const Surface& density, int step) {
    constexpr double smallestCamp = 0.02;
    const Scale& across = density.across();
    const Series mass = density.row(step).max(0) * across.step;
    std::vector<double> upTo(static_cast<std::size_t>(mass.size()) + 1);
    std::partial_sum(mass.begin(), mass.end(), upTo.begin() + 1);
    const auto between = [&](int first, int end) {
        return upTo[static_cast<std::size_t>(std::min(end, across.count))] -
               upTo[static_cast<std::size_t>(std::max(first, 0))];
    };
    // Looking at a few nodes together keeps the grid's own ripples from counting as gaps.
    const int reach = std::max(across.count / 80, 1);
    const auto around = [&](int node) { return between(node - reach, node + reach + 1); };

    std::vector<int> cuts{0};
    double peak = 0;
    int valley = 0;
    for (int i = 0; i < across.count; ++i) {
        const bool parted =
            around(valley) < 0.1 * std::min(peak, around(i)) &&
            std::min(between(cuts.back(), valley), between(valley, across.count)) >= smallestCamp;
        if (parted)
            cuts.push_back(valley);
        if (parted || around(i) > peak)
            peak = around(valley = i);
        else if (around(i) < around(valley))
            valley = i;
    }
    cuts.push_back(across.count);

    std::vector<Camp> camps;
    for (std::size_t n = 0; n + 1 < cuts.size(); ++n) {
        const auto part = mass.segment(cuts[n], cuts[n + 1] - cuts[n]);
        if (const double share = part.sum(); share > 0)
            camps.push_back(
                {{across.at(cuts[n] - 0.5), across.at(cuts[n + 1] - 0.5)},
                 across.at((part * Series::LinSpaced(part.size(), cuts[n], cuts[n + 1] - 1)).sum() / share),
                 share});
    }
    return camps;
}

Interval extentOfCrowd(const Surface& density) {
    constexpr int times = 32;
    const int count = density.across().count;
    int first = count - 1;
    int last = 0;
    for (int n = 0; n <= times; ++n) {
        const auto row = density.row((density.time().count - 1) * n / times);
        const double tail = 5e-4 * row.sum();
        int low = 0;
        int high = count - 1;
        for (double mass = row[low]; mass < tail && low < first;)
            mass += row[++low];
        for (double mass = row[high]; mass < tail && high > last;)
            mass += row[--high];
        first = std::min(first, low);
        last = std::max(last, high);
    }
    return {density.across().at(first), density.across().at(last)};
}

double faintestCrowd(const Surface& density) {
    double faintest = std::numeric_limits<double>::max();
    const int last = density.time().count - 1;
    constexpr int looks = 12;
    for (int look = 0; look <= looks; ++look) {
        Series row = density.row(last * look / looks);
        if (row.sum() * density.across().step < 0.2) // The crowd has left the window.
            continue;
        std::sort(row.begin(), row.end());
        double thinner = row.sum() / 2;
        const auto median =
            std::find_if(row.begin(), row.end() - 1, [&](double m) { return (thinner -= m) <= 0; });
        faintest = std::min(faintest, *median);
    }
    return std::min(faintest, 1e100);
}

std::vector<Series> typicalPaths(const Market& market, const Fields& fields,
                                 const std::vector<Camp>& finalCamps, int count) {
    std::vector<Series> paths = pathsByRank(market.group(fields.group).grid, fields, count);
    if (!market.group(fields.group).noise)
        return paths;
    // A few agents' luck would misstate the camps, so each is drawn until it ends in the camp of its rank.
    const auto campOf = [&](const Series& path) {
        return std::ranges::count_if(finalCamps, [&](const Camp& camp) {
            return path[path.size() - 1] > camp.holdings.max && &camp != &finalCamps.back();
        });
    };
    for (int number = 1; Series & path : paths) {
        const auto wanted = campOf(path);
        const double start = path[0];
        for (int draw = 0; draw == 0 || (draw < 50 && campOf(path) != wanted); ++draw)
            path = followAgent(market, fields, {0, start, number + draw * count}).holdings;
        ++number;
    }
    return paths;
}

} // namespace mfg
