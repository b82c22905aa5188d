#include "core/analysis/accuracy/digest.h"

#include "core/analysis/accuracy/refinement.h"

namespace mfg {
namespace {

/// `count` entries of a series that has `from` steps, where it would have `to`.
Series onOtherSteps(const Series& values, int from, int to, Eigen::Index count) {
    return Series::NullaryExpr(count, [&](Eigen::Index i) {
        const Eigen::Index below = std::min(i * from / to, values.size() - 1);
        return std::lerp(values[below], values[std::min(below + 1, values.size() - 1)],
                         static_cast<double>(i * from % to) / to);
    });
}

} // namespace

Digest digestOf(const Solution& solution) {
    const Market& market = *solution.log.market;
    const auto ofGroup = [&](const Group& group) {
        const Fields& fields = *solution.fields[group.index];
        return Digest{group.grid, solution.log.last().price, fields.window(fields.value).row(0),
                      fields.window(fields.density).row(group.grid.timeSteps),
                      1e-4 * impactBorneIn(solution)};
    };
    Digest digest = ofGroup(market.agents());
    if (!market.scenario.hasCrowd())
        digest.value = digest.density = Series();
    std::transform(market.groups.begin() + 1, market.groups.end(), std::back_inserter(digest.otherGroups),
                   ofGroup);
    return digest;
}

double relativeError(const Series& computed, const Series& truth) {
    const double size = truth.abs().maxCoeff();
    return (computed - truth).abs().maxCoeff() / (size > 1e-14 ? size : 1);
}

std::optional<double> sizeOfPrice(const Digest& computed, const Series& truePrice) {
    const double size = truePrice.abs().maxCoeff();
    return size > computed.negligiblePrice ? std::optional(size) : std::nullopt;
}

Errors errorsBetween(const Digest& computed, const Digest& reference) {
    const auto inSpace = [&](const Series Digest::*part) {
        if ((computed.*part).size() == 0)
            return std::numeric_limits<double>::quiet_NaN();
        return relativeError(computed.*part, onOtherSteps(reference.*part, reference.grid.spaceSteps,
                                                          computed.grid.spaceSteps, computed.grid.columns()));
    };
    const Series truePrice = onOtherSteps(reference.price, reference.grid.timeSteps, computed.grid.timeSteps,
                                          computed.grid.timeSteps);
    const std::optional<double> size = sizeOfPrice(computed, truePrice);
    Errors errors{(computed.price - truePrice).abs().maxCoeff() / size.value_or(1), inSpace(&Digest::value),
                  inSpace(&Digest::density), !size};
    for (std::size_t n = 0; n < computed.otherGroups.size(); ++n) {
        const Errors other = errorsBetween(computed.otherGroups[n], reference.otherGroups[n]);
        errors.value = std::max(errors.value, other.value);
        errors.density = std::max(errors.density, other.density);
    }
    return errors;
}

} // namespace mfg
