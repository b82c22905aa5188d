#pragma once

#include "core/solve/search.h"

namespace mfg {

/// What is measured on one group's returned fields.
struct Audit {
    double massError = 0;
    double storageError = 0;
    double massOutsideWindow = 0;
    double massAtFarWalls = 0;
    double massOnWalls = 0;
    double cost = 0;
    double goneWithout = 0;
};

/// Both are on the scheme's own steps. Throws Cancelled.
Audit audit(const IterationLog& log, const Fields& fields, const SearchResult& result,
            const std::stop_token& stop);

/// Throws InputError if the market cleared only because agents went without.
Summary withEvidence(Summary summary, const IterationLog& log, const std::vector<Audit>& audits);

} // namespace mfg
