#include "core/solve/clearing/offers.h"

#include "core/market/cancellation.h"

namespace mfg {
namespace {

constexpr int mostRounds = 15;
constexpr double fixedQuantity = std::numeric_limits<double>::infinity();

/// A projected Newton method. Each round takes every step's curve as a straight line, or its quantity as
/// fixed on a flat part. That leaves a programme in the weights alone, with a metric that lets the free
/// quantities give way.
class OfferSearch {
public:
    struct Choice {
        Series weights;
        Series quantity;
        Series imbalance = {};
        Series priceStep = {}; ///< Discounted.
    };

    OfferSearch(const ClearingGoal& goal, const std::vector<Cut>& cuts, const PriceMetric& metric,
                double stride, const Series& centre, const std::stop_token& stop)
        : goal_(goal), cuts_(cuts), metric_(metric), restricted_(metric), stride_(stride), centre_(centre),
          stop_(stop), steepness_(stride * metric.diagonal() / goal.weights) {}

    Choice from(Choice start) {
        Choice best = evaluated(std::move(start));
        bool weightsAreBest = false;
        for (int round = 0; round < mostRounds; ++round) {
            throwIfStopped(stop_);
            Lines lines = linesAt(best);
            if (weightsAreBest && lines.fit)
                break;
            const Choice newton = minimumOn(lines, best);
            Choice next = newton;
            while (fixWhatLeaves(lines, next.quantity))
                next = minimumOn(lines, next);
            next = evaluated(std::move(next));
            weightsAreBest = improves(best, next);
            for (int halvings = 1; !weightsAreBest && halvings <= 30; halvings += 1 + halvings / 4) {
                const double share = std::ldexp(1, -halvings);
                next = evaluated({best.weights + share * (newton.weights - best.weights),
                                  (best.quantity + share * (newton.quantity - best.quantity))
                                      .max(lines.least)
                                      .min(lines.most)});
                if (improves(best, next))
                    break;
            }
            if (!weightsAreBest && !improves(best, next))
                break;
            best = std::move(next);
        }
        return best;
    }

private:
    /// For each step, the line price + slope·(q − quantity), for q from `least` to `most`.
    struct Lines {
        Series quantity;
        Series price;
        Series slope;
        Series least;
        Series most;
        bool fit = true; ///< Every quantity is already what its step's price brings.
    };

    const OfferCurve& curveOn(Eigen::Index step) const { return goal_.offerOn(step); }

    Series mixed(const Series& weights) const {
        Series sum = Series::Zero(centre_.size());
        for (Eigen::Index j = 0; const Cut& cut : cuts_)
            if (const double weight = weights[j++]; weight > 0)
                sum += weight * cut.imbalance;
        return sum;
    }

    Choice evaluated(Choice choice) const {
        choice.imbalance = mixed(choice.weights) - choice.quantity;
        choice.priceStep = stride_ * metric_(choice.imbalance);
        return choice;
    }

    bool improves(const Choice& before, const Choice& after) const {
        double change =
            ((after.imbalance * after.priceStep).sum() - (before.imbalance * before.priceStep).sum()) / 2;
        for (Eigen::Index j = 0; const Cut& cut : cuts_) {
            change += (after.weights[j] - before.weights[j]) * cut.regret;
            ++j;
        }
        for (Eigen::Index k = 0; k < centre_.size(); ++k)
            change +=
                goal_.weights[k] * curveOn(k).costAbove(centre_[k], before.quantity[k], after.quantity[k]);
        const double rounding =
            1e-15 * ((after.quantity - before.quantity) * centre_ * goal_.weights).abs().sum() +
            1e-13 * (before.imbalance * before.priceStep).sum();
        return change <= rounding;
    }

    Lines linesAt(const Choice& choice) const {
        const Series move = choice.priceStep / goal_.weights;
        const Series& quantity = choice.quantity;
        Lines lines{quantity, centre_, Series::Constant(quantity.size(), fixedQuantity), quantity, quantity};
        const double allowed = 1e-4 * move.abs().maxCoeff();
        for (Eigen::Index k = 0; k < quantity.size(); ++k) {
            const OfferCurve& curve = curveOn(k);
            const double price = centre_[k] + move[k];
            const Interval prices = curve.pricesAt(quantity[k]);
            if (prices.width() > 0 && prices.contains(price))
                continue;
            const bool upward = price > prices.max;
            lines.price[k] = upward ? prices.max : prices.min;
            lines.fit =
                lines.fit && std::abs(price - lines.price[k]) <=
                                 allowed + 1e-14 * std::abs(price) + 1e-9 * steepness_[k] * goal_.tolerance;
            // A chord to where this step alone would go passes over small pieces.
            const double target = curve.meet({price, quantity[k]}, steepness_[k]).quantity;
            const Interval there = curve.pricesAt(target);
            const bool far = (upward ? 1 : -1) * (target - quantity[k]) > 1e-8 * goal_.volume;
            lines.slope[k] =
                far ? ((upward ? there.min : there.max) - lines.price[k]) / (target - quantity[k])
                    : curve.slopeBeside(quantity[k], upward);
            const double beyond =
                far ? target : std::nextafter(quantity[k], upward ? fixedQuantity : -fixedQuantity);
            const Interval reach =
                curve.noSteeperThan(1.5 * std::min(lines.slope[k], 1e100),
                                    {std::min(quantity[k], beyond), std::max(quantity[k], beyond)});
            lines.least[k] = reach.min;
            lines.most[k] = reach.max;
        }
        return lines;
    }

