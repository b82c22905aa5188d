#pragma once

#include "core/results/csv.h"

#include <functional>
#include <stop_token>

namespace mfg {

enum class FieldLayout { Matrix, Long };

struct ExportOptions {
    CsvDialect dialect = CsvDialect::Standard;
    FieldLayout layout = FieldLayout::Matrix;
    std::stop_token stop = {};
    std::function<void(double)> onProgress = {}; ///< From 0 to 1.

    void reportProgress(double done) const {
        if (onProgress)
            onProgress(done);
    }

    /// For the part of the work that lies between two shares of the whole.
    ExportOptions part(double from, double to) const {
        return {dialect, layout, stop,
                [whole = *this, from, to](double done) { whole.reportProgress(from + (to - from) * done); }};
    }
};

} // namespace mfg
