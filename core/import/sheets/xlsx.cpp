#include "core/import/sheets/number_formats.h"
#include "core/import/sheets/workbook.h"
#include "core/import/sheets/zip_archive.h"

#include <QDir>
#include <QHash>

namespace mfg::tables {
namespace {

/// The text of a string item, without the phonetic hints that Japanese workbooks add.
std::string richTextUntil(XmlPart& xml, QStringView end) {
    QString text;
    bool inText = false;
    while (xml.next() && !xml.closes(end)) {
        if (xml.opens(u"rPh"))
            xml.skipElement();
        inText = xml.opens(u"t") || (inText && !xml.closes(u"t"));
        if (inText)
            text += xml.text();
    }
    return cellOfText(text.replace("_x000D_", " "));
}

/// From 0, for a reference such as "AB12".
std::optional<std::size_t> columnOfReference(const QString& reference) {
    std::size_t column = 0;
    for (const QChar letter : reference.left(4))
        if (letter >= 'A' && letter <= 'Z')
            column = 26 * column + (letter.unicode() - 'A' + 1U);
    return column > 0 ? std::optional(column - 1) : std::nullopt;
}

class XlsxReader {
public:
    XlsxReader(std::shared_ptr<ZipArchive> archive, const Stage& stage) : archive_(std::move(archive)) {
        QHash<QString, QString> targets;
        QString strings;
        QString styles;
        for (XmlPart xml(*archive_, "xl/_rels/workbook.xml.rels", {}); xml.next();) {
            if (!xml.opens(u"Relationship"))
                continue;
            const QString target = xml.attribute(u"Target");
            const QString path = target.startsWith('/') ? target.mid(1) : QDir::cleanPath("xl/" + target);
            const QString type = xml.attribute(u"Type").section('/', -1);
            if (type == "worksheet")
                targets[xml.attribute(u"Id")] = path;
            else if (type == "sharedStrings")
                strings = path;
            else if (type == "styles")
                styles = path;
        }
        listSheets(targets);
        if (archive_->has(styles))
            readStyles(styles);
        if (archive_->has(strings))
            for (XmlPart xml(*archive_, strings, stage); xml.next();)
                if (xml.opens(u"si"))
                    strings_.push_back(richTextUntil(xml, u"si"));
    }

    const std::vector<std::string>& names() const { return names_; }

    Cells cellsOf(std::size_t sheet, const Stage& stage) {
        Cells cells;
        std::size_t line = 0;
        std::size_t filled = 0;
        for (XmlPart xml(*archive_, paths_.at(sheet), stage); xml.next();) {
            if (xml.opens(u"row")) {
                line = std::max<std::size_t>(line + 1, xml.attribute(u"r").toUInt());
                filled = 0;
            } else if (xml.closes(u"row")) {
                cells.endRow(line);
            } else if (xml.opens(u"c")) {
                const std::size_t column =
                    std::max(filled, columnOfReference(xml.attribute(u"r")).value_or(0));
                const std::string cell = readCell(xml);
                budget_.spend(column + 1 - filled, cell.size());
                for (; filled < column; ++filled)
                    cells.add("");
                cells.add(cell);
                ++filled;
            }
        }
        return cells;
    }

private:
    std::shared_ptr<ZipArchive> archive_;
    std::vector<std::string> names_;
    std::vector<QString> paths_;
    std::vector<std::string> strings_;
    NumberFormats formats_;
    CellBudget budget_;

    void listSheets(const QHash<QString, QString>& targets) {
        for (XmlPart xml(*archive_, "xl/workbook.xml", {}); xml.next();) {
            if (xml.opens(u"workbookPr"))
                formats_.countFrom1904(QStringList{"1", "true"}.contains(xml.attribute(u"date1904")));
            if (xml.opens(u"sheet") && targets.contains(xml.attribute(u"id"))) {
                names_.push_back(cellOfText(xml.attribute(u"name")));
                paths_.push_back(targets[xml.attribute(u"id")]);
            }
        }
    }

    void readStyles(const QString& path) {
        bool ofCells = false;
        for (XmlPart xml(*archive_, path, {}); xml.next() && !xml.closes(u"cellXfs");) {
            ofCells = ofCells || xml.opens(u"cellXfs");
            const int id = xml.attribute(u"numFmtId").toInt();
            if (xml.opens(u"numFmt"))
                formats_.addFormat(id, xml.attribute(u"formatCode"));
            else if (ofCells && xml.opens(u"xf"))
                formats_.addStyle(id);
        }
    }

    /// Of a formula, the result that was saved with it.
    std::string readCell(XmlPart& xml) const {
        const QString type = xml.attribute(u"t");
        const std::size_t style = xml.attribute(u"s").toUInt();
        if (type == u"inlineStr")
            return richTextUntil(xml, u"c");
        QString value;
        for (bool inValue = false; xml.next() && !xml.closes(u"c");) {
            inValue = xml.opens(u"v") || (inValue && !xml.closes(u"v"));
            if (inValue)
                value += xml.text();
        }
        bool isNumber = false;
        const double number = value.toDouble(&isNumber);
        if (type == u"s" && !value.isEmpty()) {
            if (!(isNumber && number >= 0 && number < static_cast<double>(strings_.size())))
                throw InputError("The workbook is damaged: a cell refers to a text that it does not hold.");
            return strings_[static_cast<std::size_t>(number)];
        }
        if (type == u"b")
            return number == 0 ? "FALSE" : "TRUE";
        if (!isNumber || type == u"str")
            return cellOfText(value);
        return formats_.cellOf(number, style);
    }
};

} // namespace

Workbook openXlsx(const std::shared_ptr<ZipArchive>& archive, const Stage& stage) {
    const auto reader = std::make_shared<XlsxReader>(archive, stage);
    return {reader->names(),
            [reader](std::size_t sheet, const Stage& part) { return reader->cellsOf(sheet, part); }};
}

} // namespace mfg::tables
