#include "core/analysis/accuracy/second_opinion.h"

#include "core/analysis/accuracy/reference.h"
#include "core/analysis/accuracy/refinement.h"

namespace mfg {
namespace {

struct OtherAnswer {
    std::string source;
    Series price;
    PriceGap error; ///< Its own.
};

OtherAnswer solveAnotherWay(const Solution& first, const std::stop_token& stop) {
    const std::shared_ptr<const Market>& market = first.log.market;
    if (const std::optional<Solution> best = bestByCharacteristics(market->scenario, stop)) {
        const Series& price = best->log.last().price;
        return {market->scenario.solver.method == Method::Characteristics
                    ? "the same method at a tolerance of 1e-9"
                    : "the method of characteristics",
                price, PriceGap{1, 1} * ((3 * lastChangeOf(*best) + 1e-10) * maxNorm(price))};
    }
    const double allowed =
        std::min(SolverSettings::usualAccuracy, market->accuracy > 0 ? market->accuracy : 1) / 5;
    const Ladder ladder(market, stop);
    Rung rung = ladder.climb(ladder.first(), allowed * scaleOfPrice(first));
    // The very grid of the first answer could only agree with it.
    if (rung.grid() == first.log.scheme().market->agents().grid)
        rung = ladder.refined(rung, 2, 2).value_or(rung);
    return {"the semi-Lagrangian scheme on " + nameOf(rung.grid()), market->alongShownPath(rung.price),
            rung.error()};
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
           size + " its peak, judged by " + source + '.' +
           (lostDetail > error / 2 ? " Most of that is supply that changes within a time step." : "");
}

SecondOpinion seekSecondOpinion(const Solution& solution, const std::stop_token& stop) {
    const Market& market = *solution.log.market;
    checkPriceIsSought(market);
    const Digest first = digestOf(solution);
    const OtherAnswer other = solveAnotherWay(solution, stop);
    // On the same rows every method sees the same averaged supply, so their agreement says nothing about
    // that.
    const PriceGap lost = detailLostIn(market);
    const PriceGap error = PriceGap::between(first.price, other.price) * 1.05 + other.error + lost;
    const std::optional<double> size = sizeOfPrice(first, other.price);
    return {other.source,
            other.price,
            error.largest / size.value_or(1),
            error.mean / scaleOfPrice(solution),

            lost.largest / size.value_or(1),
            !size};
}

} // namespace mfg
