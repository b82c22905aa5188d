#pragma once

#include "core/market/timeline.h"
#include "core/scenario/formula.h"

namespace mfg {

/// One news, checked. Outcomes that have no chance are left out.
struct Fork {
    struct Outcome {
        int index; ///< In the scenario.
        double chance;
        Formula shock;
    };

    int index; ///< In the scenario.
    double time;
    std::vector<Outcome> outcomes;
    bool addsToSupply; ///< Otherwise it has a name, by which parties call it.

    /// What an outcome adds to the supply in each span of time: its mean or, if `atStart`, its first value.
    /// Nothing is added before the news. Throws InputError.
    Series shockOver(const Outcome& outcome, const std::vector<Interval>& spans, bool atStart) const;
};

/// One way in which all the news can turn out: a history.
struct NewsPath {
    std::string name; ///< Such as "good/poor", in the scenario's order.
    double chance = 1;
    std::vector<int> outcomes = {}; ///< For each fork, an index into its outcomes.
};

/// A market's news. Without any there is one history, which has no name.
struct News {
    std::vector<Fork> forks = {}; ///< In order of time.
    std::vector<NewsPath> paths = std::vector<NewsPath>(1);
    int shown = 0;
    bool shownHasNoChance = false; ///< So the likeliest stands in for it.

    explicit operator bool() const { return !forks.empty(); }
    int pathCount() const { return static_cast<int>(paths.size()); }
    const NewsPath& path(int index) const { return paths[static_cast<std::size_t>(index)]; }
    const Fork::Outcome& outcomeOn(int index, std::size_t fork) const {
        return forks[fork].outcomes[static_cast<std::size_t>(path(index).outcomes[fork])];
    }
};

/// Throws InputError.
News checkNews(const Scenario& scenario, double horizon);

/// The scenario with the history on show named, so that it stays on show when a chance changes.
Scenario withHistoryNamed(Scenario scenario);

/// The scenario in which one history is certain, and so known from the start.
Scenario withForesight(Scenario scenario, const News& news, int path);

} // namespace mfg
