#pragma once

#include "core/solve/search.h"

namespace mfg {

/// Roughly the most that a solve holds at once.
struct MemoryUse {
    double fixedBytes;
    double bytesPerNode;
};

/// All that the rest of the program knows about a method. A new one is a folder and a row.
struct MethodInfo {
    Method method;
    std::string_view label;
    SearchResult (*search)(IterationLog&, const SolveOptions&);

    /// Throws InputError, with the reason and a method that fits, if it cannot solve the market.
    void (*checkFit)(const Market&, const std::stop_token&);

    /// The settings, on a coarser grid if theirs would keep the user waiting.
    SolverSettings (*suited)(SolverSettings);

    MemoryUse memory;
    int previewSpaceSteps; ///< A drag uses no finer a grid than this, with a quarter as many time steps, …
    std::int64_t mostNodesInADrag; ///< … once the scenario's has more nodes than this.
    bool usesGrid;    ///< Otherwise the grid is only for the output, and the error has no order in it.
    bool triesPrices; ///< One after another, so it has an update, a first guess and a pace.
    int mostIterationsInADrag = std::numeric_limits<int>::max();
};

std::span<const MethodInfo> allMethods();
const MethodInfo& infoOf(Method method);

} // namespace mfg
