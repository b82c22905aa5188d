#include "core/import/tables/layout.h"
#include "core/import/tables/numbers.h"
#include "core/import/tables/words.h"
#include "core/scenario/limits.h"

#include <algorithm>
#include <map>
#include <set>

namespace mfg::tables {
namespace {

using Headings = std::vector<std::string_view>;

/// Such as "MW" in "Load [MW] - Germany", "Load, MW" or "load_mw".
std::string unitInHeading(std::string_view heading) {
    std::string_view bracketed;
    for (std::size_t open = heading.find_first_of("(["); open != std::string_view::npos;
         open = heading.find_first_of("([", open + 1)) {
        const std::string_view inside =
            heading.substr(open + 1, heading.find_first_of(")]", open) - open - 1);
        if (isUnit(inside))
            return std::string(stripped(inside));
        bracketed = heading[open] == '[' && inside.size() < 12 ? inside : bracketed;
    }
    std::string unit(bracketed);
    for (std::size_t end = heading.size(); bracketed.empty() && end > 0;) {
        const std::size_t mark = heading.find_last_of(" _,", end - 1);
        const std::string_view word = heading.substr(mark + 1, end - mark - 1);
        if (mark == std::string_view::npos || word.size() < 2 || word == "in" ||
            word.find_first_of("([") == 0 || !isUnit(word))
            break;
        unit.insert(0, spelledUnit(word) + (unit.empty() ? "" : "/"));
        end = mark;
    }
    return unit;
}

class ColumnNamer {
public:
    explicit ColumnNamer(Layout& layout) : layout_(layout), cells_(layout.cells), columns_(layout.columns) {
        for (const std::size_t row : layout.sample)
            widths_.push_back(cells_.width(row));
        std::ranges::sort(widths_);
    }

    void name(std::size_t firstData, const std::optional<HeadingRows>& chosen) {
        std::vector<std::size_t> rows;
        for (std::size_t row = 0; chosen && row < firstData; ++row)
            if (cells_.line(row) >= chosen->first && cells_.line(row) <= chosen->last)
                rows.push_back(row);
        if (const auto best = chosen ? std::nullopt : bestRowAbove(firstData))
            rows = {*best};
        const bool headed = !rows.empty();
        const std::size_t main = headed ? rows.back() : 0;
        const Headings own = headed ? alignedWithData(headingsIn(main)) : Headings{};
        addColumns(own.size());
        const bool joinAlways = rows.size() > 1;
        if (headed && !joinAlways)
            rows = rowsAround(main, firstData);
        const std::vector<std::string> plain = distinctNames({own.begin(), own.end()});
        const std::vector<std::string> joined = joinedNames(rows, own);
        const bool join = joinAlways || (rows.size() > 1 && clearNames(joined) > clearNames(own));
        const std::vector<std::string> full = distinctNames(joined);
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            columns_[i].named = join ? !joined[i].empty() : i < own.size() && !own[i].empty();
            columns_[i].name = join ? full[i] : plain[i];
            columns_[i].aliases = {join ? plain[i] : full[i]};
            columns_[i].unit = unitInHeading(columns_[i].name);
            layout_.headedWidth = columns_[i].named ? i + 1 : layout_.headedWidth;
        }
        if (!headed)
            return;
        addLabels(rows.front(), firstData);
        layout_.headingRows = join ? rows : std::vector{main};
        if (join && !chosen)
            layout_.remarks.assume(ImportQuestion::Topic::Heading,
                                   "A heading of " + counted(rows.size(), "row") +
                                       " was joined into names such as " + cited(columns_.back().name) + ".");
    }

private:
    Layout& layout_;
    const Cells& cells_;
    std::vector<Column>& columns_;
    std::vector<std::size_t> widths_;

    std::size_t usualWidth() const { return widths_[widths_.size() / 2]; }

    Headings headingsIn(std::size_t row) const {
        Headings headings;
        for (std::size_t column = 0;
             column < std::min<std::size_t>(cells_.width(row), limits::importColumns + 1); ++column)
            headings.push_back(cells_.at(row, column));
        if (headings.size() > 1 && isComment(headings.front())) {
            std::string_view& lead = headings.front();
            lead = stripped(lead.substr(std::min(lead.find_first_not_of("#/%"), lead.size())));
            if (lead.empty() && layout_.separator == Separator::Spaces)
                headings.erase(headings.begin());
        }
        return headings;
    }

