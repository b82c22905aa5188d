#include "core/import/tables/layout.h"

#include "core/import/tables/words.h"

#include <QRegularExpression>

#include <algorithm>
#include <map>

namespace mfg::tables {
namespace {

constexpr std::size_t preambleRows = 200;

/// The column by which a row of data is known: its first time, or else its first number.
struct Anchor {
    CellKind kind = CellKind::Number;
    std::size_t column = 0;

    bool operator<(const Anchor& other) const {
        return std::pair(kind, column) < std::pair(other.kind, other.column);
    }
};

struct RowShape {
    std::optional<Anchor> anchor;
    std::size_t numbers = 0;
    std::size_t stamps = 0;
};

RowShape shapeOf(const Cells& cells, std::size_t row) {
    RowShape shape;
    if (isComment(cells.at(row, 0)))
        return shape;
    for (std::size_t column = 0; column < std::min<std::size_t>(cells.width(row), 200); ++column) {
        const CellKind kind = kindOf(cells.at(row, column));
        if (kind == CellKind::Stamp && shape.stamps++ == 0)
            shape.anchor = Anchor{kind, column};
        if (kind == CellKind::Number && shape.numbers++ == 0 && !shape.anchor)
            shape.anchor = Anchor{kind, column};
    }
    return shape;
}

/// Positions among `count`: the first hundred, then ever fewer, in uneven strides that miss no cycle's phase.
std::vector<std::size_t> spreadOver(std::size_t count) {
    std::vector<std::size_t> positions;
    for (std::size_t at = 0; at < count;
         at += at < 100 || count < 600 ? 1 : count / 500 + positions.size() % 3)
        positions.push_back(at);
    return positions;
}

Anchor commonAnchor(const Cells& cells, std::size_t top) {
    std::map<Anchor, std::size_t> weights;
    for (const std::size_t row : spreadOver(cells.rows() - top))
        if (const RowShape shape = shapeOf(cells, top + row); shape.anchor && shape.numbers > 0)
            weights[*shape.anchor] += (shape.numbers + 3 * shape.stamps) * (row < 100 ? 1 : 4);
    if (weights.empty())
        throw InputError("No table of numbers was found between lines " + std::to_string(cells.line(0)) +
                         " and " + std::to_string(cells.line(cells.rows() - 1)) +
                         ": the values are empty, missing or not numbers.");
    return std::ranges::max_element(weights, {}, [](const auto& entry) { return entry.second; })->first;
}

class LayoutFinder {
public:
    /// The data begins at row `top` or below.
    LayoutFinder(Layout& layout, std::size_t top)
        : layout_(layout), cells_(layout.cells), top_(top), anchor_(commonAnchor(cells_, top)) {}

    void find(const std::optional<HeadingRows>& heading, const Stage& stage) {
        const std::size_t first = firstDataRow(heading.has_value());
        collectBody(first, stage);
        if (layout_.body.empty())
            throw InputError("No table of numbers was found.");
        for (const std::size_t position : spreadOver(layout_.body.size()))
            layout_.sample.push_back(layout_.body[position]);
        nameColumns(layout_, first, heading);
        const std::size_t above = first - layout_.headingRows.size();
        const std::string skipped =
            "Skipped " + counted(above, "line") + " of titles, comments or units above the data.";
        if (above > 0 && (heading || layout_.reshaped))
            layout_.remarks.note(skipped);
        else if (above > 0)
            layout_.remarks.assume(ImportQuestion::Topic::Heading, skipped);
    }

private:
    Layout& layout_;
    const Cells& cells_;
    std::size_t top_;
    Anchor anchor_;

    bool isAnchored(std::size_t row) const {
        return !isComment(cells_.at(row, 0)) && kindOf(cells_.at(row, anchor_.column)) == anchor_.kind;
    }

    /// Lines such as "Latitude, 51.0" can look like data; then a wider heading follows them.
    std::size_t firstDataRow(bool headingIsChosen) const {
        std::size_t first = top_;
        while (!isAnchored(first))
            ++first;
        if (headingIsChosen)
            return first;
        std::size_t widest = 0;
        std::size_t numbers = 0;
        const std::size_t end = std::min(cells_.rows(), first + preambleRows);
        for (std::size_t row = first; row + 2 < end; ++row) {
            if (isAnchored(row)) {
                widest = std::max(widest, cells_.width(row));
                numbers += shapeOf(cells_, row).numbers;
                continue;
            }
            const bool heads = !shapeOf(cells_, row).anchor && isAnchored(row + 1) && isAnchored(row + 2) &&
                               !isComment(cells_.at(row, 0)) && cells_.width(row) > 1;
            if (heads && (numbers == 0 || (cells_.width(row) > widest && cells_.width(row + 1) > widest) ||
                          (first == 0 && anchor_.column > 0 &&
                           timeWordOf(cells_.at(row, anchor_.column)) != TimeWord::None)))
                return row + 1;
        }
        // Rows of data whose times are damaged are no headings.
        const std::size_t usual = shapeOf(cells_, first).numbers;
        while (first > 1 && usual > 2 && shapeOf(cells_, first - 1).numbers == usual &&
               timeWordOf(cells_.at(first - 1, anchor_.column)) == TimeWord::None)
            --first;
        return first;
    }

