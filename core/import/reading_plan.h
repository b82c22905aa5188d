#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace mfg {

enum class DateOrder { Detect, DayFirst, MonthFirst, YearFirst };
enum class DecimalMark { Detect, Point, Comma };
enum class Separator : char {
    Tab = '\t',
    Semicolon = ';',
    Bar = '|',
    Comma = ',',
    WideSpaces = 'W', ///< Two or more.
    Spaces = ' '
};

/// Lines of a file or rows of a sheet, counted from 1. Zeros mean that there is no heading.
struct HeadingRows {
    std::size_t first = 0;
    std::size_t last = 0;

    bool operator==(const HeadingRows&) const = default;
};

struct RowFilter {
    std::string column;
    std::string value;
};

/// A way in which the series may come to differ from what the cells say.
enum class Repair { Totals, ClockChange, TypicalYear, Rollover, Units, ShortRows, Reversal };
inline constexpr std::array<std::string_view, 7> repairNames{
    "totals", "clock-change", "typical-year", "rollover", "units", "short-rows", "reversal"};

/// How a file becomes a series. The user fills in what they know; reading fills in the rest, and that whole
/// plan gives the same series again. Names match without regard to letter case and stray spaces.
struct ReadingPlan {
    std::string column = {};
    std::optional<RowFilter> where = {};
    DateOrder dateOrder = DateOrder::Detect;
    DecimalMark decimalMark = DecimalMark::Detect;
    std::set<Repair> forbidden = {};

    std::string encoding = {};
    std::optional<Separator> separator = {}; ///< Any other ASCII punctuation may be cast to one.
    std::string sheet = {};                  ///< A name or a number. In JSON, the path of a table.
    std::optional<HeadingRows> heading = {};
    std::optional<std::vector<std::string>> time = {}; ///< Columns. With none, the rows are numbered.

    bool cutsAlike(const ReadingPlan& other) const {
        return encoding == other.encoding && separator == other.separator && sheet == other.sheet &&
               heading == other.heading && time == other.time;
    }
    /// Of several encodings, sheets or shapes, one that has these wins.
    std::vector<std::string> names() const {
        std::vector<std::string> all = time.value_or(std::vector<std::string>{});
        if (where)
            all.insert(all.begin(), {where->column, where->value});
        if (!column.empty())
            all.insert(all.begin(), column);
        return all;
    }
};

} // namespace mfg