    static std::size_t scoreOf(const Headings& headings, std::size_t width) {
        const auto isWordy = [](char c) { return isLetter(c) || static_cast<unsigned char>(c) >= 0x80; };
        std::set<std::string_view> names;
        bool namesTime = false;
        for (std::size_t column = 0; column < std::min(headings.size(), width); ++column) {
            if (std::ranges::any_of(headings[column], isWordy) && !isUnit(headings[column]))
                names.insert(headings[column]);
            namesTime = namesTime || timeWordOf(headings[column]) != TimeWord::None;
        }
        return 1 + 2 * names.size() + (namesTime ? 1 : 0);
    }

    /// Of the rows just above the data, the one with most names; units and titles have fewer.
    std::optional<std::size_t> bestRowAbove(std::size_t first) const {
        const std::size_t width = widths_[widths_.size() * 3 / 4];
        std::optional<std::size_t> best;
        std::size_t bestScore = 0;
        for (std::size_t row = first; row-- > 0 && first - row <= 12;) {
            const Headings headings = headingsIn(row);
            const bool overRowNames = row + 1 == first && headings.size() + 1 == width && hasRowNumbers();
            if ((headings.size() == 1 && ((width > 1 && !overRowNames) || isComment(headings[0]))) ||
                (width > 2 && 2 * headings.size() <= width && timeWordOf(headings[0]) == TimeWord::None) ||
                (row + 1 < first && width == 1 && best && bestScore > 1) || headings[0].starts_with("sep="))
                continue;
            // Of a transposed table's columns of labels, the first usually has the names and the others
            // codes.
            if (const std::size_t score = scoreOf(headings, width);
                score > bestScore || (score == bestScore && layout_.transposed)) {
                best = row;
                bestScore = score;
            }
        }
        return best;
    }

    CellKind kindOfColumn(std::size_t column) const {
        std::map<CellKind, std::size_t> counts;
        for (const std::size_t row : layout_.sample)
            ++counts[kindOf(cells_.at(row, column))];
        const std::size_t numbers = counts[CellKind::Number];
        const std::size_t stamps = counts[CellKind::Stamp];
        const std::size_t texts = counts[CellKind::Text];
        if (stamps > numbers && stamps >= texts)
            return CellKind::Stamp;
        if (numbers > 0 && 2 * numbers >= texts)
            return CellKind::Number;
        return texts > 0 ? CellKind::Text : CellKind::Missing;
    }

    void addColumns(std::size_t headed) {
        const std::size_t width = std::max(widths_.back(), headed);
        if (width > limits::importColumns)
            throw InputError("The table has more than " + counted(limits::importColumns, "column") +
                             ", the limit.");
        columns_.resize(width);
        for (std::size_t column = 0; column < width; ++column)
            columns_[column].kind = kindOfColumn(column);
    }

    bool rises(std::size_t column) const {
        double previous = -1e300;
        return layout_.mostly(column, [&](std::string_view cell) {
            const double number = readNumber(cell).value_or(previous);
            return number > std::exchange(previous, number);
        });
    }

    /// Between commas, "1,5" may as well be one number.
    bool hasRowNumbers() const {
        const auto showsPoint = [&](std::size_t row) {
            return (std::string(cells_.at(row, 1)) += cells_.at(row, usualWidth() - 1)).find('.') !=
                   std::string::npos;
        };
        return cells_.at(layout_.body.front(), 0) == "1" && layout_.mostly(0, readCount) && rises(0) &&
               (layout_.separator != Separator::Comma || rises(1) ||
                std::ranges::any_of(layout_.sample, showsPoint));
    }

    /// R writes no heading above its row names, so its heading is one cell short.
    bool lacksFirstHeading(const Headings& headings) const {
        if (headings.empty() || headings.size() + 1 != usualWidth() || headings.front().empty())
            return false;
        const CellKind first = kindOfColumn(0);
        const bool endsInNumbers = kindOfColumn(headings.size()) == CellKind::Number;
        if (timeWordOf(headings.front()) != TimeWord::None)
            return first != CellKind::Stamp &&
                   (kindOfColumn(1) == CellKind::Stamp || (rises(1) && hasRowNumbers()) ||
                    (first == CellKind::Text && kindOfColumn(1) == CellKind::Number));
        return endsInNumbers &&
               (hasRowNumbers() || (first != CellKind::Number && layout_.separator != Separator::Comma));
    }

