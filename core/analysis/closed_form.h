#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// The exact equilibrium on the whole line. It exists when V and g are linear in x, or when the impact is
/// quadratic and they are convex quadratics. Between walls it is only the whole-line solution.
class ClosedForm {
public:
    /// Nothing if the market is in neither family. Throws Cancelled.
    static std::optional<ClosedForm> of(const Market& market, const std::stop_token& stop = {});

    /// At the start of each time step.
    const Series& price() const { return price_; }

    /// On the window's nodes, at a time step or at the horizon.
    Series value(int step) const;
    Series density(int step) const;

private:
    friend class ClosedFormBuilder;
    explicit ClosedForm(const Market& market);

    Grid grid_;
    Formula initialDensity_;
    double initialMass_ = 1;
    Series price_;
    // u = meanCost + meanSlope·(x − mean) + bend·(x − mean)², and the population has spread by `stretch`.
    Series mean_;
    Series meanCost_;
    Series meanSlope_;
    Series bend_;
    Series stretch_;
};

/// max |computed − exact| / max |exact|, or the absolute error where the exact quantity is zero:
/// the price over all steps, the value at the start and the density at the horizon.
struct Errors {
    double price = 0;
    double value = 0;
    double density = 0;
};

Errors errorsAgainst(const ClosedForm& exact, const Series& price, const Fields& fields);

} // namespace mfg
