#pragma once

#include "core/analysis/accuracy/cost_shape.h"
#include "core/analysis/accuracy/digest.h"
#include "core/market/initial_density.h"

namespace mfg {

/// The exact equilibrium of the paper's market on the whole line. It exists when V and g are linear in x, or
/// when the impact is quadratic and they are convex quadratics. Between walls it is only the whole-line
/// solution. Of a random supply it knows only the expectation.
class ClosedForm {
public:
    /// Nothing if the market is in neither family. Throws Cancelled.
    static std::optional<ClosedForm> of(const Market& market, const std::stop_token& stop = {});

    /// At the start of each time step.
    const Series& price() const { return price_; }

    /// On the window's nodes, at a time step or at the horizon.
    Series value(int step) const { return valueAt(step)(grid_.holdings()); }
    Series density(int step) const;

    /// The value on the whole line, centred on the mean holdings.
    Parabola valueAt(int step) const {
        return {mean_[step], meanCost_[step], meanSlope_[step], 2 * bend_[step]};
    }

    /// The factor by which trading spreads the population during a step.
    double stretchDuring(int step) const { return stretch_[step + 1] / stretch_[step]; }

    Digest digest() const { return {grid_, price_, value(0), density(grid_.timeSteps)}; }

    /// The largest share of agents outside the domain at one time.
    double shareOutsideDomain() const;

private:
    friend class ClosedFormBuilder;
    explicit ClosedForm(const Market& market);

    Grid grid_;
    Formula initialDensity_;
    DensityPoints initial_;
    Series price_;
    // u = meanCost + meanSlope·(x − mean) + bend·(x − mean)², and the population has spread by `stretch`.
    Series mean_;
    Series meanCost_;
    Series meanSlope_;
    Series bend_;
    Series stretch_;
    Series blur_; ///< The standard deviation that noise has added.
};

} // namespace mfg
