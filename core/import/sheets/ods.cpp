#include "core/import/sheets/number_formats.h"
#include "core/import/sheets/workbook.h"
#include "core/import/sheets/zip_archive.h"

#include <QRegularExpression>

#include <cmath>

namespace mfg::tables {
namespace {

std::size_t repeatsIn(const XmlPart& xml, QStringView attribute) {
    return std::max(1U, xml.attribute(attribute).toUInt());
}

/// From a duration such as "PT13H30M00S", whose minutes LibreOffice may write as "0-1". The text that is
/// shown tells whether its hours begin again at midnight.
std::string cellOfDuration(const QString& duration, const QString& shown) {
    static const QRegularExpression form(R"(^P(?:(\d+)D)?T(?:(\d+)H)?(?:0?(-?\d+)M)?(?:([\d.]+)S)?$)");
    const QRegularExpressionMatch parts = form.match(duration);
    double seconds = 0;
    for (int part = 1; const double length : {86'400, 3600, 60, 1})
        seconds += length * parts.captured(part++).toDouble();
    const bool elapsed = shown.isEmpty() || shown.section(':', 0, 0).toDouble() == std::floor(seconds / 3600);
    return parts.hasMatch() ? NumberFormats().cellOf(seconds / 86'400, elapsed ? NumberFormats::Shown::Elapsed
                                                                               : NumberFormats::Shown::Clock)
                            : cellOfText(duration);
}

std::string readOdsCell(XmlPart& xml) {
    const QString value = xml.attribute(u"value");
    const QString date = xml.attribute(u"date-value");
    const QString duration = xml.attribute(u"time-value");
    const bool formula = !xml.attribute(u"formula").isEmpty();
    const bool typed = !xml.attribute(u"value-type").isEmpty();
    QString text;
    while (xml.next() && !xml.closes(u"table-cell") && !xml.closes(u"covered-table-cell")) {
        if (xml.opens(u"annotation") || xml.opens(u"frame"))
            xml.skipElement();
        else if (xml.opens(u"p") || xml.opens(u"s") || xml.opens(u"tab") || xml.opens(u"line-break"))
            text += ' ';
        text += xml.text();
    }
    if (!date.isEmpty())
        return cellOfText(date);
    if (!duration.isEmpty())
        return cellOfDuration(duration, text.trimmed());
    bool isNumber = false;
    const double number = value.toDouble(&isNumber);
    // A formula that failed is saved as 0, with the error as its text.
    if (formula && number == 0 && (text.trimmed().startsWith('#') || text.contains("Err:")))
        return "#N/A";
    if (formula && !typed && text.isEmpty())
        return std::string(uncalculatedCell);
    return isNumber ? cellOfNumber(number) : cellOfText(text);
}

/// Without the blanks at its end, which are written as one cell repeated to the edge of the sheet.
std::vector<std::string> readOdsRow(XmlPart& xml, std::size_t line, std::size_t copies,
                                    std::vector<MergedRange>& merged, CellBudget& budget) {
    std::vector<std::string> row;
    std::size_t blanks = 0;
    while (xml.next() && !xml.closes(u"table-row")) {
        if (!xml.opens(u"table-cell") && !xml.opens(u"covered-table-cell"))
            continue;
        const std::size_t repeats = repeatsIn(xml, u"number-columns-repeated");
        const std::size_t down = repeatsIn(xml, u"number-rows-spanned");
        const std::size_t across = repeatsIn(xml, u"number-columns-spanned");
        if (const std::size_t column = row.size() + blanks; down > 1 || across > 1)
            merged.push_back({line, line + down - 1, column, column + across - 1});
        const std::string cell = readOdsCell(xml);
        if (cell.empty()) {
            blanks += repeats;
            continue;
        }
        if (row.size() + blanks + repeats > 16'384)
            throw InputError("A row of the workbook has more than 16,384 cells, the limit for a sheet.");
        budget.spend(blanks + repeats, repeats * cell.size(), copies);
        row.resize(row.size() + std::exchange(blanks, 0));
        row.insert(row.end(), repeats, cell);
    }
    return row;
}

} // namespace

Workbook openOds(const ZipArchive& archive, const Stage& stage) {
    Workbook workbook;
    const auto sheets = std::make_shared<std::vector<Cells>>();
    CellBudget budget;
    std::vector<MergedRange> merged;
    QString style;
    QStringList hidingStyles;
    std::size_t line = 0;
    for (XmlPart xml(archive, "content.xml", stage); xml.next();) {
        if (xml.opens(u"style")) {
            style = xml.attribute(u"name");
        } else if (xml.opens(u"table-properties") && xml.attribute(u"display") == "false") {
            hidingStyles << style;
        } else if (xml.closes(u"table") && !sheets->empty()) {
            sheets->back() = withRangesFilled(std::move(sheets->back()), std::exchange(merged, {}), budget);
        } else if (xml.opens(u"table")) {
            if (hidingStyles.contains(xml.attribute(u"style-name")))
                workbook.hidden.insert(sheets->size());
            budget.spend(1000, 0); // Even an empty sheet takes memory.
            workbook.sheets.push_back(cellOfText(xml.attribute(u"name")));
            sheets->emplace_back();
            line = 0;
        } else if (xml.opens(u"table-row") && !sheets->empty()) {
            const std::size_t copies = repeatsIn(xml, u"number-rows-repeated");
            const std::vector<std::string> row = readOdsRow(xml, line + 1, copies, merged, budget);
            for (std::size_t copy = 1; copy <= copies && !row.empty(); ++copy) {
                for (const std::string& cell : row)
                    sheets->back().add(cell);
                sheets->back().endRow(line + copy);
            }
            line += copies;
        }
    }
    workbook.cellsOf = [sheets](std::size_t sheet, const Stage&) { return sheets->at(sheet); };
    return workbook;
}

} // namespace mfg::tables
