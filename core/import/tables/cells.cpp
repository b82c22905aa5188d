#include "core/import/tables/cells.h"

#include "core/import/tables/numbers.h"
#include "core/import/tables/periods.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <array>
#include <utility>

namespace mfg::tables {
namespace {

class CellSplitter {
public:
    CellSplitter(std::string_view text, Separator separator)
        : text_(text), separator_(separator), spaced_(isSpaced(separator)) {}

    Cells split(const Stage& stage) {
        for (std::size_t step = 0; at_ < text_.size(); ++step) {
            stage.tick(step, at_, text_.size());
            readRow();
        }
        return std::move(cells_);
    }

private:
    std::string_view text_;
    Separator separator_;
    bool spaced_;
    std::size_t at_ = 0;
    std::size_t line_ = 1;
    std::string unquoted_;
    Cells cells_;

    bool endsLine(std::size_t at) const {
        return at >= text_.size() || text_[at] == '\n' || text_[at] == '\r';
    }

    bool endsCell(std::size_t at) const {
        if (endsLine(at) || (spaced_ && text_[at] == '\t'))
            return true;
        if (separator_ == Separator::WideSpaces)
            return text_[at] == ' ' && (endsLine(at + 1) || text_[at + 1] == ' ');
        return text_[at] == static_cast<char>(separator_);
    }

    void skipSpaces() {
        while (at_ < text_.size() &&
               (text_[at_] == ' ' || (text_[at_] == '\t' && separator_ != Separator::Tab)))
            ++at_;
    }

    /// A quote that does not close at the end of a cell is ordinary text, so it cannot swallow the file.
    bool readQuoted() {
        constexpr std::size_t longest = 4000;
        const char quote = text_[at_];
        unquoted_.clear();
        std::size_t breaks = 0;
        std::size_t end = at_ + 1;
        for (;; ++end) {
            if (end >= text_.size() || end - at_ > longest || (quote == '\'' && endsLine(end)))
                return false;
            if (text_[end] == quote && (++end == text_.size() || text_[end] != quote))
                break;
            if (text_[end] == '\r' && text_.substr(end).starts_with("\r\n"))
                continue;
            breaks += endsLine(end) ? 1 : 0;
            unquoted_ += endsLine(end) ? ' ' : text_[end];
        }
        while (!endsCell(end) && text_[end] == ' ')
            ++end;
        if (!endsCell(end) && !(spaced_ && text_[end - 1] == ' '))
            return false;
        cells_.add(stripped(unquoted_));
        at_ = end;
        line_ += breaks;
        return true;
    }

    void readCell() {
        // Spreadsheets write ="…" to keep a cell as text.
        if (text_[at_] == '=' && text_.substr(at_).starts_with("=\""))
            ++at_;
        if ((text_[at_] == '"' || text_[at_] == '\'') && readQuoted())
            return;
        const std::size_t start = at_;
        while (!endsCell(at_))
            ++at_;
        const std::string_view cell = stripped(text_.substr(start, at_ - start));
        cells_.add(cell == "\x1A" ? "" : cell);
    }

