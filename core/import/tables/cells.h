#pragma once

#include "core/import/table_import.h"
#include "core/market/cancellation.h"

#include <cstdint>

namespace mfg::tables {

/// One stretch of the progress bar, and the place where long loops can be stopped.
struct Stage {
    const ImportControl* control = nullptr;
    double from = 0;
    double to = 1;

    void tick(std::size_t step, std::size_t done, std::size_t total) const;
    void tick(std::size_t done, std::size_t total) const { tick(done, done, total); }

    /// Between two shares of this stretch.
    Stage part(double start, double end) const {
        return {control, from + start * (to - from), from + end * (to - from)};
    }
};

/// Rows of cells without their quotes and outer spaces, in one buffer. Blank rows are left out.
class Cells {
public:
    std::size_t rows() const { return lines_.size(); }

    /// Up to the last cell that is not empty.
    std::size_t width(std::size_t row) const { return rowStarts_[row + 1] - rowStarts_[row]; }

    /// Empty cells at the end count too.
    std::size_t fields(std::size_t row) const { return fields_[row]; }
    std::size_t line(std::size_t row) const { return lines_[row]; }

    /// Empty beyond the row's width.
    std::string_view at(std::size_t row, std::size_t column) const {
        if (column >= width(row))
            return {};
        const std::size_t cell = rowStarts_[row] + column;
        return {text_.data() + cellStarts_[cell], cellStarts_[cell + 1] - cellStarts_[cell]};
    }

    void add(std::string_view cell);
    void endRow(std::size_t line);

private:
    std::string text_;
    std::vector<std::uint32_t> cellStarts_ = {0};
    std::vector<std::uint32_t> rowStarts_ = {0};
    std::vector<std::uint32_t> lines_;
    std::vector<std::uint32_t> fields_;
    std::size_t pendingEmptyCells_ = 0;
};

inline bool isSpaced(Separator separator) {
    return separator == Separator::Spaces || separator == Separator::WideSpaces;
}

Cells splitCells(std::string_view text, Separator separator, const Stage& stage = {});

/// The cells split from `text` with their blanks, if spaces line them up in columns and some rows have
/// blanks.
std::optional<Cells> alignByPosition(std::string_view text, const Cells& cells);

enum class CellKind { Missing, Number, Stamp, Text };
CellKind kindOf(std::string_view cell);

/// The one that a `sep=` line declares, or else the one under which most of the text reads as numbers and
/// times.
Separator detectSeparator(std::string_view text);

} // namespace mfg::tables
