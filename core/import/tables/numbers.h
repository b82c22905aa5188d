#pragma once

#include "core/import/table_import.h"

namespace mfg::tables {

/// A finite number with `mark` as its decimal mark, or with either for Detect. Thousands may be grouped.
std::optional<double> readNumber(std::string_view cell, DecimalMark mark = DecimalMark::Detect);

/// A count of at most nine digits, such as an hour or a year.
std::optional<int> readCount(std::string_view cell);

/// Whether a number has a flag or a footnote after it, as "490 p" and "512*" do.
bool hasFootnote(std::string_view cell);

/// Whether a number ends in a letter for thousands or millions, as "1.25M" does.
bool hasMultiplier(std::string_view cell);

/// The unit or currency beside a number; empty if there is none.
std::string_view unitInCell(std::string_view cell);

/// The power of ten that turns one unit of power or energy into another, if it only takes that.
std::optional<int> exponentBetween(std::string_view from, std::string_view to);

/// As the decimal digits would give it: 951 and -3 make exactly 0.951.
double timesPowerOfTen(double number, int exponent);

/// Such as "MWh" for "mwh".
std::string spelledUnit(std::string_view unit);

/// What some cells show about their decimal mark.
struct MarkEvidence {
    std::size_t points = 0;
    std::size_t commas = 0;

    /// Returns whether the cell reads as two different numbers, as 1.234 does.
    bool add(std::string_view cell);
    DecimalMark verdict() const;
};

} // namespace mfg::tables
