#pragma once

#include "core/market/grid.h"

namespace mfg {

/// Slows a search down for as long as its steps can be seen.
class Pace {
public:
    /// For a class, unless the scenario names another.
    static constexpr double usual = 0.25;

    /// A move of less than this share of the prices' range is lost on a plot.
    static constexpr double smallestVisible = 0.004;

    explicit Pace(double share) : share_(share) {}

    /// How much of this step to take. Once that would be too little to see, all of it and of every later one.
    double shareOf(const Series& price, const Series& step) {
        if (share_ >= 1)
            return share_; // A step that is too long is meant to be seen failing.
        const Series target = price + step;
        const Interval both{price.min(target).minCoeff(), price.max(target).maxCoeff()};
        seen_ = seen_ ? Interval{std::min(seen_->min, both.min), std::max(seen_->max, both.max)} : both;
        const double size = step.abs().maxCoeff();
        // A very small pace must not count as finished before it has begun.
        if (std::max(share_, usual) * size <= smallestVisible * seen_->width())
            share_ = 1;
        return share_;
    }

private:
    double share_;
    std::optional<Interval> seen_;
};

} // namespace mfg