    Headings alignedWithData(Headings headings) {
        // Spaces split a date from its time, under one heading.
        if (layout_.separator == Separator::Spaces)
            for (std::size_t i = 1; i <= headings.size() && headings.size() < usualWidth(); ++i)
                if (kindOfColumn(i - 1) == CellKind::Stamp && kindOfColumn(i) == CellKind::Stamp)
                    headings.insert(headings.begin() + static_cast<std::ptrdiff_t>(i), "");
        if (layout_.separator && lacksFirstHeading(headings)) {
            headings.insert(headings.begin(), "");
            layout_.remarks.note(
                "The heading is one cell short, so the first column was taken as row names.");
        }
        return headings;
    }

    bool holdsUnits(std::size_t row) const {
        const Headings cells = headingsIn(row);
        return cells.size() > 1 && std::all_of(cells.begin() + 1, cells.end(), [](std::string_view cell) {
                   return cell.empty() || isUnit(cell);
               });
    }

    /// The rows next to the main one that may hold other parts of the names.
    std::vector<std::size_t> rowsAround(std::size_t main, std::size_t firstData) const {
        const auto hasLabels = [&](std::size_t row) {
            return cells_.width(row) > 1 && cells_.width(row) <= columns_.size() &&
                   !isComment(cells_.at(row, 0));
        };
        std::size_t top = main;
        while (top > 0 && main - top < 3 && hasLabels(top - 1) &&
               cells_.line(top - 1) + 1 == cells_.line(top))
            --top;
        std::vector<std::size_t> rows;
        for (std::size_t row = top; row < std::min(firstData, main + 4); ++row)
            if (row == main || (hasLabels(row) && !holdsUnits(row)))
                rows.push_back(row);
        return rows;
    }

    /// A merged cell has its text only in its first column. A time keeps its plain name.
    std::vector<std::string> joinedNames(const std::vector<std::size_t>& rows, const Headings& own) const {
        std::vector<std::string> names(columns_.size());
        for (const std::size_t row : rows) {
            std::string_view merged;
            for (std::size_t i = 0; i < names.size(); ++i) {
                const std::string_view cell = cells_.at(row, i);
                const bool continues =
                    cell.empty() && row != rows.back() && !cells_.at(rows.back(), i).empty();
                merged = continues ? merged : cell;
                if (!merged.empty() && names[i] != merged)
                    names[i].append(names[i].empty() ? "" : " ").append(merged);
                if (timeWordOf(cell) != TimeWord::None)
                    merged = {};
            }
        }
        for (std::size_t i = 0; i < own.size(); ++i)
            if (timeWordOf(own[i]) != TimeWord::None)
                names[i] = own[i];
        return names;
    }

    /// How many columns of numbers the names tell apart.
    template <typename Names>
    std::size_t clearNames(const Names& names) const {
        std::set<std::string_view> distinct;
        for (std::size_t i = 0; i < names.size(); ++i)
            if (columns_[i].kind == CellKind::Number && !names[i].empty())
                distinct.insert(names[i]);
        return distinct.size();
    }

    std::vector<std::string> distinctNames(std::vector<std::string> names) const {
        names.resize(columns_.size());
        std::map<std::string, int> uses;
        for (std::size_t i = 0; i < names.size(); ++i) {
            if (names[i].empty())
                names[i] = "Column " + std::to_string(i + 1);
            if (const int use = ++uses[folded(names[i])]; use > 1)
                names[i] += " (" + std::to_string(use) + ")";
        }
        return names;
    }

    /// Whatever else stands above a column is its unit or another name for it.
    void addLabels(std::size_t top, std::size_t firstData) {
        for (std::size_t row = top; row < std::min(firstData, top + 12); ++row)
            for (std::size_t i = 1; i < std::min(columns_.size(), cells_.width(row)); ++i) {
                const std::string_view cell = cells_.at(row, i);
                if (!isUnit(cell)) {
                    columns_[i].aliases.emplace_back(cell);
                } else if (columns_[i].unit.empty()) {
                    columns_[i].unit = cell;
                    std::erase_if(columns_[i].unit,
                                  [](char c) { return c == '[' || c == ']' || c == '(' || c == ')'; });
                }
            }
    }
};

} // namespace

void nameColumns(Layout& layout, std::size_t firstData, const std::optional<HeadingRows>& chosen) {
    ColumnNamer(layout).name(firstData, chosen);
}

} // namespace mfg::tables
