#include "core/import/tables/reading.h"

#include "core/import/qt_bytes.h"
#include "core/import/sheets/workbook.h"
#include "core/import/tables/encodings.h"
#include "core/import/tables/numbers.h"
#include "core/import/tables/samples.h"
#include "core/import/tables/words.h"

#include <QRegularExpression>

#include <algorithm>

namespace mfg::tables {
namespace {

void refuseOtherThanTable(std::string_view text) {
    const std::string_view start = text.substr(0, 4096);
    const auto controls = std::ranges::count_if(start, [](char c) {
        return static_cast<unsigned char>(c) < 0x20 && c != '\t' && c != '\n' && c != '\r' && c != '\f' &&
               c != '\x1A';
    });
    if (50 * controls > std::ssize(start) || start.starts_with("%PDF"))
        throw InputError(
            "This is a binary file, not a table. Open it in its own program and save it as CSV.");
    static const QRegularExpression markup(
        R"(^\s*(<|MIME-Version:)(?s:.*)\b(xml|doctype|html|table|style|meta|body|div)\b[^,;]*>|<t[rd]\b[^>]*>\s*<t[dh]\b)",
        QRegularExpression::CaseInsensitiveOption);
    if (markup.match(QString::fromUtf8(start.data(), std::ssize(start))).hasMatch())
        throw InputError("This is a web page (HTML) or XML, whatever its name says. Open it in a spreadsheet "
                         "and save it as .xlsx or CSV.");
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

Reading readCells(Layout cells, const ReadingPlan& plan, const Stage& stage) {
    Reading reading;
    Layout& layout = reading.layout = std::move(cells);
    for (std::size_t row = 0; !layout.separator && row < layout.cells.rows(); ++row)
        for (std::size_t column = 0; column < layout.cells.width(row); ++column)
            if (layout.cells.at(row, column) == uncalculatedCell)
                reading.uncalculated.try_emplace(column, layout.cells.line(row));
    try {
        findLayout(layout, plan, stage.part(0, 0.3));
        reading.roles = assignRoles(layout, plan.time, stage.part(0.3, 1));
    } catch (const InputError&) {
        reading.fault = std::current_exception();
    }
    reading.plan.separator = layout.separator;
    reading.plan.heading = layout.reshaped ? plan.heading : layout.headingLines;
    reading.plan.time = layout.namesOf(reading.roles.time.all());
    return reading;
}

/// What speaks for a sheet, the weightiest first.
struct Merit {
    static constexpr std::size_t longerThanACover = 20;

    bool hasValues = false;
    bool hasName = false;
    bool hasTime = false;
    bool reads = false;
    std::size_t rows = 0;

    auto rank() const {
        return std::tuple(hasValues, hasName, hasTime, reads, std::min(rows, longerThanACover));
    }
    bool isFull() const { return hasName && hasTime && reads && rows >= longerThanACover; }
};

Merit meritOf(const Reading& reading, const ReadingPlan& plan) {
    constexpr std::size_t mostRowsTried = 200;
    const Layout& layout = reading.layout;
    if (reading.fault || reading.roles.values.empty() || layout.body.size() < 2)
        return {};
    const std::vector<std::string> names = plan.names();
    Merit merit{true, names.empty() || columnNamed(layout, names.front()), !reading.roles.time.all().empty(),
                true, layout.body.size()};
    try {
        if (merit.rows <= mostRowsTried)
            assembleSeries(layout, reading.roles,
                           {.column = layout.columns[reading.roles.values.front()].name}, {});
    } catch (const ImportQuestion& question) {
        merit.reads = question.topic() != ImportQuestion::Topic::Time;
    } catch (const InputError&) {
        merit.reads = false;
    }
    return merit;
}

std::size_t sheetNamed(const std::vector<std::string>& sheets, const std::string& name) {
    const auto found = std::ranges::find(sheets, folded(name), folded);
    if (found != sheets.end())
        return static_cast<std::size_t>(found - sheets.begin());
    if (const int number = readCount(name).value_or(0); number >= 1 && number <= std::ssize(sheets))
        return static_cast<std::size_t>(number - 1);
    throw ImportQuestion(ImportQuestion::Topic::Sheet,
                         "There is no sheet " + cited(name) + ". The file has " + listed(sheets) + ".");
}

Reading readWorkbook(const Workbook& workbook, const ReadingPlan& plan, const Stage& stage) {
    constexpr std::size_t mostTried = 30;
    const std::vector<std::string>& sheets = workbook.sheets;
    if (sheets.empty())
        throw InputError("The file is empty: it holds no table.");
    const bool chosen = !plan.sheet.empty();
    const std::size_t first = chosen ? sheetNamed(sheets, plan.sheet) : 0;
    const std::size_t end = chosen ? first + 1 : std::min(sheets.size(), mostTried);
    Reading best;
    std::optional<Merit> merit;
    bool hasTwin = false;
    Stage rest = stage;
    for (std::size_t sheet = first; sheet < end && !(merit && merit->isFull() && !workbook.hasTwins);
         ++sheet) {
        if (!chosen && workbook.hidden.contains(sheet) && workbook.hidden.size() < sheets.size())
            continue;
        Layout cells;
        cells.cells = workbook.cellsOf(sheet, rest.part(0, 0.7));
        Reading reading = readCells(std::move(cells), plan, rest.part(0.7, 0.8));
        rest = rest.part(0.8, 1);
        const Merit own = sheets.size() > 1 ? meritOf(reading, plan) : Merit{};
        if (!merit || own.rank() > merit->rank()) {
            merit = own;
            best = std::move(reading);
            best.plan.sheet = sheets[sheet];
            hasTwin = false;
        } else {
            hasTwin = hasTwin || (own.hasValues && own.rank() == merit->rank() && own.rows == merit->rows);
        }
    }
    best.sheets = sheets;
    if (hasTwin && workbook.hasTwins)
        best.fault = std::make_exception_ptr(ImportQuestion(
            ImportQuestion::Topic::Sheet, "The file holds several series: " + listed(sheets) + "."));
    if (!chosen && sheets.size() > 1)
        best.layout.remarks.assume(ImportQuestion::Topic::Sheet,
                                   "Of " + listed(sheets) + ", " + cited(best.plan.sheet) + " was read.");
    return best;
}

/// Such a formula might have been the values or the time, unless both are known to lie elsewhere.
void refuseUncalculated(const Reading& reading, const ReadingPlan& plan) {
    ColumnList used = reading.roles.time.all();
    const ColumnIndex values =
        reading.fault || plan.column.empty() ? std::nullopt : columnNamed(reading.layout, plan.column);
    const bool known = values && !reading.layout.reshaped && (plan.time || !used.empty());
    used.push_back(values.value_or(0));
    for (const auto& [column, line] : reading.uncalculated)
        if (!known || std::ranges::count(used, column) > 0)
            throw InputError("Row " + std::to_string(line) + ", column " + std::to_string(column + 1) +
                             ": the formula was never calculated, so the file does not hold its value. Open "
                             "the workbook in a spreadsheet, recalculate it and save it.");
}

Reading readText(std::string_view text, const ReadingPlan& plan, const Stage& stage) {
    if (!plan.sheet.empty())
        throw InputError("There is no sheet " + cited(plan.sheet) + ": this file is plain text.");
    const Separator separator = plan.separator ? *plan.separator : detectSeparator(text);
    Layout cells;
    cells.separator = separator;
    cells.cells = splitCells(text, separator, stage.part(0, 0.7));
    if (auto aligned = isSpaced(separator) ? alignByPosition(text, cells.cells) : std::nullopt) {
        cells.cells = std::move(*aligned);
        cells.remarks.note("Some rows have blanks, so cells were placed by their position on the line.");
    }
    if (!plan.separator && isSpaced(separator) &&
        text.substr(text.size() / 2, 1000).find_first_of(",;") != std::string_view::npos)
        cells.remarks.assume(ImportQuestion::Topic::Separator,
                             "Spaces were taken to separate the cells, and not commas or semicolons.");
    return readCells(std::move(cells), plan, stage.part(0.7, 1));
}

} // namespace

Reading readTable(const QByteArray& bytes, const ReadingPlan& plan, const ImportControl& control) {
    const Stage stage{&control};
    if (const auto workbook = openWorkbook(bytes, stage.part(0, 0.2)))
        return readWorkbook(*workbook, plan, stage.part(0.2, 1));
    DecodedText decoded = decodeTable(bytes, plan);
    const QByteArray text = withNarrowForms(std::move(decoded.text));
    refuseOtherThanTable(viewOf(text));
    const auto json = openJson(text, stage.part(0, 0.5));
    Reading reading =
        json ? readWorkbook(*json, plan, stage.part(0.5, 1)) : readText(viewOf(text), plan, stage);
    reading.plan.encoding = decoded.encoding;
    if (decoded.guessed)
        reading.layout.remarks.assume(ImportQuestion::Topic::Encoding,
                                      "The text was read as " + decoded.encoding + ".");
    return reading;
}

TimeSeries seriesOf(const Reading& reading, const ReadingPlan& plan, const ImportControl& control) {
    std::vector<std::string> others = plan.sheet.empty() ? reading.sheets : std::vector<std::string>{};
    std::erase(others, reading.plan.sheet);
    const std::string where =
        " That is in the sheet " + cited(reading.plan.sheet) + "; the file also has " + listed(others) + ".";
    try {
        refuseUncalculated(reading, plan);
        if (reading.fault)
            std::rethrow_exception(reading.fault);
        TimeSeries series = assembleSeries(reading.layout, reading.roles, plan, control);
        series.plan.encoding = reading.plan.encoding;
        series.plan.separator = reading.plan.separator;
        series.plan.sheet = reading.plan.sheet;
        series.plan.heading = reading.plan.heading;
        return series;
    } catch (const ImportQuestion& question) {
        if (others.empty() || question.topic() == ImportQuestion::Topic::Sheet)
            throw;
        throw ImportQuestion(question.topic(), question.what() + where);
    } catch (const InputError& error) {
        if (others.empty())
            throw;
        throw ImportQuestion(ImportQuestion::Topic::Sheet, error.what() + where);
    }
}

} // namespace mfg::tables