    void readRow() {
        const std::size_t firstLine = line_;
        bool cellIsDue = false;
        for (skipSpaces(); !endsLine(at_); skipSpaces()) {
            readCell();
            cellIsDue = !spaced_ && !endsLine(at_);
            at_ += cellIsDue ? 1 : 0;
        }
        if (cellIsDue)
            cells_.add("");
        cells_.endRow(firstLine);
        const std::string_view ending = text_.substr(at_, 3);
        if (ending == "\r\r\n")
            ++at_;
        at_ += ending.starts_with("\r\n") || ending == "\r\r\n" ? 2 : 1;
        ++line_;
    }
};

struct SplitQuality {
    std::size_t readable = 0; ///< Characters that read as numbers or times, in rows that have a number.
    std::size_t rows = 0;
    std::size_t dividedRows = 0;
    std::size_t uncutCells = 0; ///< Text that ends in a separator and a number, as "UTC,5" does.
};

SplitQuality qualityOf(const Cells& cells) {
    SplitQuality quality;
    for (std::size_t row = 0; row < cells.rows(); ++row) {
        std::size_t readable = 0;
        bool hasNumber = false;
        for (std::size_t column = 0; column < cells.width(row); ++column) {
            const CellKind kind = kindOf(cells.at(row, column));
            hasNumber = hasNumber || kind == CellKind::Number;
            const std::size_t mark =
                kind == CellKind::Text ? cells.at(row, column).find_last_of(",;") : std::string_view::npos;
            quality.uncutCells +=
                mark != std::string_view::npos && readNumber(cells.at(row, column).substr(mark + 1)) ? 1 : 0;
            if (kind == CellKind::Number || kind == CellKind::Stamp)
                readable += cells.at(row, column).size() + (cells.at(row, column).ends_with(',') ? 0 : 1);
        }
        if (!hasNumber || isComment(cells.at(row, 0)))
            continue;
        quality.readable += readable;
        ++quality.rows;
        quality.dividedRows += cells.fields(row) > 1 ? 1 : 0;
    }
    return quality;
}

/// "1,5" is one number or two. It is two under two headings, or if the first ones count upwards as times do.
bool holdsSeveralColumns(const Cells& cells, bool trustHeadings) {
    std::size_t first = 0;
    while (first < cells.rows() && !readNumber(cells.at(first, 0)))
        ++first;
    if (first == cells.rows())
        return true;
    if (first > 0 && (trustHeadings || cells.width(first - 1) == 1))
        return cells.width(first - 1) > 1;
    std::optional<double> previous;
    for (std::size_t row = first; row < cells.rows(); ++row) {
        const auto number = readNumber(cells.at(row, 0));
        if (number && previous && *number <= *previous)
            return false;
        previous = number ? number : previous;
    }
    return true;
}

/// Whether the row above the first that ends in a number has as many cells as that one, and several.
bool headingFits(const Cells& cells) {
    for (std::size_t row = 0; row < cells.rows(); ++row)
        if (readNumber(cells.at(row, cells.width(row) - 1)))
            return row > 0 && cells.width(row) > 1 && cells.width(row - 1) == cells.width(row);
    return false;
}

std::optional<Separator> declaredSeparator(std::string_view text) {
    if (text.starts_with('"'))
        text.remove_prefix(1);
    if (text.size() > 4 && folded(text.substr(0, 4)) == "sep=" && text.find_first_of("\t;|,") == 4)
        return static_cast<Separator>(text[4]);
    return std::nullopt;
}

} // namespace

void Stage::tick(std::size_t step, std::size_t done, std::size_t total) const {
    if (step % 16384 != 0 || control == nullptr)
        return;
    throwIfStopped(control->stop);
    if (control->onProgress)
        control->onProgress(from + (to - from) * static_cast<double>(done) / static_cast<double>(total));
}

void Cells::add(std::string_view cell) {
    constexpr std::size_t mostBytes = std::size_t{1} << 30U;
    if (cell.empty()) {
        ++pendingEmptyCells_;
        return;
    }
    if (text_.size() + cell.size() + cellStarts_.size() + pendingEmptyCells_ > mostBytes)
        throw InputError("The table is too large once it is turned upright.");
    for (; pendingEmptyCells_ > 0; --pendingEmptyCells_)
        cellStarts_.push_back(static_cast<std::uint32_t>(text_.size()));
    text_ += cell;
    cellStarts_.push_back(static_cast<std::uint32_t>(text_.size()));
}

void Cells::endRow(std::size_t line) {
    const std::size_t blanks = std::exchange(pendingEmptyCells_, 0);
    if (cellStarts_.size() - 1 == rowStarts_.back())
        return;
    fields_.push_back(static_cast<std::uint32_t>(cellStarts_.size() - 1 - rowStarts_.back() + blanks));
    rowStarts_.push_back(static_cast<std::uint32_t>(cellStarts_.size() - 1));
    lines_.push_back(static_cast<std::uint32_t>(line));
}

Cells splitCells(std::string_view text, Separator separator, const Stage& stage) {
    return CellSplitter(text, separator).split(stage);
}

CellKind kindOf(std::string_view cell) {
    if (!hasDigit(cell))
        return meansMissing(cell) ? CellKind::Missing : CellKind::Text;
    if (readNumber(cell))
        return CellKind::Number;
    return readStamp(cell) || namesPeriod(cell) ? CellKind::Stamp : CellKind::Text;
}

Separator detectSeparator(std::string_view text) {
    if (const auto declared = declaredSeparator(text))
        return *declared;
    constexpr std::size_t sampleBytes = 48'000;
    std::string_view head = text.substr(0, 2 * sampleBytes);
    if (head.size() < text.size())
        head = head.substr(0, head.find_last_of("\r\n"));
    std::string sample(head);
    if (head.size() < text.size()) {
        // The start may be all preamble, empty values or one transposed row of times.
        sample += "\nmiddle";
        sample += text.substr(text.size() / 2, sampleBytes);
        sample += "\nend";
        sample += text.substr(text.size() - sampleBytes / 8);
    }
    constexpr std::array candidates = {Separator::Tab,   Separator::Semicolon,  Separator::Bar,
                                       Separator::Comma, Separator::WideSpaces, Separator::Spaces};
    std::array<SplitQuality, candidates.size()> qualities;
    std::size_t best = 0;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        qualities[i] = qualityOf(splitCells(sample, candidates[i]));
        if (candidates[i] == Separator::Spaces && 2 * qualities[i].uncutCells > qualities[i].rows)
            qualities[i] = {};
        best = std::max(best, qualities[i].readable);
    }
    const bool readsUndivided = 10 * qualities[0].readable >= 8 * best;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
        if (10 * qualities[i].readable < 7 * best || 2 * qualities[i].dividedRows <= qualities[i].rows)
            continue;
        // "Winter 2023,5" has more digits in one number than in two cells; only the heading tells.
        if (isSpaced(candidates[i]) && headingFits(splitCells(head, Separator::Comma)) &&
            !headingFits(splitCells(head, candidates[i])))
            return Separator::Comma;
        const bool occursInNumbers = candidates[i] == Separator::Comma || candidates[i] == Separator::Spaces;
        if (!occursInNumbers || !readsUndivided ||
            holdsSeveralColumns(splitCells(head, candidates[i]), candidates[i] == Separator::Comma))
            return candidates[i];
    }
    // A single column, perhaps with a separator at the end of each line.
    for (std::size_t i = 0; i < candidates.size(); ++i)
        if (10 * qualities[i].readable >= 8 * best)
            return candidates[i];
    return Separator::Tab;
}

} // namespace mfg::tables