    /// A damaged row stays in the body, so that reading it gives an error with its line.
    bool belongsToBody(std::size_t row) const {
        if (isComment(cells_.at(row, 0)) && !(cells_.width(row) == 1 && cells_.at(row, 0) == "#N/A"))
            return false;
        const std::string_view cell = cells_.at(row, anchor_.column);
        if (cell.empty())
            return shapeOf(cells_, row).anchor.has_value();
        return isDigit(cell.front()) || kindOf(cell) != CellKind::Text;
    }

    void collectBody(std::size_t first, const Stage& stage) {
        std::size_t last = cells_.rows() - 1;
        while (!isAnchored(last) &&
               !(cells_.width(last) > 1 && cells_.at(last, anchor_.column).empty() &&
                 shapeOf(cells_, last).stamps > 0) &&
               !continuesDay(last))
            --last;
        std::size_t skipped = 0;
        std::size_t firstSkipped = 0;
        for (std::size_t row = first; row < cells_.rows(); ++row) {
            stage.tick(row, cells_.rows());
            if (row <= last && belongsToBody(row))
                layout_.body.push_back(static_cast<std::uint32_t>(row));
            else if (skipped++ == 0)
                firstSkipped = row;
        }
        if (skipped > 0)
            layout_.remarks.note(
                "Skipped " + counted(skipped, "line") + " of comments, totals or other text, from " +
                folded(layout_.placeOf(firstSkipped)) + ": " + cited(cells_.at(firstSkipped, 0)) + ".");
    }

    /// Where cells were merged, only the first row of a day has the date.
    bool continuesDay(std::size_t row) const {
        return anchor_.column == 0 && cells_.at(row, 0).empty() && shapeOf(cells_, row).numbers > 1;
    }
};

/// The rows in which a chosen heading lies, or else those in which one is looked for.
std::pair<std::size_t, std::size_t> rowsOfHeading(const Cells& cells,
                                                  const std::optional<HeadingRows>& heading) {
    if (!heading)
        return {0, std::min<std::size_t>(cells.rows(), 60)};
    std::size_t first = 0;
    while (first < cells.rows() && cells.line(first) < heading->first)
        ++first;
    std::size_t end = first;
    while (end < cells.rows() && cells.line(end) <= heading->last)
        ++end;
    if (heading->first > 0 && (first == end || end == cells.rows() || end - first > 12))
        throw ImportQuestion(
            ImportQuestion::Topic::Heading,
            "The heading cannot end on line " + std::to_string(heading->last) +
                ": it needs 1 to 12 lines that are not blank, with data below. The last line is " +
                std::to_string(cells.line(cells.rows() - 1)) + ".");
    return {first, end};
}

std::optional<int> yearInTitle(const Cells& cells) {
    static const QRegularExpression year(R"((?<![\d.,])(19|20)\d\d(?![\d,]))");
    for (std::size_t row = 0; row < std::min<std::size_t>(cells.rows(), 8); ++row)
        for (std::size_t column = 0; column < 3; ++column) {
            const std::string_view cell = cells.at(row, column).substr(0, 300);
            const auto match = year.match(QString::fromUtf8(cell.data(), std::ssize(cell)));
            if (match.hasMatch() && (kindOf(cell) != CellKind::Number || cells.width(row) == 1))
                return match.captured().toInt();
        }
    return std::nullopt;
}

} // namespace

void findLayout(Layout& layout, const ReadingPlan& plan, const Stage& stage) {
    if (layout.cells.rows() == 0)
        throw InputError("The table is empty.");
    layout.titleYear = yearInTitle(layout.cells);
    const auto [first, end] = rowsOfHeading(layout.cells, plan.heading);
    auto reshaped = unfoldIfNeeded(layout.cells, first, end, plan.names());
    if (reshaped) {
        layout.remarks.assume(ImportQuestion::Topic::Column,
                              "Each row was read as a day or a year, and each column as a part of it.");
    } else {
        reshaped = transposeIfNeeded(layout.cells, first, end);
        layout.transposed = reshaped.has_value();
    }
    layout.reshaped = reshaped.has_value();
    if (reshaped)
        layout.cells = std::move(*reshaped);
    const auto heading = layout.reshaped ? std::nullopt : plan.heading;
    LayoutFinder(layout, heading ? end : 0).find(heading, stage);
    if (!layout.reshaped && !layout.headingRows.empty())
        layout.headingLines = {layout.cells.line(layout.headingRows.front()),
                               layout.cells.line(layout.headingRows.back())};
}

} // namespace mfg::tables
