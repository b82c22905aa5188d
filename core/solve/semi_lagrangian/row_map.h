#pragma once

#include "core/market/timeline.h"

#include <vector>

namespace mfg {

/// Reads a quantity that the scheme knows on its steps at the times of the results' rows.
///
/// A guide, known in both places, shows where the quantity jumps or bends: the supply for a price, and a
/// posted price for the demand. Each row is read from the side on which the guide is smooth, and what that
/// misses of the guide is made up, in the proportion in which the two move together nearby.
class RowMap {
public:
    struct Guide {
        Series onSteps;
        Series atRows;
    };

    /// `centred` says that a step's value belongs to its middle.
    RowMap(const Timeline& steps, bool centred, const Timeline& rows, Guide guide);

    Series follow(const Series& onSteps) const;

    /// A mean of neighbouring steps, which is never larger than they are.
    Series blend(const Series& onSteps) const;

    /// Where blend() reads a row, counted in steps.
    double placeOf(int row) const;

private:
    /// The line through two neighbouring steps, at `weight` steps after the first.
    struct Stencil {
        Eigen::Index first;
        double weight;

        double of(const Series& values) const {
            return values[first] + weight * (values[std::min(first + 1, values.size() - 1)] - values[first]);
        }
    };

    double proportionNear(const Series& values, Eigen::Index step, double missed) const;

    Guide guide_;
    std::vector<Stencil> stencils_;
};

} // namespace mfg
