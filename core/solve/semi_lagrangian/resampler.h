#pragma once

#include "core/solve/scheme_solution.h"
#include "core/solve/semi_lagrangian/instant_market.h"

namespace mfg {

/// Reads what the scheme found on its own steps at the rows of the results. A row is read from the two steps
/// around it, unless the data jump or news comes between those; then it is read from its own side.
class Resampler {
public:
    enum class Rows {
        Shown, ///< Those of the history on show.
        All,   ///< Every step of the rows' tree.
    };

    /// `shown` has the same data and news as `scheme`, and both must outlive it.
    Resampler(const Market& scheme, const Model& shown, Rows rows);

    /// Quick, for the iterations on the way: means of the steps beside each row. The imbalance is what is
    /// read, so that none opens.
    Trades interpolated(const Trades& onSteps) const;

    /// For an answer. A step knows only the mean of the data over it, so each row's own supply, limits and
    /// response are met by the demand of the steps beside it. That puts a price that jumps on the right side
    /// of each row. A posted price stays as it is.
    Trades atInstants(const SchemeSolution& solution) const;

    /// The price that would clear each row, if marginal values stayed as they are.
    Series clearingPrice(const SchemeSolution& solution) const;

    /// How much of a row is read from the step that starts there, and not from the one that ends there.
    double weightOfLaterStep(int row) const;

private:
    /// A row is `near` + weight·(`far` − `near`). With a negative weight, `farther` checks the trend.
    struct Stencil {
        int row; ///< In the rows' tree.
        int near;
        int far;
        int farther;
        double weight;

        double of(const Series& values) const {
            return values[near] + std::max(weight, 0.0) * (values[far] - values[near]);
        }

        /// The same, but beyond the steps it carries on as much of their trend as the next step bears out.
        double withTrend(const Series& values) const {
            const double next = values[farther] - values[far];
            return of(values) + std::min(weight, 0.0) * std::clamp(values[far] - values[near],
                                                                   std::min(2 * next, 0.0),
                                                                   std::max(2 * next, 0.0));
        }
    };

    Stencil stencilFor(int row) const;
    Stencil towardItsRegime(Stencil stencil, const SchemeSolution& solution, const Series& imbalances,
                            SpotMarket& spot) const;
    InstantMarket marketAt(const Stencil& stencil, const SchemeSolution& solution,
                           const Series& imbalances) const;

    const Market& scheme_;
    const Model& shown_;
    std::vector<Stencil> stencils_;
};

/// The price's mean over each of the solution's own steps. That is the step's price, except where the price
/// turns sharply: there the price for the mean supply is not the mean of the prices.
StepPrice meanPriceOf(const SchemeSolution& solution);

/// A price's mean over each step of another tree of the same rows and news.
Series meansOnSteps(const StepPrice& known, const StepTree& steps);

/// A price on other steps. Both are centred, or neither is. If their news differs, the expected price stands
/// in.
Series onOtherSteps(const StepPrice& known, const StepTree& steps, bool centred);

} // namespace mfg
