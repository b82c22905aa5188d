#include "core/import/table_import.h"

#include "core/files/files.h"
#include "core/import/tables/reading.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"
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

template <typename Work>
auto withinMemory(Work work) {
    try {
        return work();
    } catch (const std::bad_alloc&) {
        throw FileError(
            "There is not enough memory for this table. Cut it down to the rows and columns needed.");
    }
}

std::vector<OutlineRow> firstRowsOf(const tables::Layout& layout) {
    constexpr std::size_t most = 100;
    const std::size_t end = layout.body.size() > most ? layout.body[most] : layout.cells.rows();
    std::vector<OutlineRow> rows;
    for (std::size_t row = 0; row < std::min(end, 4 * most); ++row) {
        OutlineRow shown{layout.cells.line(row)};
        if (std::ranges::binary_search(layout.body, row))
            shown.role = RowRole::Data;
        else if (std::ranges::count(layout.headingRows, row) > 0)
            shown.role = RowRole::Heading;
        for (std::size_t column = 0; column < std::min(layout.cells.width(row), most); ++column)
            shown.cells.emplace_back(layout.cells.at(row, column));
        rows.push_back(std::move(shown));
    }
    return rows;
}

TableOutline outlineTable(const tables::Reading& reading) {
    const tables::Layout& layout = reading.layout;
    TableOutline outline;
    outline.description = tables::counted(layout.body.size(), "row");
    if (!reading.plan.sheet.empty())
        outline.description += " of " + tables::cited(reading.plan.sheet);
    if (layout.transposed)
        outline.description += ", transposed";
    if (layout.separator && layout.columns.size() > 1)
        outline.description += ", separated by " + nameOf(*layout.separator);
    outline.plan = reading.plan;
    outline.sheets = reading.sheets;
    outline.reshaped = layout.reshaped;
    for (const tables::Column& column : layout.columns)
        outline.headers.push_back(column.name);
    outline.firstRows = firstRowsOf(layout);

    outline.valueColumns = layout.namesOf(reading.roles.values);
    outline.filterColumns = reading.roles.filters;
    return outline;
}

} // namespace

struct Table::Contents {
    QByteArray bytes;
    tables::Reading reading;
    TableOutline outline;
};

Table Table::parse(QByteArray bytes, const ReadingPlan& plan, const ImportControl& control) {
    refuseOversizedTable(bytes.size());
    auto contents = std::make_shared<Contents>();
    contents->bytes = std::move(bytes);
    contents->reading = withinMemory([&] { return tables::readTable(contents->bytes, plan, control); });
    contents->outline = outlineTable(contents->reading);
    if (control.onProgress)
        control.onProgress(1);
    Table table;
    table.contents_ = std::move(contents);
    table.plan_ = plan;
    return table;
}

Table Table::read(const QString& path, const ReadingPlan& plan, const ImportControl& control) {
    refuseOversizedTable(QFileInfo(path).size());
    const auto readWhole = [&] {
        QByteArray bytes;
        readFile(path.toStdString(), limits::importBytes,
                 [&](std::string_view piece) { bytes.append(piece.data(), std::ssize(piece)); });
        return bytes;
    };
    return parse(withinMemory(readWhole), plan, control);
}

Table Table::under(const ReadingPlan& plan, const ImportControl& control) const {
    Table table = plan.cutsAlike(plan_) ? *this : parse(contents_->bytes, plan, control);
    table.plan_ = plan;
    return table;
}

const TableOutline& Table::outline() const {
    return contents_->outline;
}

TimeSeries Table::series(const ImportControl& control) const {
    TimeSeries result = withinMemory([&] { return tables::seriesOf(contents_->reading, plan_, control); });
    if (control.onProgress)
        control.onProgress(1);
    return result;
}

std::string nameOf(Separator separator) {
    switch (separator) {
    case Separator::Tab: return "tabs";
    case Separator::Semicolon: return "semicolons";
    case Separator::Bar: return "bars";
    case Separator::Comma: return "commas";
    case Separator::WideSpaces: return "wide spaces";
    case Separator::Spaces: return "spaces";
    }
    return inQuotes(std::string(1, static_cast<char>(separator)));
}

std::optional<HeadingRows> readHeadingRows(const QString& text) {
    const QStringList ends = text.split('-');
    bool firstIsCount = false;
    bool lastIsCount = false;
    const HeadingRows rows{ends.front().toUInt(&firstIsCount), ends.back().toUInt(&lastIsCount)};
    const bool valid = ends.size() <= 2 && firstIsCount && lastIsCount && rows.first <= rows.last &&
                       (rows.first > 0 || rows.last == 0);
    return valid ? std::optional(rows) : std::nullopt;
}

} // namespace mfg
