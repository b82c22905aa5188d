#include "core/io/result_workbook.h"

#include "core/io/result_files.h"
#include "core/market/cancellation.h"

#include <QFileInfo>
#include <QTemporaryDir>
#include <zip.h>

namespace mfg {
namespace {

constexpr qsizetype mostSheetRows = 1'048'576;
constexpr qsizetype mostSheetColumns = 16'384;
constexpr const char* sheetNamespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
constexpr const char* officeRelations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

/// The next row as CsvWriter wrote it, without its quotes.
QByteArrayList readCsvRow(QFile& file) {
    QByteArray line = file.readLine();
    while (line.count('"') % 2 != 0 && !file.atEnd())
        line += file.readLine();
    line.chop(line.endsWith('\n') ? 1 : 0);
    QByteArrayList cells;
    bool open = false;
    for (const QByteArray& piece : line.split(',')) {
        if (open)
            cells.back() += ',' + piece;
        else
            cells << piece;
        open = open != (piece.count('"') % 2 != 0);
    }
    for (QByteArray& cell : cells)
        if (cell.size() > 1 && cell.startsWith('"'))
            cell = cell.mid(1, cell.size() - 2).replace("\"\"", "\"");
    return cells;
}

/// Text such as "007" reads as a number too, but CsvWriter would not have spelled one so.
bool isWrittenNumber(const QByteArray& cell) {
    const std::optional<double> number = parseNumber(viewOf(cell));
    if (!number)
        return false;
    // Counts are written out in full, where a number would have an exponent.
    return formatNumber(*number) == viewOf(cell) ||
           (*number < 1e9 && cell == QByteArray::number(*number, 'f', 0));
}

QByteArray escapedForXml(QString text) {
    return text.removeIf([](QChar c) { return c < ' ' && c != '\n' && c != '\t'; }).toHtmlEscaped().toUtf8();
}

QByteArray textCell(QByteArray text) {
    // A cell of this type is never run as a formula, so it needs no apostrophe to guard it.
    if (text.startsWith('\'') && trimmed(viewOf(text).substr(1)).find_first_of("=+-@") == 0)
        text.remove(0, 1);
    return R"( t="inlineStr"><is><t xml:space="preserve">)" + escapedForXml(QString::fromUtf8(text)) +
           "</t></is></c>";
}

QByteArray lettersOfColumn(qsizetype column) {
    return (column < 26 ? QByteArray() : lettersOfColumn(column / 26 - 1)) +
           static_cast<char>('A' + column % 26);
}

/// Returns false if the table has more rows or columns than a sheet.
bool writeSheet(const QString& tablePath, const QString& sheetPath, const std::stop_token& stop) {
    QFile table(tablePath);
    if (!table.open(QIODevice::ReadOnly))
        throw FileError("Could not read " + tablePath.toStdString() + ": " +
                        table.errorString().toStdString() + '.');
    FileBatch sheet;
    sheet.begin(sheetPath);
    QByteArray xml = "<worksheet xmlns=\"" + QByteArray(sheetNamespace) + "\"><sheetData>";
    qsizetype namesColumn = -1;
    for (qsizetype row = 1; !table.atEnd(); ++row) {
        const QByteArrayList cells = readCsvRow(table);
        if (row > mostSheetRows || cells.size() > mostSheetColumns)
            return false;
        namesColumn = row == 1 ? cells.indexOf("path") : namesColumn; // An outcome may be called "1".
        const QByteArray number = QByteArray::number(row);
        xml += "<row r=\"" + number + "\">";
        for (qsizetype column = 0; column < cells.size(); ++column)
            if (const QByteArray& cell = cells[column]; !cell.isEmpty())
                xml += "<c r=\"" + lettersOfColumn(column) + number + '"' +
                       (column != namesColumn && isWrittenNumber(cell) ? "><v>" + cell + "</v></c>"
                                                                       : textCell(cell));
        xml += "</row>";
        if (xml.size() > 1 << 20) {
            throwIfStopped(stop);
            sheet.write(viewOf(std::exchange(xml, {})));
        }
    }
    sheet.write(viewOf(xml + "</sheetData></worksheet>"));
    sheet.commit();
    return true;
}

/// At most 31 characters, and unlike the others in any letter case.
QString sheetNameFor(const QString& path, const QStringList& taken) {
    const QString name =
        QFileInfo(path).completeBaseName().removeIf([](QChar c) { return QString("[]:*?\\'").contains(c); });
    return taken.contains(name.left(31), Qt::CaseInsensitive)
               ? name.left(26) + QString(" %1").arg(taken.size() + 1)
               : name.left(31);
}

/// The parts that tie the sheets together, by their names in the archive.
std::vector<std::pair<QString, QString>> indexPartsFor(const QStringList& sheets) {
    const QString type = "application/vnd.openxmlformats-officedocument.spreadsheetml.";
    const QString relations =
        R"(<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">%1</Relationships>)";
    const QString relation =
        R"(<Relationship Id="rId%1" Type=")" + QString(officeRelations) + R"(/%2" Target="%3"/>)";
    QString types =
        R"(<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">)"
        R"(<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>)"
        R"(<Override PartName="/xl/workbook.xml" ContentType=")" +
        type + R"(sheet.main+xml"/>)";
    QString book =
        QString(R"(<workbook xmlns="%1" xmlns:r="%2"><sheets>)").arg(sheetNamespace, officeRelations);
    QString links;
    for (qsizetype i = 0; i < sheets.size(); ++i) {
        const QString number = QString::number(i + 1);
        const QString part = "worksheets/sheet" + number + ".xml";
        types += QString(R"(<Override PartName="/xl/%1" ContentType="%2worksheet+xml"/>)").arg(part, type);
        book +=
            QString(R"(<sheet name="%1" sheetId="%2" r:id="rId%2"/>)").arg(escapedForXml(sheets[i]), number);
        links += relation.arg(number, "worksheet", part);
    }
    return {{"[Content_Types].xml", types + "</Types>"},
            {"_rels/.rels", relations.arg(relation.arg("1", "officeDocument", "xl/workbook.xml"))},
            {"xl/workbook.xml", book + "</sheets></workbook>"},
            {"xl/_rels/workbook.xml.rels", relations.arg(links)}};
}

