#pragma once

#include "core/solve/scheme_solution.h"

#include <variant>
#include <vector>

namespace mfg {

struct Fields;

/// What a method other than the semi-Lagrangian scheme keeps of an iteration, to give its fields later.
class Snapshot {
public:
    virtual ~Snapshot() = default;

    /// Any thread may call it. Throws Cancelled.
    virtual Fields fields(const Market& market, const std::stop_token& stop) const = 0;

    /// From each row to the next.
    virtual Series meanPrice(const Market& market) const = 0;
};

/// How far a network has come. It clears the market from the start, so its imbalance says nothing.
struct Training {
    double loss;           ///< The agents' mean cost without payments.
    double exploitability; ///< At most this much could be saved at its price.
};

/// The solver's best answer after one backward and one forward pass, one Newton step or one round of
/// training. Its trades are those at the rows of the history on show.
struct Iteration : Trades {
    Trades trial; ///< The price that this iteration's passes answered, and what they found.

    // One of these two gives the fields.
    std::shared_ptr<const SchemeSolution> scheme = {};
    std::shared_ptr<const Snapshot> snapshot = {};

    double clearingResidual = 0; ///< max |demand − supply|
    double priceChange = 0;      ///< max |price − the price before|
    std::optional<Training> training = {};

    /// Whether the trial was no better than the best before it.
    bool overshot = false;

    /// The trades in each of the steps that gave it.
    const Trades& onSteps() const { return scheme ? scheme->trades : *this; }
    /// What the method is driving to zero.
    double shortfall() const { return training ? training->exploitability : clearingResidual; }
};

/// The iterations so far. Copies are cheap and share the records.
struct IterationLog {
    std::shared_ptr<const Market> market; ///< As it was asked for. Results come on its grid.
    std::vector<std::shared_ptr<const Iteration>> iterations = {};

    int size() const { return static_cast<int>(iterations.size()); }
    const Iteration& operator[](int index) const { return *iterations.at(static_cast<std::size_t>(index)); }
    const Iteration& last() const { return *iterations.back(); }

    /// The market on the grid that gave an iteration, which may be finer.
    const Market& solvedOn(const Iteration& iteration) const {
        return iteration.scheme ? iteration.scheme->market() : *market;
    }
    const Market& solvedOn() const { return solvedOn(last()); }
    const Trades& onSteps() const { return last().onSteps(); }
    StepPrice stepPrice() const {
        return last().scheme ? last().scheme->stepPrice() : StepPrice{last().price, market->steps};
    }
};

/// One group's value, density and trading rate on the window and its padding, at the grid's times. Before
/// they are resampled, the scheme's have a row for each step and end of its tree.
struct Fields {
    Padding padding;
    Field value;   ///< At every time.
    Field density; ///< At every time.
    Field control; ///< At every time but the last. Where agents mix, their mean rate.

    bool standIn =
        false; ///< The method could not give its own fields, so these are the scheme's at its price.

    int group = 0;

    /// From the scheme: how fast the average agent's trades and usage change its holdings, in each step.
    Series inflow = {};
    double leftoverWorth = 0; ///< The value includes what this adds to the terminal cost.

    /// The columns of one of the three fields that lie in the window.
    auto window(const Field& field) const {
        return field.middleCols(padding.left, field.cols() - padding.left - padding.right);
    }
};

/// The fields of every group, or of none. As a pointer it stands for the first group's.
class FieldSet {
public:
    FieldSet() = default;
    explicit FieldSet(std::vector<std::shared_ptr<const Fields>> groups) : groups_(std::move(groups)) {}

    explicit operator bool() const { return !groups_.empty(); }
    const Fields& operator*() const { return *groups_.front(); }
    const Fields* operator->() const { return groups_.front().get(); }
    const std::shared_ptr<const Fields>& operator[](int group) const {
        return groups_[static_cast<std::size_t>(group)];
    }
    auto begin() const { return groups_.begin(); }
    auto end() const { return groups_.end(); }
    bool operator==(const FieldSet&) const = default;

private:
    std::vector<std::shared_ptr<const Fields>> groups_;
};

enum class StopReason {
    Converged,
    Trained, ///< A network clears the market and has come close, but its exploitability is above the
             ///< tolerance.
    Posted,  ///< Agents have answered a posted price; nothing was iterated.
    IterationLimit,
    Stalled,         ///< Newton steps, or further training, no longer help.
    ResolutionLimit, ///< The method of characteristics would need more agents or nodes than it may use.
    AgentsEscape,    ///< With an open boundary, agents run further than the padding can follow.
    Infeasible,      ///< No price clears the market. The summary has the refusal, and there are no fields.
    Diverged,        ///< Some number has ceased to be finite. Likewise.
    Cancelled,
};

/// What the method of characteristics chose for itself.
struct CrowdResolution {
    int agents = 0;
    int timeNodes = 0;
    double priceChange = 0; ///< How far the last refinements moved the price, relative to its size.
};

/// What follows from a posted price.
struct PostedAnswer {
    Series nextPrice; ///< The price that would clear each row, if marginal values stayed as they are.
};

/// With straight impacts the price is extrapolated from two markets in which they are curved.
struct Regularisation {
    double share; ///< Of each group's regularisation, in the market whose trades and fields are shown.
};

/// Why the solve stopped, and the evidence for its answer. A cancelled solve has no evidence.
struct Summary {
    /// What is measured on one group.
    struct OfGroup {
        double cost = 0;        ///< What its average agent pays in all, discounted.
        double goneWithout = 0; ///< The share of its usage that walls cut off.
        double reflected = 0;   ///< What walls add to the average agent's holdings, by reflecting noise.
        std::optional<double> leftoverWorth = {}; ///< If it refills.
    };

    StopReason reason = StopReason::Cancelled;
    double clearingResidual = 0;  ///< max |demand − supply|
    double exploitability = 0;    ///< The mean cost of the reported behaviour, less the best achievable.
    double massError = 0;         ///< max |total mass − 1|
    double storageError = 0;      ///< max |mean holdings − what the supply leaves|
    double massOutsideWindow = 0; ///< The largest share of agents in the padding at one time.
    double massOnWalls = 0;       ///< The same on real walls, in any history.
    bool pathsEscape = false;     ///< Some path from the window goes beyond the widest padding.
    std::variant<std::monostate, CrowdResolution, PostedAnswer, Regularisation> diagnostics = {};
    double seconds = 0;
    std::vector<OfGroup> groups = {};

    /// The first and the last time at which a range of prices would clear the market.
    std::optional<Interval> nonUniqueInterval = {};

    /// What to tell the user of a market that is infeasible, or whose search diverged.
    std::optional<InputError> refusal = {};

    /// Null unless the method gave this kind.
    template <class Kind>
    const Kind* diagnostic() const {
        return std::get_if<Kind>(&diagnostics);
    }

    /// Only of a posted price.
    const Series& nextPrice() const { return std::get<PostedAnswer>(diagnostics).nextPrice; }

    /// Whether a price that clears the market was found.
    bool converged() const { return reason == StopReason::Converged || reason == StopReason::Trained; }

    /// Whether the answer is not what was asked for.
    bool failed() const { return !converged() && reason != StopReason::Posted; }
};

struct Solution {
    IterationLog log;
    FieldSet fields; ///< Of the last iteration; empty if cancelled or refused.
    Summary summary;
};

} // namespace mfg
