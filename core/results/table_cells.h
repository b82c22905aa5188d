#pragma once

#include "core/results/export_options.h"
#include "core/results/result_table.h"

namespace mfg {

/// A file format, which is given a table's cells in reading order.
class CellWriter {
public:
    virtual ~CellWriter() = default;

    virtual void number(double value) = 0;
    virtual void count(int value) = 0;
    virtual void text(std::string_view value) = 0;
    virtual void endRow() = 0;
};

/// The heading and then the rows. Throws Cancelled.
void writeCells(const ResultTable& table, const ExportOptions& options, CellWriter& writer);

struct TableSize {
    std::int64_t rows; ///< With the heading.
    std::int64_t columns;
};
TableSize sizeOf(const ResultTable& table, FieldLayout layout);

} // namespace mfg
