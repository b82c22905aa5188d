#pragma once

#include "core/market/market.h"

#include <vector>

namespace mfg {

/// A share of the agents follows the best response of one iteration.
struct Share {
    int iteration;
    double weight;
};

struct Fields;

/// What a method other than the semi-Lagrangian scheme keeps of an iteration, to give its fields later.
class Snapshot {
public:
    virtual ~Snapshot() = default;

    /// Any thread may call it. Throws Cancelled.
    virtual Fields fields(const Market& market, const std::stop_token& stop) const = 0;
};

/// One backward and one forward pass, or one Newton step, and the solver's best answer after it. Fields are
/// not kept: replay() computes them again from these prices, or from the snapshot.
struct Iteration {
    Series trialPrice;  ///< The price that this iteration's passes answered.
    Series trialDemand; ///< The demand that they found.
    Padding padding;

    Series price;
    Series demand;
    int valueFrom = 0;         ///< The iteration whose value function goes with `price`.
    std::vector<Share> shares; ///< The behaviour behind `demand`.

    std::shared_ptr<const Snapshot> snapshot = {};

    double clearingResidual = 0; ///< max |demand − supply|
    double priceChange = 0;      ///< max |price − the price before|
    bool overshot = false;       ///< The trial was no better than the best before it.
};

/// The iterations so far. Copies are cheap and share the records.
struct History {
    std::shared_ptr<const Market> market;
    std::shared_ptr<const Lattice> lattice; ///< As wide as the widest padding of any iteration.
    std::vector<std::shared_ptr<const Iteration>> iterations;

    /// The scheme's own iterations, if its steps are centred or its grid is finer than the market's. The
    /// records above are then these, read off at the market's times.
    std::shared_ptr<const History> working = {};

    const History& scheme() const { return working ? *working : *this; }
    int size() const { return static_cast<int>(iterations.size()); }
    const Iteration& operator[](int index) const { return *iterations[static_cast<std::size_t>(index)]; }
    const Iteration& last() const { return *iterations.back(); }
};

/// Value, density and trading rate on the window and its padding, at the grid's times.
struct Fields {
    Padding padding;
    Field value;   ///< At every time.
    Field density; ///< At every time.
    Field control; ///< At every time but the last. Where agents mix, their mean rate.

    bool standIn =
        false; ///< The method could not give its own fields, so these are the scheme's at its price.

    /// The columns of one of the three fields that lie in the window.
    auto window(const Field& field) const {
        return field.middleCols(padding.left, field.cols() - padding.left - padding.right);
    }
};

enum class StopReason {
    Converged,
    Posted, ///< Agents have answered a posted price; nothing was iterated.
    IterationLimit,
    Stalled,         ///< Newton steps no longer help.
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
    bool pathsEscape = false;     ///< Some path from the window goes beyond the widest padding.
    std::optional<Resolution> resolution = {};
    Series nextPrice = {}; ///< Where the paper's update would take a posted price.
    double seconds = 0;

    bool converged() const { return reason == StopReason::Converged; }

    /// Whether the answer is not what was asked for.
    bool failed() const { return !converged() && reason != StopReason::Posted; }
};

struct Solution {
    History history;
    std::shared_ptr<const Fields> fields; ///< Of the last iteration; null if cancelled.
    Summary summary;
};

} // namespace mfg
