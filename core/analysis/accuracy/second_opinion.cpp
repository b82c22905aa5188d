#include "core/analysis/accuracy/second_opinion.h"

#include "core/analysis/accuracy/reference.h"
#include "core/analysis/accuracy/refinement.h"
#include "core/solve/step_means.h"

#include <bit>

namespace mfg {
namespace {

struct OtherAnswer {
    std::string source;
    Series price;
    PriceGap error; ///< Its own.
    Series means;   ///< From each row to the next.
};

OtherAnswer solveAnotherWay(const Solution& first, const std::stop_token& stop) {
    const std::shared_ptr<const Market>& market = first.log.market;
    if (const std::optional<Solution> best = bestByCharacteristics(market->scenario, stop)) {
        const Series& price = best->log.last().price;
        return {market->scenario.solver.method == Method::Characteristics
                    ? "the same method at a tolerance of 1e-9"
                    : "the method of characteristics",
                price, PriceGap{1, 1} * ((3 * lastChangeOf(*best) + 1e-10) * maxNorm(price)),
                stepMeansOf(best->log).price};
    }
    const double allowed =
        std::min(SolverSettings::usualAccuracy, market->accuracy > 0 ? market->accuracy : 1) / 5;
    GridRefiner refiner(*market, {stop, 4 * usualBudget});
    if (!refiner.first())
        throw InputError("No other grid can solve this market, so there is nothing to compare it with.");
    // Steps that the first answer had too could only agree with it, so both kinds are made finer than those.
    const GridSize own = first.log.solvedOn().gridSize;
    GridLevel level = refiner.refine(*refiner.first(), allowed * scaleOfPrice(first));
    const auto beyond = [&](int GridSize::*steps) {
        return static_cast<int>(
            std::bit_ceil(static_cast<unsigned>(own.*steps / level.discretisation.grid.*steps + 1)));
    };
    if (const int inSpace = beyond(&GridSize::spaceSteps), inTime = beyond(&GridSize::timeSteps);
        inSpace * inTime > 1)
        level = refiner.refined(level, inSpace, inTime).value_or(level);
    return {"the semi-Lagrangian scheme on " + nameOf(level.discretisation.grid),
            market->alongShownPath(level.price.atRows), level.error(),
            level.market().steps->meansOverRows(level.price.means.value().price, market->news.shown)};
}

} // namespace

int SecondOpinion::digits() const {
    return static_cast<int>(std::clamp(std::floor(-std::log10(error)), 0.0, 10.0));
}

std::string SecondOpinion::verdict() const {

    if (priceIsZero)
        return "The price is zero throughout, to within " +
               roughly(std::max(error + price.abs().maxCoeff(), 1e-15), 1) + ", judged by " + source + '.';
    const std::string trust = digits() == 0   ? "Trust no digit"
                              : digits() == 1 ? "Trust 1 digit"
                                              : "Trust " + std::to_string(digits()) + " digits";
    const std::string size = error >= 0.995  ? roughly(error, 2) + " times"
                             : error >= 1e-3 ? roughly(100 * error, 2) + "% of"
                                             : roughly(std::max(error, 1e-10), 2) + " of";
    return trust + " of the price: it is off by " + asPercentage(meanError) + " on average and by up to " +
           size + " its peak, judged by " + source + '.';
}

SecondOpinion seekSecondOpinion(const Solution& solution, const std::stop_token& stop) {
    const Market& market = *solution.log.market;
    checkPriceIsSought(market);
    const Digest first = digestOf(solution);
    const OtherAnswer other = solveAnotherWay(solution, stop);
    const PriceGap inMeans{rowPricesOf(solution.log).means
                               ? PriceGap::between(stepMeansOf(solution.log).price, other.means).mean
                               : 0};
    const PriceGap error = PriceGap::between(first.price, other.price).atLeast(inMeans) * 1.05 + other.error;
    const std::optional<double> size = sizeOfPrice(first, other.price);
    return {other.source, other.price, error.largest / size.value_or(1), error.mean / scaleOfPrice(solution),

            !size};
}

} // namespace mfg
