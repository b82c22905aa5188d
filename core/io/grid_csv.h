#pragma once

#include "core/io/csv.h"
#include "core/market/grid.h"

#include <functional>
#include <stop_token>

namespace mfg {

enum class FieldLayout { Matrix, Long };

struct ExportOptions {
    CsvDialect dialect = CsvDialect::Standard;
    FieldLayout layout = FieldLayout::Matrix;
    std::stop_token stop = {};
    std::function<void(double)> onProgress = {}; ///< From 0 to 1.
};

/// Receives a file's text piece by piece.
using TextSink = std::function<void(std::string_view)>;

struct GridAxis {
    std::string name;
    Series positions;
};

/// A quantity over two axes.
struct GridTable {
    GridAxis rows;
    GridAxis columns;
    std::string name;
    std::function<Series(int)> row;
};

/// Throws Cancelled.
void writeGridCsv(const GridTable& table, const ExportOptions& options, const TextSink& sink);

} // namespace mfg