/// The parts are files in `folder`, named by their place in the list.
std::string packParts(const QTemporaryDir& folder, const QStringList& parts, std::stop_token stop) {
    const QString path = folder.filePath("workbook.xlsx");
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(
        zip_open(path.toUtf8().constData(), ZIP_CREATE, nullptr), zip_discard);
    if (!archive)
        throw FileError("Could not write " + path.toStdString() + '.');
    const auto fault = [&] {
        return FileError("Could not pack the workbook: " + std::string(zip_strerror(archive.get())) + '.');
    };
    for (qsizetype i = 0; i < parts.size(); ++i) {
        zip_source_t* source =
            zip_source_file(archive.get(), folder.filePath(QString::number(i)).toUtf8().constData(), 0, -1);
        const zip_int64_t index = zip_file_add(archive.get(), parts[i].toUtf8().constData(), source, 0);
        if (index < 0) {
            zip_source_free(source);
            throw fault();
        }
        zip_set_file_compression(archive.get(), static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE,
                                 3); // Digits gain little from more.
    }
    const auto isStopped = [](zip_t*, void* token) {
        return static_cast<int>(static_cast<std::stop_token*>(token)->stop_requested());
    };
    zip_register_cancel_callback_with_state(archive.get(), isStopped, nullptr, &stop);
    if (zip_close(archive.get()) != 0) {
        throwIfStopped(stop);
        throw fault();
    }
    std::ignore = archive.release(); // Closing has freed it.
    return readFile(path, QFileInfo(path).size()).toStdString();
}

void checkTemporary(const QTemporaryDir& folder) {
    if (!folder.isValid())
        throw FileError("Could not create a temporary folder: " + folder.errorString().toStdString() + '.');
}

} // namespace

WorkbookFile workbookOfTables(const QStringList& paths, const ExportOptions& options) {
    const QTemporaryDir folder;
    checkTemporary(folder);
    WorkbookFile workbook;
    QStringList sheets;
    QStringList parts;
    for (qsizetype i = 0; i < paths.size(); ++i) {
        throwIfStopped(options.stop);
        if (options.onProgress)
            options.onProgress(static_cast<double>(i) / static_cast<double>(paths.size() + 1));
        if (writeSheet(paths[i], folder.filePath(QString::number(parts.size())), options.stop)) {
            sheets << sheetNameFor(paths[i], sheets);
            parts << QString("xl/worksheets/sheet%1.xml").arg(sheets.size());
        } else {
            workbook.warnings.push_back(
                "The workbook lacks " + QFileInfo(paths[i]).fileName().toStdString() +
                ": a sheet holds at most 1,048,576 rows and 16,384 columns. Use the other "
                "layout, or the CSV file.");
        }
    }
    for (const auto& [name, xml] : indexPartsFor(sheets)) {
        writeFileAtomically(folder.filePath(QString::number(parts.size())), xml.toStdString());
        parts << name;
    }
    workbook.bytes = packParts(folder, parts, options.stop);
    return workbook;
}

WorkbookFile workbookOfResults(const Report& report, const ExportOptions& options) {
    const QTemporaryDir folder;
    checkTemporary(folder);
    const auto stretch = [&](double from, double to) {
        return ExportOptions{CsvDialect::Standard, options.layout, options.stop,
                             [&options, from, to](double done) {
                                 if (options.onProgress)
                                     options.onProgress(from + (to - from) * done);
                             }};
    };
    FileBatch batch;
    addResultFiles(batch, report, folder.path(), stretch(0, 0.2));
    QStringList paths;
    for (const QString& name : batch.fileNames())
        if (name.endsWith(".csv"))
            paths << folder.filePath(name);
    batch.commit();
    return workbookOfTables(paths, stretch(0.2, 1));
}

} // namespace mfg
