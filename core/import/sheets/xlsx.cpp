#include "core/import/sheets/number_formats.h"
#include "core/import/sheets/workbook.h"
#include "core/import/sheets/zip_archive.h"

#include <QDir>
#include <QHash>
#include <QRegularExpression>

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

/// From "A2:B9".
MergedRange rangeOfReference(const QString& reference) {
    static const QRegularExpression letters("\\D");
    const QString first = reference.section(':', 0, 0);
    const QString last = reference.section(':', -1);
    return {QString(first).remove(letters).toUInt(), QString(last).remove(letters).toUInt(),
            columnOfReference(first).value_or(0), columnOfReference(last).value_or(0)};
}

struct Relationship {
    QString id;
    QString type;
    QString path;
};

/// What a part refers to; for an empty name, what the archive does.
std::vector<Relationship> relationshipsOf(const ZipArchive& archive, const QString& part) {
    const QString folder = part.left(part.lastIndexOf('/') + 1);
    const QString list = folder + "_rels/" + part.mid(folder.size()) + ".rels";
    std::vector<Relationship> found;
    if (!part.isEmpty() || archive.has(list))
        for (XmlPart xml(archive, list, {}); xml.next();)
            if (const QString target = xml.attribute(u"Target"); xml.opens(u"Relationship"))
                found.push_back({xml.attribute(u"Id"), xml.attribute(u"Type").section('/', -1),
                                 target.startsWith('/') ? target.mid(1) : QDir::cleanPath(folder + target)});
    return found;
}

class XlsxReader {
public:
    XlsxReader(std::shared_ptr<ZipArchive> archive, const QString& workbook, const Stage& stage)
        : archive_(std::move(archive)) {
        QHash<QString, QString> targets;
        QString strings;
        QString styles;
        for (const auto& [id, type, path] : relationshipsOf(*archive_, workbook)) {
            if (type == "worksheet")
                targets[id] = path;
            else if (type == "sharedStrings")
                strings = path;
            else if (type == "styles")
                styles = path;
        }
        listSheets(workbook, targets);
        if (archive_->has(styles))
            readStyles(styles);
        if (archive_->has(strings))
            for (XmlPart xml(*archive_, strings, stage); xml.next();)
                if (xml.opens(u"si"))
                    strings_.push_back(richTextUntil(xml, u"si"));
    }

    const std::vector<std::string>& names() const { return names_; }

    const std::set<std::size_t>& hidden() const { return hidden_; }

    /// Some programs save 0 for every formula, and ask the spreadsheet to calculate them on opening.
    Cells cellsOf(std::size_t sheet, const Stage& stage) {
        Results results;
        Cells cells = read(sheet, stage, results);
        results.doubted = recalculates_ && results.anyZero && !results.anyOther;
        return results.doubted ? read(sheet, stage.part(1, 1), results) : std::move(cells);
    }

private:
    /// Of a sheet's formulas.
    struct Results {
        bool anyZero = false;
        bool anyOther = false;
        bool doubted = false;
    };

    Cells read(std::size_t sheet, const Stage& stage, Results& results) {
        Cells cells;
        std::vector<MergedRange> merged;
        std::size_t line = 0;
        std::size_t filled = 0;
        for (XmlPart xml(*archive_, paths_.at(sheet), stage); xml.next();) {
            if (xml.opens(u"row")) {
                line = std::max<std::size_t>(line + 1, xml.attribute(u"r").toUInt());
                filled = 0;
            } else if (xml.closes(u"row")) {
                cells.endRow(line);
            } else if (xml.opens(u"mergeCell")) {
                merged.push_back(rangeOfReference(xml.attribute(u"ref")));
            } else if (xml.opens(u"c")) {
                const std::size_t column =
                    std::max(filled, columnOfReference(xml.attribute(u"r")).value_or(0));
                const std::string cell = readCell(xml, results);
                budget_.spend(column + 1 - filled, cell.size());
                for (; filled < column; ++filled)
                    cells.add("");
                cells.add(cell);
                ++filled;
            }
        }
        return withRangesFilled(std::move(cells), std::move(merged), budget_);
    }

    std::shared_ptr<ZipArchive> archive_;
    std::vector<std::string> names_;
    std::vector<QString> paths_;
    std::vector<std::string> strings_;
    std::set<std::size_t> hidden_;
    bool recalculates_ = false;
    NumberFormats formats_;
    CellBudget budget_;

    void listSheets(const QString& workbook, const QHash<QString, QString>& targets) {
        for (XmlPart xml(*archive_, workbook, {}); xml.next();) {
            if (xml.opens(u"calcPr"))
                recalculates_ = QStringList{"1", "true"}.contains(xml.attribute(u"fullCalcOnLoad"));
            if (xml.opens(u"workbookPr"))
                formats_.countFrom1904(QStringList{"1", "true"}.contains(xml.attribute(u"date1904")));
            if (xml.opens(u"sheet") && targets.contains(xml.attribute(u"id"))) {
                if (xml.attribute(u"state").endsWith("hidden", Qt::CaseInsensitive))
                    hidden_.insert(names_.size());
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
    std::string readCell(XmlPart& xml, Results& results) const {
        const QString type = xml.attribute(u"t");
        const std::size_t style = xml.attribute(u"s").toUInt();
        if (type == u"inlineStr")
            return richTextUntil(xml, u"c");
        QString value;
        bool formula = false;
        for (bool inValue = false; xml.next() && !xml.closes(u"c");) {
            formula = formula || xml.opens(u"f");
            inValue = xml.opens(u"v") || (inValue && !xml.closes(u"v"));
            if (inValue)
                value += xml.text();
        }
        if (formula && ((value.isEmpty() && type != u"str") || results.doubted))
            return std::string(uncalculatedCell);
        if (formula)
            (value == u"0" ? results.anyZero : results.anyOther) = true;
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

std::optional<Workbook> openXlsx(const std::shared_ptr<ZipArchive>& archive, const Stage& stage) {
    QString workbook = "xl/workbook.xml";
    for (const Relationship& part : relationshipsOf(*archive, {}))
        workbook = part.type == "officeDocument" ? part.path : workbook;
    if (!archive->has(workbook) || !workbook.endsWith(".xml", Qt::CaseInsensitive))
        return std::nullopt;
    const auto reader = std::make_shared<XlsxReader>(archive, workbook, stage);
    return Workbook{reader->names(),
                    [reader](std::size_t sheet, const Stage& part) { return reader->cellsOf(sheet, part); },
                    reader->hidden()};
}

} // namespace mfg::tables
