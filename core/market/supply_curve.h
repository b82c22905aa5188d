#pragma once

#include "core/market/data_events.h"
#include "core/market/polyline.h"
#include "core/scenario/formula.h"

#include <stop_token>

namespace mfg {

/// The fixed supply at the rows, and its parts: expected = scale·base + the shock.
struct RowSupply {
    Series total; ///< What comes: the expected, with any surprises and with the news of the history on show.
    Series base;
    double scale = 1;
    Series expected = {};
    Series surprises = {}; ///< Of a random supply; otherwise zero.
    Series atStarts = {};  ///< The total in all histories: at each step of the rows' tree.

    /// What surprises or news add.
    Series deviation() const { return total - expected; }
};

/// The expected supply at any time in the horizon. Each thread needs its own copy.
class SupplyCurve {
public:
    /// It adds what the supply does between the rows to `events`. Throws InputError or Cancelled.
    SupplyCurve(const Scenario& scenario, const Timeline& timeline, DataEvents& events,
                const std::stop_token& stop);

    double operator()(double t) { return scale_ * base(t) + shock_(t); }

    /// Unless `asInstants`, samples that are finer than the rows are averaged around them.
    RowSupply onRows(const Timeline& timeline, bool asInstants, const std::stop_token& stop);

    /// What the scheme takes in each span: the mean if it is centred, and otherwise the first value.
    Series onSpans(const std::vector<Interval>& spans, bool centred, const std::stop_token& stop);

    /// To within about `allowed`, by halving each step up to `halvings` times.
    Series meansOver(const Timeline& timeline, double allowed, int halvings, const std::stop_token& stop);

private:
    double base(double t);
    double withoutSamples(double t, const std::stop_token& stop);
    void integrateDrive(const Scenario& scenario, const Timeline& timeline, const DataEvents& events);
    double advanceDrive(double supply, double from, double to);
    bool isSampled() const { return form_ == SupplyForm::Samples; }
    Polyline samples() const { return {times_.get(), values_.get()}; }

    SupplyForm form_;
    NumberList times_; ///< Of the samples, or of the points from which a drive is integrated.
    NumberList values_;
    double scale_;
    Evaluator shock_;
    std::optional<Evaluator> formula_; ///< The supply itself or its drive.
    double reversion_ = 0;
};

/// The key that holds the supply in its present form, for messages.
Key supplyKey(const Scenario& scenario);

} // namespace mfg
