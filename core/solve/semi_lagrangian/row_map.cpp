#include "core/solve/semi_lagrangian/row_map.h"

#include <algorithm>
#include <cmath>

namespace mfg {

RowMap::RowMap(const Timeline& steps, bool centred, const Timeline& rows, Guide guide)
    : guide_(std::move(guide)) {
    const Eigen::Index lastFirst = std::max(steps.timeSteps - 2, 0);
    const double noticeable = 1e-3 * (guide_.onSteps.maxCoeff() - guide_.onSteps.minCoeff());
    for (int row = 0; row < rows.timeSteps; ++row) {
        const double place = 1.0 * row * steps.timeSteps / rows.timeSteps - (centred ? 0.5 : 0);
        const auto stencilFrom = [&](Eigen::Index first) {
            first = std::clamp<Eigen::Index>(first, 0, lastFirst);
            return Stencil{first, place - static_cast<double>(first)};
        };
        const auto misfit = [&](const Stencil& stencil) {
            return std::abs(stencil.of(guide_.onSteps) - guide_.atRows[row]);
        };
        const Stencil around = stencilFrom(static_cast<Eigen::Index>(std::floor(place)));
        const Stencil aside =
            std::min({stencilFrom(around.first - 1), stencilFrom(around.first + 1)},
                     [&](const Stencil& a, const Stencil& b) { return misfit(a) < misfit(b); });
        stencils_.push_back(misfit(around) > noticeable && misfit(aside) < misfit(around) / 5 ? aside
                                                                                              : around);
    }
}

/// By least squares on second differences, which a trend in either does not disturb.
double RowMap::proportionNear(const Series& values, Eigen::Index step, double missed) const {
    // Where the guide's steps show nothing, the two are taken to move alike.
    double together = 1e-9 * missed * missed;
    double alone = together;
    const auto bendOf = [](const Series& series, Eigen::Index k) {
        return series[k - 1] - 2 * series[k] + series[k + 1];
    };
    for (Eigen::Index k = std::max<Eigen::Index>(step - 1, 1); k <= std::min(step + 2, values.size() - 2);
         ++k) {
        together += bendOf(values, k) * bendOf(guide_.onSteps, k);
        alone += std::pow(bendOf(guide_.onSteps, k), 2);
    }
    return alone > 0 ? std::clamp(together / alone, 0.0, 4.0) : 0;
}

Series RowMap::follow(const Series& onSteps) const {
    Series atRows = Series::Constant(guide_.atRows.size(), onSteps[0]);
    if (onSteps.minCoeff() == onSteps.maxCoeff() && onSteps.size() > 2)
        return atRows;
    for (Eigen::Index row = 0; const Stencil& stencil : stencils_) {
        const double missed = guide_.atRows[row] - stencil.of(guide_.onSteps);
        atRows[row++] = stencil.of(onSteps) + proportionNear(onSteps, stencil.first, missed) * missed;
    }
    return atRows;
}

Series RowMap::blend(const Series& onSteps) const {
    Series atRows(guide_.atRows.size());
    std::ranges::transform(stencils_, atRows.begin(), [&](const Stencil& stencil) {
        return Stencil{stencil.first, std::clamp(stencil.weight, 0.0, 1.0)}.of(onSteps);
    });
    return atRows;
}

double RowMap::placeOf(int row) const {
    const Stencil& stencil = stencils_[static_cast<std::size_t>(row)];
    return static_cast<double>(stencil.first) + std::clamp(stencil.weight, 0.0, 1.0);
}

} // namespace mfg
