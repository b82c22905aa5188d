#pragma once

#include "core/solve/search.h"

namespace mfg {

/// A distance between two prices, in the price's units.
struct PriceGap {
    double mean = 0;
    double largest = 0;

    static PriceGap between(const Series& a, const Series& b) {
        return {(a - b).abs().mean(), maxNorm(a - b)};
    }
    PriceGap operator+(PriceGap other) const { return {mean + other.mean, largest + other.largest}; }
    PriceGap atLeast(PriceGap other) const {
        return {std::max(mean, other.mean), std::max(largest, other.largest)};
    }
    PriceGap operator*(double factor) const { return {mean * factor, largest * factor}; }
};

/// The scheme's answer to a market on one grid. Its search may have been cut short, once it had found the
/// price.
struct Rung {
    IterationLog working;
    SearchResult result;
    Series price; ///< At the start of each step of the market's tree.
    PriceGap spaceError = {};
    PriceGap timeError = {};
    std::shared_ptr<const Rung> below = {}; ///< The one that it was refined from.

    const Grid& grid() const { return working.market->agents().grid; }
    double nodes() const;
    PriceGap error() const { return spaceError + timeError; }
};

/// Solves one market by the scheme on finer and finer grids. The errors due to the steps in space and in time
/// are estimated apart, each from grids that are coarser in that way alone, on a second thread. All its calls
/// may throw Cancelled.
class Ladder {
public:
    /// From a converged solve of the scheme, whose settings it keeps to. Throws InputError.
    Ladder(const Solution& first, std::stop_token stop);

    /// From a solve of its own, on about the market's grid. Throws InputError.
    Ladder(std::shared_ptr<const Market> market, std::stop_token stop);

    const Rung& first() const { return first_; }

    /// Refines until the mean error is at most `allowed`, a finer grid is too large, or two in a row do not
    /// help.
    Rung climb(Rung rung, double allowed) const;

    /// Nothing if it is too large.
    std::optional<Rung> refined(const Rung& rung, int inSpace, int inTime) const;

    /// The rung with its search finished or, if the market does not clear on it, the finest below it on which
    /// it does. Nothing if that leaves none.
    std::optional<Rung> cleared(const Rung& rung) const;

    /// Of a cleared rung: with the fields, on the market's own grid.
    Solution solutionOf(const Rung& rung) const;

private:
    struct Size {
        int space;
        int time;
    };

    /// Another grid's price, and how far a rung's distance from it overstates or understates that rung's
    /// error.
    struct Probe {
        Series price;
        double weight;
    };

    /// `effort` multiplies the work that a solve may take.
    Rung solveOn(SolverSettings settings, Size size, const Rung* near, int mostIterations,
                 double effort = 1) const;
    /// With news, the mean is that of the history that is worst off, for the size of its price.
    PriceGap gapBetween(const Series& a, const Series& b) const;
    double workOn(Size size) const;
    Series loosePriceOn(Size size, const Rung& near) const;
    Rung confirmed(Rung rung, double allowed) const;
    Probe probe(Size size, int Size::*halved, int extra, const Rung& near) const;
    Rung measured(Size size, const Rung& near, const std::function<Rung()>& solve) const;

    std::shared_ptr<const Market> market_;
    SolverSettings settings_;
    std::stop_token stop_;
    int patience_ =
        0; ///< So many iterations find the price, if not yet the mixture of strategies that clears.
    Rung first_;
};

} // namespace mfg
