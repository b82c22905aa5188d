#include "core/results/table_csv.h"

#include "core/results/table_cells.h"

namespace mfg {
namespace {

class CsvCells final : public CellWriter {
public:
    CsvCells(CsvDialect dialect, TextSink sink) : csv_(dialect), sink_(std::move(sink)) {}

    void number(double value) override { csv_ << value; }
    void count(int value) override { csv_ << value; }
    void text(std::string_view value) override { csv_ << value; }
    void endRow() override {
        constexpr std::size_t pieceBytes = 1 << 20;
        csv_.endRow();
        if (csv_.size() > pieceBytes)
            flush();
    }

    void flush() { sink_(csv_.take()); }

private:
    CsvWriter csv_;
    TextSink sink_;
};

} // namespace

void writeCsv(const ResultTable& table, const ExportOptions& options, const TextSink& sink) {
    CsvCells cells(options.dialect, sink);
    writeCells(table, options, cells);
    cells.flush();
}

void addCsvFile(FileBatch& batch, const ResultTable& table, const std::string& folder,
                const ExportOptions& options) {
    batch.begin(pathIn(folder, table.fileName()));
    writeCsv(table, options, [&](std::string_view text) { batch.write(text); });
}

} // namespace mfg
