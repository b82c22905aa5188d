#include "core/import/sheets/workbook.h"
#include "core/import/sheets/zip_archive.h"

#include <QRegularExpression>

namespace mfg::tables {
namespace {

std::size_t repeatsIn(const XmlPart& xml, QStringView attribute) {
    return std::max(1U, xml.attribute(attribute).toUInt());
}

/// From a duration such as "PT13H30M00S".
QString clockOfDuration(const QString& duration) {
    static const QRegularExpression form(R"(^P(?:(\d+)D)?T(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?$)");
    const QRegularExpressionMatch parts = form.match(duration);
    double seconds = 0;
    for (int part = 1; const double length : {86'400, 3600, 60, 1})
        seconds += length * parts.captured(part++).toDouble();
    if (!parts.hasMatch() || !(seconds < 1e9))
        return duration;
    const int whole = qRound(seconds);
    return QString::asprintf("%02d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
}

std::string readOdsCell(XmlPart& xml) {
    const QString value = xml.attribute(u"value");
    const QString date = xml.attribute(u"date-value");
    const QString duration = xml.attribute(u"time-value");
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
        return cellOfText(clockOfDuration(duration));
    bool isNumber = false;
    const double number = value.toDouble(&isNumber);
    // A formula that failed is saved as 0, with the error as its text.
    const bool failed = number == 0 && (text.contains('#') || text.contains("Err:"));
    if (failed)
        return "#N/A";
    return isNumber ? cellOfNumber(number) : cellOfText(text);
}

/// Without the blanks at its end, which are written as one cell repeated to the edge of the sheet.
std::vector<std::string> readOdsRow(XmlPart& xml, std::size_t copies, CellBudget& budget) {
    std::vector<std::string> row;
    std::size_t blanks = 0;
    while (xml.next() && !xml.closes(u"table-row")) {
        if (!xml.opens(u"table-cell") && !xml.opens(u"covered-table-cell"))
            continue;
        const std::size_t repeats = repeatsIn(xml, u"number-columns-repeated");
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
    std::size_t line = 0;
    for (XmlPart xml(archive, "content.xml", stage); xml.next();) {
        if (xml.opens(u"table")) {
            budget.spend(1000, 0); // Even an empty sheet takes memory.
            workbook.sheets.push_back(cellOfText(xml.attribute(u"name")));
            sheets->emplace_back();
            line = 0;
        } else if (xml.opens(u"table-row") && !sheets->empty()) {
            const std::size_t copies = repeatsIn(xml, u"number-rows-repeated");
            const std::vector<std::string> row = readOdsRow(xml, copies, budget);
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
