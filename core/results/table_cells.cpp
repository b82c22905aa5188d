#include "core/results/table_cells.h"

#include "core/market/cancellation.h"

namespace mfg {
namespace {

std::size_t rowCountOf(const ResultColumns& columns) {
    return columns.empty() ? 0 : columns.front().size();
}

void writeColumns(const ResultColumns& columns, const ExportOptions& options, CellWriter& writer) {
    for (const ResultColumn& column : columns)
        writer.text(column.name);
    writer.endRow();
    for (std::size_t row = 0; row < rowCountOf(columns); ++row) {
        throwIfStopped(options.stop);
        for (const ResultColumn& column : columns) {
            if (const auto* numbers = std::get_if<ResultColumn::Numbers>(&column.cells))
                writer.number(numbers->at(row));
            else if (const auto* counts = std::get_if<ResultColumn::Counts>(&column.cells))
                writer.count(counts->at(row));
            else
                writer.text(std::get<ResultColumn::Texts>(column.cells).at(row));
        }
        writer.endRow();
    }
}

void writeGrid(const GridTable& grid, const ExportOptions& options, CellWriter& writer) {
    const bool matrix = options.layout == FieldLayout::Matrix;
    writer.text(grid.rows.name);
    if (matrix) {
        for (const double position : grid.columns.positions)
            writer.number(position);
    } else {
        writer.text(grid.columns.name);
        writer.text(grid.quantity);
    }
    writer.endRow();
    constexpr Eigen::Index cellsPerReport = 50'000;
    Eigen::Index unreported = 0;
    for (int k = 0; k < grid.rows.positions.size(); ++k) {
        throwIfStopped(options.stop);
        const Series values = grid.row(k);
        if (matrix) {
            writer.number(grid.rows.positions[k]);
            for (const double value : values)
                writer.number(value);
            writer.endRow();
        } else {
            for (int i = 0; i < values.size(); ++i) {
                for (const double cell : {grid.rows.positions[k], grid.columns.positions[i], values[i]})
                    writer.number(cell);
                writer.endRow();
            }
        }
        unreported += values.size();
        if (unreported > cellsPerReport) {
            unreported = 0;
            options.reportProgress(k / static_cast<double>(grid.rows.positions.size()));
        }
    }
}

} // namespace

void writeCells(const ResultTable& table, const ExportOptions& options, CellWriter& writer) {
    if (const auto* grid = std::get_if<GridTable>(&table.content))
        writeGrid(*grid, options, writer);
    else
        writeColumns(std::get<ResultColumns>(table.content), options, writer);
}

TableSize sizeOf(const ResultTable& table, FieldLayout layout) {
    if (const auto* columns = std::get_if<ResultColumns>(&table.content))
        return {1 + static_cast<std::int64_t>(rowCountOf(*columns)), std::ssize(*columns)};
    const auto& grid = std::get<GridTable>(table.content);
    const std::int64_t down = grid.rows.positions.size();
    const std::int64_t across = grid.columns.positions.size();
    return layout == FieldLayout::Matrix ? TableSize{1 + down, 1 + across} : TableSize{1 + down * across, 3};
}

} // namespace mfg
