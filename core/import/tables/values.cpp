#include "core/import/tables/numbers.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

namespace mfg::tables {
namespace {

/// A separator inside a value that has no quotes shifts the cells after it.
void refuseShiftedCells(const Layout& layout, std::size_t row) {
    const std::size_t width = layout.cells.width(row);
    if (layout.separator && layout.headedWidth > 0 && width > layout.headedWidth &&
        kindOf(layout.cells.at(row, width - 1)) == CellKind::Number)
        throw InputError(layout.placeOf(row) + " has " + counted(width, "cell") + " under " +
                         counted(layout.headedWidth, "heading") + ". Values that contain " +
                         nameOf(*layout.separator) + " need quotes.");
}

std::size_t usualFieldsOf(const Layout& layout) {
    std::vector<std::size_t> fields;
    for (const std::size_t row : layout.sample)
        fields.push_back(layout.cells.fields(row));
    std::ranges::sort(fields);
    return std::min(fields[fields.size() / 2], layout.columns.size());
}

/// Whether a value is much more like the next column of a whole row than like its own.
bool belongsToNextColumn(const Layout& layout, std::size_t column, DecimalMark mark, double value,
                         std::size_t whole) {
    const auto own = readNumber(layout.cells.at(whole, column), mark);
    const auto next = readNumber(layout.cells.at(whole, column + 1), mark);
    return own && next && 2 * std::abs(value - *next) < std::abs(value - *own);
}

/// A row with a cell too few does not say which one it lacks.
void checkShortRows(const Layout& layout, std::size_t column, DecimalMark mark, Samples& samples) {
    const std::size_t usual = usualFieldsOf(layout);
    const auto isWhole = [&](const Sample& sample) { return layout.cells.fields(sample.row) >= usual; };
    const auto firstWhole = std::ranges::find_if(samples.all, isWhole);
    if (!layout.separator || firstWhole == samples.all.end())
        return;
    std::size_t whole = firstWhole->row;
    std::vector<std::size_t> kept;
    std::vector<std::size_t> slipped;
    for (Sample& sample : samples.all) {
        if (isWhole(sample))
            whole = sample.row;
        else if (!std::isnan(sample.value))
            (belongsToNextColumn(layout, column, mark, sample.value, whole) ? slipped : kept)
                .push_back(sample.row);
    }
    if (!slipped.empty() &&
        samples.remarks.repair(
            Repair::ShortRows,
            "Skipped " + counted(slipped.size(), "row") +
                " with too few cells, where the next column's value has slipped into this one, from " +
                folded(layout.placeOf(slipped.front())) + "."))
        std::erase_if(samples.all,
                      [&](const Sample& sample) { return std::ranges::binary_search(slipped, sample.row); });
    if (!kept.empty())
        samples.remarks.note("Found " + counted(kept.size(), "row") + " with too few cells, from " +
                             folded(layout.placeOf(kept.front())) +
                             "; the last cells were taken to be the missing ones.");
}

/// The column that gives each row's unit, if the values have one beside them.
ColumnIndex unitColumnOf(const Layout& layout, std::size_t column) {
    for (std::size_t other = 0; other < layout.columns.size(); ++other) {
        // Among several columns of numbers, a column of units belongs to the one beside it.
        const bool near =
            other == column + 1 ||
            (hasWordAmong(layout.columns[other].name, " unit units uom einheit unité unidad ") &&
             (hasWordAmong(layout.columns[column].name, " value wert valeur valor ") ||
              (other + 1 == column && (other == 0 || layout.columns[other - 1].kind != CellKind::Number))));
        if (near && layout.columns[other].kind == CellKind::Text && layout.mostly(other, isUnit))
            return other;
    }
    return std::nullopt;
}

/// Brings values that name different units to the heading's, or else to the commonest.
class UnitConverter {
public:
    UnitConverter(const Layout& layout, std::size_t column)
        : layout_(layout), column_(column), units_(unitColumnOf(layout, column)) {}

    std::string convert(Samples& samples) const {
        std::map<std::string_view, std::size_t> uses;
        for (const Sample& sample : samples.all)
            if (const std::string_view unit = unitAt(sample); !unit.empty())
                ++uses[unit];
        const std::string& headed = layout_.columns[column_].unit;
        if (uses.empty())
            return headed;
        const std::string_view commonest =
            std::ranges::max_element(uses, {}, [](const auto& use) { return use.second; })->first;
        if (uses.size() == 1 && !exponentBetween(commonest, headed))
            return spelledUnit(commonest);
        if (samples.remarks.forbidden.contains(Repair::Units))
            return uses.size() == 1 ? spelledUnit(commonest) : "";
        const std::string_view target = exponentBetween(commonest, headed) ? headed : commonest;
        std::size_t converted = 0;
        for (Sample& sample : samples.all) {
            const std::string_view unit = unitAt(sample).empty() ? headed : unitAt(sample);
            if (std::isnan(sample.value) || unit == target || sample.value == 0)
                continue;
            const auto exponent = exponentBetween(unit, target);
            if (!exponent)
                throw InputError(layout_.placeOf(sample.row) + ": " +
                                 cited(layout_.cells.at(sample.row, column_)) + " in " +
                                 cited(layout_.columns[column_].name) + " has " +
                                 (unit.empty() ? "no unit" : "the unit " + cited(unit)) +
                                 ", but other rows have " + cited(target) + ". A series needs one unit.");
            sample.value = timesPowerOfTen(sample.value, *exponent);
            converted += *exponent != 0 ? 1 : 0;
        }
        if (converted > 0)
            samples.remarks.repair(Repair::Units, "The unit changes from row to row, as from kW to MW; " +
                                                      counted(converted, "value") +
                                                      " had to be converted to " + spelledUnit(target) + ".");
        return spelledUnit(target);
    }

private:
    const Layout& layout_;
    std::size_t column_;
    ColumnIndex units_;

