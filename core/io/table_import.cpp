#include "core/io/table_import.h"

#include "core/io/files.h"
#include "core/io/tables/samples.h"
#include "core/io/tables/words.h"
#include "core/io/text_decoding.h"
#include "core/scenario/limits.h"

#include <QFileInfo>

#include <algorithm>

namespace mfg {
namespace {

void refuseOversizedTable(qint64 bytes) {
    if (bytes > limits::importBytes)
        throw InputError("The file is larger than " + std::to_string(limits::importBytes / 1024 / 1024) +
                         " MB, the limit for an imported file.");
}

void refuseWorkbook(std::string_view bytes) {
    if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0"))
        throw InputError(
            "This is a workbook or a zip archive, not a text table. Open it and save the sheet as CSV.");
}

void refuseOtherThanTable(std::string_view text) {
    const std::string_view start = text.substr(0, 4096);
    const auto controls = std::ranges::count_if(start, [](char c) {
        return static_cast<unsigned char>(c) < 0x20 && c != '\t' && c != '\n' && c != '\r' && c != '\f' &&
               c != '\x1A';
    });
    if (50 * controls > std::ssize(start) || start.starts_with("%PDF"))
        throw InputError(
            "This is a binary file, not a text table. Open it in its own program and save it as CSV.");
    const std::string opening = tables::folded(start.substr(0, 60));
    for (const std::string_view mark : {"<?xml", "<!doctype", "<html", "<table", "{\"", "{ \"", "[{", "[ {"})
        if (opening.starts_with(mark))
            throw InputError(
                "This is HTML, XML or JSON, not a text table. Open it in a spreadsheet and save it as CSV.");
}

/// East Asian keyboards type digits and their punctuation in wide forms.
QByteArray withNarrowForms(QByteArray text) {
    if (!text.contains("\xEF\xBC"))
        return text;
    QString wide = QString::fromUtf8(text);
    for (QChar& c : wide)
        if (c.unicode() == 0xFF0D || c.unicode() == 0xFF0E ||
            (c.unicode() >= 0xFF10 && c.unicode() <= 0xFF1A))
            c = QChar(c.unicode() - 0xFEE0);
    return wide.toUtf8();
}

std::string describeTable(const tables::Layout& layout, const tables::Roles& roles) {
    std::string text = tables::counted(layout.body.size(), "row");
    if (layout.transposed)
        text += ", transposed";
    if (layout.columns.size() > 1)
        text += ", separated by " + std::string(tables::nameOf(layout.separator));
    const std::vector<std::size_t> columns = roles.time.all();
    text += columns.empty() ? "; no times" : "; time from ";
    for (std::size_t i = 0; i < columns.size(); ++i) {
        if (i > 0)
            text += i + 1 == columns.size() ? " and " : ", ";
        text += excerpt(layout.columns[columns[i]].name);
    }
    return text;
}

TableOutline outlineTable(const tables::Layout& layout, const tables::Roles& roles) {
    TableOutline outline;
    outline.description = describeTable(layout, roles);
    for (const tables::Column& column : layout.columns)
        outline.headers.push_back(column.name);
    for (std::size_t i = 0; i < std::min<std::size_t>(layout.body.size(), 100); ++i) {
        std::vector<std::string>& row = outline.firstRows.emplace_back();
        for (std::size_t column = 0; column < layout.columns.size(); ++column)
            row.emplace_back(layout.cells.at(layout.body[i], column));
    }
    for (const std::size_t column : roles.values)
        outline.valueColumns.push_back(layout.columns[column].name);
    outline.filterColumns = roles.filters;
    return outline;
}

} // namespace

struct Table::Contents {
    tables::Layout layout;
    tables::Roles roles;
    TableOutline outline;
};

Table Table::parse(QByteArray bytes, const ImportControl& control) {
    refuseOversizedTable(bytes.size());
    refuseWorkbook(viewOf(bytes));
    bytes = withNarrowForms(decodeToUtf8(std::move(bytes)));
    refuseOtherThanTable(viewOf(bytes));
    const tables::Separator separator = tables::detectSeparator(viewOf(bytes));
    tables::Cells cells = tables::splitCells(viewOf(bytes), separator, {&control, 0, 0.7});
    bytes.clear();

    auto contents = std::make_shared<Contents>();
    contents->layout = tables::findLayout(std::move(cells), separator, {&control, 0.7, 0.8});
    contents->roles = tables::assignRoles(contents->layout, {&control, 0.8, 1});
    contents->outline = outlineTable(contents->layout, contents->roles);
    if (control.onProgress)
        control.onProgress(1);
    Table table;
    table.contents_ = std::move(contents);
    return table;
}

Table Table::read(const QString& path, const ImportControl& control) {
    refuseOversizedTable(QFileInfo(path).size());
    return parse(readFile(path, limits::importBytes), control);
}

const TableOutline& Table::outline() const {
    return contents_->outline;
}

TimeSeries Table::series(const ImportChoices& choices, const ImportControl& control) const {
    TimeSeries result = tables::assembleSeries(contents_->layout, contents_->roles, choices, control);
    if (control.onProgress)
        control.onProgress(1);
    return result;
}

} // namespace mfg
