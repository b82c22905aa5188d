#pragma once

#include "core/import/tables/cells.h"

#include <algorithm>

namespace mfg::tables {

/// What the user is told about a reading.
struct Remarks {
    std::vector<ReadingNote> notes;
    std::set<Repair> forbidden;

    void note(std::string text) { notes.push_back({std::move(text)}); }
    void assume(ImportQuestion::Topic topic, std::string text) { notes.push_back({std::move(text), topic}); }
    /// Whether the plan allows the repair. If so it is noted, and the caller must make it.
    bool repair(Repair kind, std::string text) {
        if (!forbidden.contains(kind))
            notes.push_back({std::move(text), {}, kind});
        return !forbidden.contains(kind);
    }
};

struct Column {
    std::string name;
    std::vector<std::string> aliases; ///< Other ways to read a heading of several rows.
    std::string unit;
    bool named = false; ///< By the file.
    CellKind kind = CellKind::Missing;
};

using ColumnIndex = std::optional<std::size_t>;
using ColumnList = std::vector<std::size_t>;

/// An upright table: which rows are its body, and what its columns hold.
struct Layout {
    Cells cells;
    std::optional<Separator> separator; ///< Empty unless the file is plain text.
    std::vector<Column> columns;
    std::vector<std::size_t> headingRows; ///< Rows of `cells`, as are the next two.
    std::vector<std::uint32_t> body;
    std::vector<std::uint32_t> sample; ///< A few hundred of the body, from all over.
    HeadingRows headingLines;
    std::size_t headedWidth = 0; ///< 0 without a heading.
    std::optional<int> titleYear;
    bool transposed = false;
    bool reshaped = false;
    Remarks remarks;

    /// Such as "Line 12".
    std::string placeOf(std::size_t row) const {
        const char* upright = separator ? "Line " : "Row ";
        return (transposed ? "Column " : upright) + std::to_string(cells.line(row));
    }

    std::vector<std::string> namesOf(const ColumnList& chosen) const;

    /// Whether most of a column is empty, as beside a note or a small table.
    bool isSparse(std::size_t column) const {
        return 2 * std::ranges::count_if(sample,
                                         [&](std::size_t row) { return cells.at(row, column).empty(); }) >
               std::ssize(sample);
    }

    /// Whether nine in ten of a column's sampled cells pass, leaving out empty ones.
    template <typename Test>
    bool mostly(std::size_t column, Test test) const {
        std::size_t filled = 0;
        std::size_t passed = 0;
        for (const std::size_t row : sample)
            if (const std::string_view cell = cells.at(row, column); !cell.empty()) {
                ++filled;
                passed += test(cell) ? 1 : 0;
            }
        return filled > 0 && 10 * passed >= 9 * filled;
    }
};

/// Completes a layout that has only its cells and separator.
void findLayout(Layout& layout, const ReadingPlan& plan, const Stage& stage);

/// Finds the heading among the rows above `firstData`, unless it is chosen, and names the columns by it.
void nameColumns(Layout& layout, std::size_t firstData, const std::optional<HeadingRows>& chosen);

/// By its name or an alias; else by one of those without its unit, or by the end of its path in JSON.
ColumnIndex columnNamed(const Layout& layout, const std::string& name);

/// The table with its times running down, if the file has them running across.
std::optional<Cells> transposeIfNeeded(const Cells& cells, std::size_t firstRow, std::size_t endRow);

/// One row for each value, if the file has a row for each day and a column for each time of day, or a row for
/// each year and a column for each month. Not if one of those columns is expected by name.
std::optional<Cells> unfoldIfNeeded(const Cells& cells, std::size_t firstRow, std::size_t endRow,
                                    const std::vector<std::string>& expected);

} // namespace mfg::tables