    static bool fixWhatLeaves(Lines& lines, const Series& quantity) {
        bool any = false;
        for (Eigen::Index k = 0; k < quantity.size(); ++k) {
            if (quantity[k] < lines.least[k] || quantity[k] > lines.most[k]) {
                lines.quantity[k] = std::clamp(quantity[k], lines.least[k], lines.most[k]);
                lines.slope[k] = fixedQuantity;
                any = true;
            }
        }
        return any;
    }

    Choice minimumOn(const Lines& lines, const Choice& start) {
        // On a jump the quantity costs nothing to change. A little resistance keeps the metric positive.
        restricted_.factorise(lines.slope.max(1e-9 * steepness_) * goal_.weights / stride_);
        const Series pull = restricted_.solve((lines.price - centre_) * goal_.weights / stride_);
        const Series stepOfPull = stride_ * metric_(pull);
        std::vector<Cut> cuts(cuts_.size());
        double leastRegret = fixedQuantity;
        for (std::size_t j = 0; j < cuts.size(); ++j) {
            cuts[j] = {cuts_[j].imbalance - lines.quantity, cuts_[j].regret,
                       start.weights[static_cast<Eigen::Index>(j)]};
            cuts[j].regret += (cuts[j].imbalance * stepOfPull).sum();
            leastRegret = std::min(leastRegret, cuts[j].regret);
        }
        for (Cut& cut : cuts)
            cut.regret -= leastRegret;
        const auto givenWay = [this](const Series& imbalance) {
            return restricted_.solve(metric_(imbalance));
        };
        const Mixture mixture = chooseMixture(
            cuts,
            [&](const Series& imbalance) -> Series {
                return stride_ * metric_(imbalance - givenWay(imbalance));
            },
            stop_);
        Choice minimum{Series(std::ssize(cuts)), lines.quantity + givenWay(mixture.imbalance) - pull};
        std::ranges::transform(cuts, minimum.weights.begin(), &Cut::weight);
        return minimum.quantity.allFinite() ? minimum : Choice{start.weights, lines.quantity};
    }

    const ClearingGoal& goal_;
    const std::vector<Cut>& cuts_;
    const PriceMetric& metric_;
    PriceMetric::Restricted restricted_;
    double stride_;
    const Series& centre_;
    const std::stop_token& stop_;
    Series steepness_; ///< How far each step's own price falls with one more unit.
};

} // namespace

Mixture Offers::choose(std::vector<Cut>& cuts, const PriceMetric& metric, double stride, const Series& centre,
                       const std::stop_token& stop) {
    if (const int steps = goal_.steps->size(); quantity_.size() == 0) {
        quantity_.setZero(centre.size());
        quantity_.head(steps) = goal_.outside->offeredAt(centre.head(steps), cuts.front().imbalance);
    }
    Series weights(std::ssize(cuts));
    std::ranges::transform(cuts, weights.begin(), &Cut::weight);
    OfferSearch::Choice best =
        OfferSearch(goal_, cuts, metric, stride, centre, stop).from({weights / weights.sum(), quantity_});
    quantity_ = std::move(best.quantity);
    Mixture mixture{std::move(best.imbalance), std::move(best.priceStep)};
    for (Eigen::Index j = 0; Cut & cut : cuts) {
        cut.weight = best.weights[j++];
        mixture.regret += cut.weight * cut.regret;
    }
    return mixture;
}

double Offers::regretAt(const Series& price) const {
    double regret = 0;
    for (int k = 0; k < price.size(); ++k)
        regret += goal_.weights[k] * goal_.offerOn(k).regretOf(quantity_[k], price[k]);
    return regret;
}

double Offers::riseInSurplus(const Series& centre, const Series& price) const {
    return (goal_.weights * quantity_ * (price - centre)).sum() + regretAt(price) - regretAt(centre);
}

Series Offers::onJumps(Series price) const {
    for (int k = 0; k < price.size(); ++k) {
        const OfferCurve& curve = goal_.offerOn(k);
        if (const Interval own = curve.pricesAt(quantity_[k]);
            own.width() == 0 && curve.slopeBeside(quantity_[k], true) == 0)
            price[k] = own.min;
    }
    return price;
}

} // namespace mfg
