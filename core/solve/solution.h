#pragma once

#include "core/market/market.h"

#include <vector>

namespace mfg {

/// A share of the agents follows the best response of one iteration.
struct Share {
    int iteration;
    double weight;
};

/// Who trades how much at each time. It is empty in a plain market, where the demand says it all.
struct Trades {
    std::vector<Series> groups; ///< What each group's average agent buys.
    Series outside;             ///< What responders and the authority add to the supply.

    /// On the scheme's own steps, the share of each group that neither rests nor is at a limit.
    std::vector<Series> free = {};
};

using Lattices = std::vector<std::shared_ptr<const SampledCosts>>; ///< One for each group.

Lattices latticesOf(const Market& market);

/// A price on the scheme's own steps.
struct StepPrice {
    Series price;
    std::shared_ptr<const StepTree> steps;
};

struct Fields;

/// What a method other than the semi-Lagrangian scheme keeps of an iteration, to give its fields later.
class Snapshot {
public:
    virtual ~Snapshot() = default;

    /// Any thread may call it. Throws Cancelled.
    virtual Fields fields(const Market& market, const std::stop_token& stop) const = 0;
};

/// How far a network has come. It clears the market from the start, so its imbalance says nothing.
struct Training {
    double loss;           ///< The agents' mean cost without payments.
    double exploitability; ///< At most this much could be saved at its price.
};

/// One backward and one forward pass, one Newton step or one round of training, and the solver's best answer
/// after it. Fields are not kept: replay() computes them again from these prices, or from the snapshot.
struct Iteration {
    Series trialPrice;  ///< The price that this iteration's passes answered.
    Series trialDemand; ///< The demand that they found.
    std::vector<Padding> paddings;

    Series price;
    Series demand;
    int valueFrom = 0;         ///< The iteration whose value function goes with `price`.
    std::vector<Share> shares; ///< The behaviour behind `demand`.

    std::shared_ptr<const Snapshot> snapshot = {};
    Trades trialTrades = {};
    Trades trades = {};

    double clearingResidual = 0; ///< max |demand − supply|
    double priceChange = 0;      ///< max |price − the price before|
    std::optional<Training> training = {};
    bool overshot = false; ///< The trial was no better than the best before it.

    /// What the method is driving to zero.
    double shortfall() const { return training ? training->exploitability : clearingResidual; }
    /// All that is offered at the price, or at the trial price, given the fixed supply.
    Series supply(const Series& fixed) const {
        return trades.groups.empty() ? fixed : fixed + trades.outside;
    }
    Series trialSupply(const Series& fixed) const {
        return trialTrades.groups.empty() ? fixed : fixed + trialTrades.outside;
    }

    /// What one group's average agent buys.
    const Series& demandOf(int group) const {
        return trades.groups.empty() ? demand : trades.groups[static_cast<std::size_t>(group)];
    }
    const Series& trialDemandOf(int group) const {
        return trialTrades.groups.empty() ? trialDemand : trialTrades.groups[static_cast<std::size_t>(group)];
    }
    Padding paddingOf(int group) const { return paddings[static_cast<std::size_t>(group)]; }
};

/// The iterations so far. Copies are cheap and share the records.
struct IterationLog {
    std::shared_ptr<const Market> market;
    Lattices lattices; ///< As wide as the widest padding of any iteration.
    std::vector<std::shared_ptr<const Iteration>> iterations;

    /// The scheme's own iterations, if its steps are centred, branch, or are finer than the market's. The
    /// records above are then these, read off at the market's times along the history on show.
    std::shared_ptr<const IterationLog> working = {};

    const IterationLog& scheme() const { return working ? *working : *this; }
    const std::shared_ptr<const SampledCosts>& costs(int group = 0) const {
        return lattices[static_cast<std::size_t>(group)];
    }
    int size() const { return static_cast<int>(iterations.size()); }
    const Iteration& operator[](int index) const { return *iterations[static_cast<std::size_t>(index)]; }
    const Iteration& last() const { return *iterations.back(); }
    StepPrice stepPrice() const { return {scheme().last().price, scheme().market->steps}; }
};

/// One group's value, density and trading rate on the window and its padding, at the grid's times. Those of
/// the scheme's own iterations have a row for each step and end of its tree.
struct Fields {
    Padding padding;
    Field value;   ///< At every time.
    Field density; ///< At every time.
    Field control; ///< At every time but the last. Where agents mix, their mean rate.

    bool standIn =
        false; ///< The method could not give its own fields, so these are the scheme's at its price.

    int group = 0;

    /// Unless the market is plain: how fast the average agent's trades and usage change its holdings, in each
    /// of the scheme's steps.
    Series inflow = {};
    std::optional<double> meanCost = {}; ///< From the scheme: the mean value at the start, before any news.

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
    Cancelled,
};

/// What the method of characteristics chose for itself.
struct Resolution {
    int agents = 0;
    int timeNodes = 0;
    double priceChange = 0; ///< How far the last refinements moved the price, relative to its size.
};

/// Why the solve stopped, and the evidence for its answer. A cancelled solve has no evidence.
struct Summary {
    StopReason reason = StopReason::Cancelled;
    double clearingResidual = 0;  ///< max |demand − supply|
    double exploitability = 0;    ///< The mean cost of the reported behaviour, less the best achievable.
    double massError = 0;         ///< max |total mass − 1|
    double storageError = 0;      ///< max |mean holdings − what the supply leaves|
    double massOutsideWindow = 0; ///< The largest share of agents in the padding at one time.
    double massOnWalls = 0;       ///< The same on real walls, in any history.
    bool pathsEscape = false;     ///< Some path from the window goes beyond the widest padding.
    std::optional<Resolution> resolution = {};
    Series nextPrice = {}; ///< Where the paper's update would take a posted price.
    double seconds = 0;

    std::vector<double> costs = {};       ///< What each group's average agent pays in all, discounted.
    std::vector<double> goneWithout = {}; ///< For each group, the share of its usage that walls cut off.

    /// If straight impacts had to be bent for the market to clear, about how far that moves the price.
    double priceMovedByBend = 0;

    /// The first and the last time at which a range of prices would clear the market.
    std::optional<Interval> nonUniqueInterval = {};

    /// Whether a price that clears the market was found.
    bool converged() const { return reason == StopReason::Converged || reason == StopReason::Trained; }

    /// Whether the answer is not what was asked for.
    bool failed() const { return !converged() && reason != StopReason::Posted; }
};

struct Solution {
    IterationLog log;
    FieldSet fields; ///< Of the last iteration; empty if cancelled.
    Summary summary;
};

} // namespace mfg
