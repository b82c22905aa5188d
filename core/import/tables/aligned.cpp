#include "core/import/tables/cells.h"

#include <algorithm>
#include <map>

namespace mfg::tables {
namespace {

/// Positions on a line, in characters; `end` is just past the last.
struct Extent {
    std::size_t begin = SIZE_MAX;
    std::size_t end = 0;
};

/// Finds where the cells of each row stand. Rows must be asked for in order.
class CellLocator {
public:
    CellLocator(std::string_view text, const Cells& cells) : rest_(text), cells_(cells) {}

    /// Empty if a cell is not on the line as it stands, as one with doubled quotes is not.
    std::vector<Extent> extentsIn(std::size_t row) {
        for (; line_ < cells_.line(row) && !rest_.empty(); ++line_) {
            rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size() - 1));
            rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : 1);
        }
        std::string_view line = rest_.substr(0, rest_.find_first_of("\r\n"));
        std::size_t position = 0;
        const auto pass = [&](std::size_t bytes) {
            for (const char c : line.substr(0, bytes))
                position += c == '\t' ? 8 - position % 8 : static_cast<std::size_t>((c & 0xC0) != 0x80);
            line.remove_prefix(bytes);
            return position;
        };
        std::vector<Extent> extents;
        for (std::size_t column = 0; column < cells_.width(row); ++column) {
            const std::size_t at = line.find(cells_.at(row, column));
            if (at == std::string_view::npos)
                return {};
            extents.push_back({pass(at), pass(cells_.at(row, column).size())});
        }
        return extents;
    }

private:
    std::string_view rest_;
    const Cells& cells_;
    std::size_t line_ = 1;
};

bool endsInNumber(const Cells& cells, std::size_t row) {
    const std::size_t width = cells.width(row);
    return width > 1 && (kindOf(cells.at(row, width - 1)) == CellKind::Number ||
                         kindOf(cells.at(row, width - 2)) == CellKind::Number);
}

/// The width of a row of data without blanks; 0 if no row has blanks.
std::size_t fullWidthOf(const Cells& cells) {
    std::map<std::size_t, std::size_t> rowsByWidth;
    for (std::size_t row = 0; row < cells.rows(); ++row)
        if (const auto known = rowsByWidth.find(cells.width(row));
            (known == rowsByWidth.end() || known->second < 1000) && endsInNumber(cells, row))
            ++rowsByWidth[cells.width(row)];
    if (rowsByWidth.size() < 2)
        return 0;
    std::erase_if(rowsByWidth, [&](const auto& entry) {
        return 20 * entry.second < std::min<std::size_t>(cells.rows(), 1000);
    });
    return rowsByWidth.empty() ? 0 : rowsByWidth.rbegin()->first;
}

/// The column under each cell; empty unless each has one to itself.
std::vector<std::size_t> columnsUnder(const std::vector<Extent>& cells, const std::vector<Extent>& columns) {
    std::vector<std::size_t> found;
    for (const Extent& cell : cells) {
        const auto column = std::ranges::upper_bound(columns, cell.begin, {}, &Extent::end);
        const auto index = static_cast<std::size_t>(column - columns.begin());
        if (column == columns.end() || column->begin >= cell.end || (!found.empty() && found.back() >= index))
            return {};
        found.push_back(index);
    }
    return found;
}

} // namespace

std::optional<Cells> alignByPosition(std::string_view text, const Cells& cells) {
    std::vector<Extent> columns(fullWidthOf(cells));
    CellLocator surveyor(text, cells);
    for (std::size_t row = 0; row < cells.rows(); ++row)
        if (cells.width(row) == columns.size() && endsInNumber(cells, row))
            for (std::size_t i = 0; const Extent& cell : surveyor.extentsIn(row)) {
                columns[i] = {std::min(columns[i].begin, cell.begin), std::max(columns[i].end, cell.end)};
                ++i;
            }
    const auto overlap = [](const Extent& left, const Extent& right) { return left.end >= right.begin; };
    if (columns.empty() || std::ranges::adjacent_find(columns, overlap) != columns.end())
        return std::nullopt;

    Cells aligned;
    bool moved = false;
    CellLocator locator(text, cells);
    for (std::size_t row = 0; row < cells.rows(); ++row) {
        std::vector<std::size_t> places;
        if (cells.width(row) < columns.size() && endsInNumber(cells, row))
            places = columnsUnder(locator.extentsIn(row), columns);
        std::size_t filled = 0;
        for (std::size_t column = 0; column < cells.width(row); ++column, ++filled) {
            for (; !places.empty() && filled < places[column]; ++filled)
                aligned.add("");
            aligned.add(cells.at(row, column));
        }
        moved = moved || filled > cells.width(row);
        aligned.endRow(cells.line(row));
    }
    return moved ? std::optional(std::move(aligned)) : std::nullopt;
}

} // namespace mfg::tables
