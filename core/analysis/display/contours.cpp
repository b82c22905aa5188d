#include "core/analysis/display/contours.h"

#include <array>
#include <cmath>
#include <map>

namespace mfg {
namespace {

/// Adds the contours of one cell, whose corners run round it.
void marchSquare(const std::array<Eigen::Array2d, 4>& corners, const std::array<double, 4>& values,
                 Interval levels, double spacing, std::vector<ContourSegment>& segments) {
    const auto [lowest, highest] = std::ranges::minmax(values);
    const double first = std::ceil(std::max(lowest, levels.min) / spacing);
    const double last = std::floor(std::min(highest, levels.max) / spacing);
    for (int n = 0; first + n <= last; ++n) {
        const double level = (first + n) * spacing;
        std::optional<Eigen::Array2d> entry;
        for (std::size_t a = 0; a < 4; ++a) {
            const std::size_t b = (a + 1) % 4;
            if ((values[a] < level) == (values[b] < level))
                continue;
            const Eigen::Array2d crossing =
                corners[a] + (corners[b] - corners[a]) * ((level - values[a]) / (values[b] - values[a]));
            if (entry)
                segments.push_back({level, *entry, crossing});
            entry = entry ? std::nullopt : std::optional(crossing);
        }
    }
}

} // namespace

std::vector<ContourSegment> contoursOf(const Surface& surface, Interval levels, double spacing) {
    constexpr int mostCells = 80;
    const Scale& time = surface.time();
    const Scale& across = surface.across();
    const int rowStride = (time.count - 2) / mostCells + 1;
    const int columnStride = (across.count - 2) / mostCells + 1;
    std::vector<ContourSegment> segments;
    std::map<double, int> nodesAtLevel;
    int nodes = 0;
    for (int k = 0; k + 1 < time.count; k += rowStride) {
        const int later = std::min(k + rowStride, time.count - 1);
        for (int i = 0; i + 1 < across.count; i += columnStride) {
            const int upper = std::min(i + columnStride, across.count - 1);
            const double nearest = std::round(surface.row(k)[i] / spacing) * spacing;
            nodesAtLevel[nearest] += std::abs(surface.row(k)[i] - nearest) < spacing / 20 ? 1 : 0;
            ++nodes;
            marchSquare(
                {{{time.at(k), across.at(i)},
                  {time.at(later), across.at(i)},
                  {time.at(later), across.at(upper)},
                  {time.at(k), across.at(upper)}}},
                {surface.row(k)[i], surface.row(later)[i], surface.row(later)[upper], surface.row(k)[upper]},
                levels, spacing, segments);
        }
    }
    // An even slope has a tenth of its nodes that near to all levels together. A plateau has no line, only
    // noise.
    std::erase_if(segments,
                  [&](const ContourSegment& segment) { return 3 * nodesAtLevel[segment.level] > nodes; });
    return segments;
}

} // namespace mfg
