#include "core/io/grid_csv.h"

#include "core/market/cancellation.h"

namespace mfg {

void writeGridCsv(const GridTable& table, const ExportOptions& options, const TextSink& sink) {
    constexpr std::size_t chunkBytes = 1 << 20;
    const bool matrix = options.layout == FieldLayout::Matrix;
    CsvWriter csv(options.dialect);
    csv << table.rows.name;
    if (matrix) {
        for (const double position : table.columns.positions)
            csv << position;
    } else {
        csv << table.columns.name << table.name;
    }
    csv.endRow();
    for (int k = 0; k < table.rows.positions.size(); ++k) {
        throwIfStopped(options.stop);
        const Series values = table.row(k);
        if (matrix) {
            csv << table.rows.positions[k];
            for (const double value : values)
                csv << value;
            csv.endRow();
        } else {
            for (int i = 0; i < values.size(); ++i)
                (csv << table.rows.positions[k] << table.columns.positions[i] << values[i]).endRow();
        }
        if (csv.size() > chunkBytes) {
            sink(csv.take());
            if (options.onProgress)
                options.onProgress(k / static_cast<double>(table.rows.positions.size()));
        }
    }
    sink(csv.take());
}

} // namespace mfg
