#pragma once

#include "core/solve/search.h"

namespace mfg {

/// What is measured on one group's returned fields.
struct Audit : Summary::OfGroup {
    double massError = 0;
    double storageError = 0;
    double massOutsideWindow = 0;
    double massAtFarWalls = 0;
    double massOnWalls = 0;
};

/// The fields are those of the last iteration, on the steps that it was solved on. Throws Cancelled.
Audit audit(const IterationLog& log, const Fields& fields, const SearchResult& result,
            const std::stop_token& stop);

Summary withEvidence(Summary summary, const std::vector<Audit>& audits);

} // namespace mfg
