#include "core/workbook/workbook_xml.h"

#include "core/formula/text.h"
#include "core/results/table_cells.h"

#include <cmath>

namespace mfg {
namespace {

constexpr const char* sheetNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* officeRelations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

std::string escapedForXml(std::string_view text) {
    std::string escaped;
    for (const char c : text) {
        switch (c) {
        case '<': escaped += "&lt;"; break;
        case '>': escaped += "&gt;"; break;
        case '&': escaped += "&amp;"; break;
        case '"': escaped += "&quot;"; break;
        default:
            if (static_cast<unsigned char>(c) >= ' ' || c == '\n' || c == '\t')
                escaped += c;
        }
    }
    return escaped;
}

void appendColumnLetters(std::string& xml, int column) {
    if (column >= 26)
        appendColumnLetters(xml, column / 26 - 1);
    xml += static_cast<char>('A' + column % 26);
}

class SheetCells final : public CellWriter {
public:
    explicit SheetCells(TextSink sink)
        : sink_(std::move(sink)),
          xml_(std::string(R"(<worksheet xmlns=")") + sheetNamespace + R"("><sheetData>)") {}

    void number(double value) override {
        if (!openCell(std::isfinite(value)))
            return;
        xml_ += "><v>";
        appendNumber(xml_, value);
        xml_ += "</v></c>";
    }

    void count(int value) override {
        openCell(true);
        xml_ += "><v>" + std::to_string(value) + "</v></c>";
    }

    // A cell of this type is never run as a formula, so it needs no apostrophe to guard it.
    void text(std::string_view value) override {
        if (openCell(!value.empty()))
            xml_ += R"( t="inlineStr"><is><t xml:space="preserve">)" + escapedForXml(value) + "</t></is></c>";
    }

    void endRow() override {
        constexpr std::size_t pieceBytes = 1 << 20;
        if (std::exchange(column_, 0) > 0)
            xml_ += "</row>";
        if (xml_.size() > pieceBytes) {
            sink_(xml_);
            xml_.clear();
        }
    }

    void finish() { sink_(xml_ + "</sheetData></worksheet>"); }

private:
    /// Moves to the next cell. A blank one is left out of the sheet.
    bool openCell(bool filled) {
        if (column_ == 0) {
            rowName_ = std::to_string(++rows_);
            xml_ += R"(<row r=")" + rowName_ + R"(">)";
        }
        if (filled) {
            xml_ += R"(<c r=")";
            appendColumnLetters(xml_, column_);
            xml_ += rowName_;
            xml_ += '"';
        }
        ++column_;
        return filled;
    }

    TextSink sink_;
    std::string xml_;
    std::string rowName_;
    int rows_ = 0;
    int column_ = 0;
};

std::string sheetPathInBook(std::size_t number) {
    return "worksheets/sheet" + std::to_string(number) + ".xml";
}

std::string contentTypeXml(const std::string& path, const char* kind) {
    return R"(<Override PartName="/xl/)" + path +
           R"(" ContentType="application/vnd.openxmlformats-officedocument.spreadsheetml.)" + kind +
           R"(+xml"/>)";
}

std::string sheetEntryXml(const std::string& name, std::size_t number) {
    const std::string id = std::to_string(number);
    return R"(<sheet name=")" + escapedForXml(name) + R"(" sheetId=")" + id + R"(" r:id="rId)" + id +
           R"("/>)";
}

std::string relationXml(std::size_t number, const char* kind, const std::string& target) {
    return R"(<Relationship Id="rId)" + std::to_string(number) + R"(" Type=")" + officeRelations + '/' +
           kind + R"(" Target=")" + target + R"("/>)";
}

std::string relationListXml(const std::string& relations) {
    return R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">)" +
           relations + "</Relationships>";
}

} // namespace

bool fitsOnASheet(const ResultTable& table, FieldLayout layout) {
    const TableSize size = sizeOf(table, layout);
    return size.rows <= 1'048'576 && size.columns <= 16'384;
}

void writeSheetXml(const ResultTable& table, const ExportOptions& options, const TextSink& sink) {
    SheetCells cells(sink);
    writeCells(table, options, cells);
    cells.finish();
}

std::string sheetPartName(std::size_t number) {
    return "xl/" + sheetPathInBook(number);
}

std::vector<WorkbookPart> indexPartsFor(const std::vector<std::string>& sheets) {
    std::string types =
        R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)" +
        contentTypeXml("workbook.xml", "sheet.main");
    std::string book = std::string(R"(<workbook xmlns=")") + sheetNamespace + R"(" xmlns:r=")" +
                       officeRelations + R"("><sheets>)";
    std::string links;
    for (std::size_t number = 1; number <= sheets.size(); ++number) {
        types += contentTypeXml(sheetPathInBook(number), "worksheet");
        book += sheetEntryXml(sheets[number - 1], number);
        links += relationXml(number, "worksheet", sheetPathInBook(number));
    }
    return {{"[Content_Types].xml", types + "</Types>"},
            {"_rels/.rels", relationListXml(relationXml(1, "officeDocument", "xl/workbook.xml"))},
            {"xl/workbook.xml", book + "</sheets></workbook>"},
            {"xl/_rels/workbook.xml.rels", relationListXml(links)}};
}

} // namespace mfg
