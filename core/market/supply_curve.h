#pragma once

#include "core/market/grid.h"
#include "core/market/polyline.h"
#include "core/scenario/formula.h"

#include <stop_token>

namespace mfg {

/// The supply at the start of each time step, and its parts: expected = scale·base + the shock.
struct GridSupply {
    Series total; ///< What comes: the expected, with any surprises and with the news of the history on show.
    Series base;
    double scale = 1;
    Series expected = {};
    Series averagedOut = {}; ///< What samples finer than the grid would add at these times.
    /// These two have an entry for each step of the market's tree. The second is what the scheme must clear
    /// there: the mean over the step if it is centred, and otherwise the first.
    Series atStarts = {};
    Series onSteps = {};

    /// What surprises or news add.
    Series deviation() const { return total - expected; }
};

/// The expected supply at any time in the horizon. Each thread needs its own.
class SupplyCurve {
public:
    /// Throws InputError.
    SupplyCurve(const Scenario& scenario, double horizon);

    double operator()(double t) { return scale_ * base(t) + shock_(t); }

    GridSupply onGrid(const Grid& grid, const std::stop_token& stop = {});

    /// To within about `allowed`, by halving each step up to `halvings` times.
    Series meansOver(const Timeline& timeline, double allowed, int halvings, const std::stop_token& stop);
    double meanOver(Interval span, double allowed, int halvings, const std::stop_token& stop);

private:
    double base(double t);
    double advanceDrive(double supply, double from, double to);
    Polyline samples() const { return {spec_.times.get(), spec_.values.get()}; }

    SupplySpec spec_;
    double scale_;
    Evaluator shock_;
    std::optional<Evaluator> formula_; ///< The supply itself or its drive.
    double reversion_ = 0;
    double driveStep_ = 0;
    std::vector<double> driven_; ///< The driven supply at multiples of driveStep_.
};

/// The key that holds the supply in its present form, for messages.
Key supplyKey(const Scenario& scenario);

} // namespace mfg
