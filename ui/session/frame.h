#pragma once

#include "core/analysis/display/watching.h"
#include "core/analysis/report.h"

#include <QString>

namespace mfg::ui {

/// The parts of one iteration, in order.
enum class Phase { Backward, Forward, Imbalance, PriceMoves };

struct Position {
    int iteration = 0;
    std::optional<Phase> phase = {}; ///< Nothing for the iteration as a whole.

    bool operator==(const Position&) const = default;
};

/// How far a solve can be trusted to stand for the scenario.
enum class Fidelity {
    Full,    ///< Solved from scratch, exactly as the command line would.
    Quick,   ///< Started from the last price, during a drag.
    Preview, ///< The same on a coarser grid.
};

/// One immutable picture of a solve. It is made on the solver thread and only read on the GUI thread.
struct Frame {
    Scenario scenario; ///< As requested; a preview's market has a coarser grid.
    Fidelity fidelity = Fidelity::Full;
    IterationLog log; ///< As it was tried: only an answer mixes strategies.
    Position position;
    FieldSet fields;
    std::shared_ptr<const Report> report; ///< Null until the solve has ended.
    bool watched = false; ///< The solve was slowed down, and did not start where the command line's would.

    bool provisional = false; ///< The answer is being refined, and its error estimated.

    const Market& market() const { return *log.market; }
    /// The answer may come from a later solve, on a finer grid, than the search that led to it.
    const IterationLog& source() const { return isAnswer() ? report->solution.log : log; }
    int indexInSource() const { return isAnswer() ? source().size() - 1 : position.iteration; }
    const Iteration& iteration() const { return source()[indexInSource()]; }

    /// Those that were tried, during an iteration's phases; otherwise its best.
    const Trades& trades() const { return position.phase ? iteration().trial : iteration(); }

    const Series& price() const { return trades().price; }
    const Series& demand() const { return trades().demand; }
    const Series& demandOf(int group) const { return trades().demandOf(group); }

    /// All that is offered at the price.
    Series supply() const { return trades().supply(market().supply.total); }

    /// Who sells how much at the price.
    Sales sales() const { return isAnswer() ? report->sales : Sales(market(), trades()); }
    /// The price on the scheme's own steps, to start another solve from.
    StepPrice stepPrice() const {
        const std::shared_ptr<const SchemeSolution>& scheme = iteration().scheme;
        if (!scheme)
            return {price(), market().steps};
        return {(position.phase ? scheme->tried->trades : scheme->trades).price, scheme->market().steps,
                scheme->best->leftoverWorths};
    }

    /// The price that the iteration shown hands on.
    const Series& followingPrice() const {
        const int next = position.iteration + 1;
        return next < log.size() ? log[next].trial.price : iteration().price;
    }

    /// The price that the value function answers; the paper's update has already moved on from it.
    const Series& answeredPrice() const {
        return market().scenario.solver.usesPaperUpdate() ? iteration().trial.price : price();
    }

    /// Null unless the supply is random.
    const Outlook* outlook() const { return report && report->outlook ? &*report->outlook : nullptr; }

    /// Whether it is a step of a search that has ended, and is being replayed.
    bool isMidway() const { return report && !isAnswer(); }
    /// Whether this is the solve's last word, not a step on the way.
    bool isAnswer() const { return report && position == Position{log.size() - 1}; }
};

using FramePtr = std::shared_ptr<const Frame>;

/// Null unless there is a frame, and its solve has ended.
inline const Observables* observablesIn(const FramePtr& frame) {
    return frame && frame->report ? &frame->report->observables : nullptr;
}

/// The same frame, with its answer replaced by the completed one.
FramePtr withReport(Frame frame, std::shared_ptr<const Report> report);

/// What has changed since a baseline, on one line.
QString describeBaseline(const Frame& baseline, const Scenario& present);

/// The frame that shows a finished solve's answer.
inline FramePtr answerOf(const std::shared_ptr<const Report>& report, const Scenario& requested,
                         Fidelity fidelity) {
    const Solution& solution = report->solution;
    return std::make_shared<const Frame>(Frame{requested,
                                               fidelity,
                                               asTried(solution.log, solution.log.size() - 1),
                                               {solution.log.size() - 1},
                                               solution.fields,
                                               report});
}

inline FramePtr answerOf(const std::shared_ptr<const Report>& report) {
    return answerOf(report, report->market().scenario, Fidelity::Full);
}

} // namespace mfg::ui