    std::string_view unitAt(const Sample& sample) const {
        if (std::isnan(sample.value))
            return {};
        return units_ ? layout_.cells.at(sample.row, *units_)
                      : unitInCell(layout_.cells.at(sample.row, column_));
    }
};

} // namespace

DecimalMark decimalMarkOf(const Layout& layout, std::size_t column, DecimalMark chosen, Remarks& remarks) {
    if (chosen != DecimalMark::Detect)
        return chosen;
    MarkEvidence evidence;
    std::optional<std::size_t> doubtful;
    for (const std::size_t row : layout.body) {
        if (evidence.add(layout.cells.at(row, column)) && !doubtful)
            doubtful = row;
        if (evidence.points + evidence.commas > 100)
            break;
    }
    if (evidence.verdict() != DecimalMark::Detect || !doubtful)
        return evidence.commas > evidence.points ? DecimalMark::Comma : DecimalMark::Point;
    for (std::size_t other = 0; other < layout.columns.size(); ++other)
        if (layout.columns[other].kind == CellKind::Number)
            for (const std::size_t row : layout.sample)
                evidence.add(layout.cells.at(row, other));
    const std::string_view cell = layout.cells.at(*doubtful, column);
    if ((evidence.points == 0) != (evidence.commas == 0)) {
        remarks.assume(ImportQuestion::Topic::DecimalMark,
                       cited(cell) + " was read as " +
                           formatNumber(readNumber(cell, evidence.verdict()).value_or(0)) +
                           ", going by the other columns.");
        return evidence.verdict();
    }
    if (layout.separator == Separator::Comma && cell.find(',') == std::string_view::npos)
        return DecimalMark::Point;
    throw ImportQuestion(ImportQuestion::Topic::DecimalMark,
                         layout.placeOf(*doubtful) + ": the number " + cited(cell) +
                             " is ambiguous: nothing in the table shows whether it has a decimal mark or a "
                             "thousands separator.");
}

std::string readValues(const Layout& layout, std::size_t column, DecimalMark mark, Samples& samples,
                       const Stage& stage) {
    std::string_view abbreviated;
    std::string_view flagged;
    for (std::size_t i = 0; i < samples.all.size(); ++i) {
        stage.tick(i, samples.all.size());
        const std::string_view cell = layout.cells.at(samples.all[i].row, column);
        const auto number = readNumber(cell, mark);
        samples.all[i].value = number.value_or(std::numeric_limits<double>::quiet_NaN());
        if (number && abbreviated.empty() && hasMultiplier(cell))
            abbreviated = cell;
        if (number && flagged.empty() && hasFootnote(cell))
            flagged = cell;
    }
    if (!flagged.empty())
        samples.remarks.note("Flags and footnotes after a number were left out, as in " + cited(flagged) +
                             ".");
    if (!abbreviated.empty())
        samples.remarks.note("Letters after a number multiply it: " + cited(abbreviated) + " was read as " +
                             formatNumber(readNumber(abbreviated, mark).value_or(0)) + ".");
    return UnitConverter(layout, column).convert(samples);
}

void checkValues(const Layout& layout, std::size_t column, DecimalMark mark, Samples& samples) {
    std::size_t missing = 0;
    std::size_t firstMissing = 0;
    std::size_t suspect = 0;
    for (const Sample& sample : samples.all) {
        refuseShiftedCells(layout, sample.row);
        suspect += sample.value == -999 || sample.value == -9999 || sample.value == -99999 ? 1 : 0;
        if (std::isfinite(sample.value))
            continue;
        const std::string_view cell = layout.cells.at(sample.row, column);
        if (hasDigit(cell) && !cell.starts_with('#')) {
            const std::string hint =
                mark == DecimalMark::Comma ? " with a decimal comma." : " with a decimal point.";
            throw InputError(layout.placeOf(sample.row) + ": " + cited(cell) + " in " +
                             cited(layout.columns[column].name) + " is not a number" +
                             (readNumber(cell) ? hint : "."));
        }
        firstMissing = missing++ == 0 ? sample.row : firstMissing;
    }
    if (missing > 0) {
        const std::string_view cell = layout.cells.at(firstMissing, column);
        samples.remarks.note("Skipped " + counted(missing, "row") + " with a missing value, from " +
                             folded(layout.placeOf(firstMissing)) + (cell.empty() ? "" : ": " + cited(cell)) +
                             ".");
    }
    if (suspect > 0)
        samples.remarks.note("Kept " + counted(suspect, "value") +
                             " such as -999, which may stand for missing data.");
    checkShortRows(layout, column, mark, samples);
}

} // namespace mfg::tables
