#include "core/import/tables/reading.h"

#include "core/import/qt_bytes.h"
#include "core/import/sheets/workbook.h"
#include "core/import/tables/encodings.h"
#include "core/import/tables/numbers.h"
#include "core/import/tables/words.h"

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
    const std::string opening = folded(start.substr(0, 60));
    for (const std::string_view mark : {"<?xml", "<!doctype", "<html", "<table"})
        if (opening.starts_with(mark))
            throw InputError(
                "This is HTML or XML, not a table. Open it in a spreadsheet and save it as CSV.");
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

Reading readCells(Layout cells, const TableChoices& choices, const Stage& stage) {
    Reading reading;
    reading.layout = std::move(cells);
    try {
        findLayout(reading.layout, choices, stage.part(0, 0.3));
        reading.roles = assignRoles(reading.layout, choices.time, stage.part(0.3, 1));
    } catch (const InputError&) {
        reading.fault = std::current_exception();
    }
    return reading;
}

constexpr int bestMerit = 7;

int meritOf(const Reading& reading, const TableChoices& choices) {
    if (reading.fault || reading.roles.values.empty() || reading.layout.body.size() < 2)
        return 0;
    const bool hasName = choices.expected.empty() || columnNamed(reading.layout, choices.expected.front());
    return 1 + (hasName ? 4 : 0) + (reading.roles.time.all().empty() ? 0 : 2);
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

Reading readWorkbook(const Workbook& workbook, const TableChoices& choices, const Stage& stage) {
    constexpr std::size_t mostTried = 30;
    const std::vector<std::string>& sheets = workbook.sheets;
    if (sheets.empty())
        throw InputError("The file is empty: it holds no table.");
    const bool chosen = !choices.sheet.empty();
    const std::size_t first = chosen ? sheetNamed(sheets, choices.sheet) : 0;
    const std::size_t end = chosen ? first + 1 : std::min(sheets.size(), mostTried);
    Reading best;
    int merit = -1;
    Stage rest = stage;
    for (std::size_t sheet = first; sheet < end && merit < bestMerit; ++sheet, rest = rest.part(0.8, 1)) {
        Layout cells;
        cells.cells = workbook.cellsOf(sheet, rest.part(0, 0.7));
        Reading reading = readCells(std::move(cells), choices, rest.part(0.7, 0.8));
        if (meritOf(reading, choices) > merit) {
            merit = meritOf(reading, choices);
            best = std::move(reading);
            best.sheet = sheets[sheet];
        }
    }
    best.sheets = sheets;
    if (!chosen && sheets.size() > 1)
        best.layout.remarks.assume(ImportQuestion::Topic::Sheet,
                                   "Of " + listed(sheets) + ", " + cited(best.sheet) + " was read.");
    return best;
}

Reading readText(std::string_view text, const TableChoices& choices, const Stage& stage) {
    if (!choices.sheet.empty())
        throw InputError("There is no sheet " + cited(choices.sheet) + ": this file is plain text.");
    const Separator separator = choices.separator ? *choices.separator : detectSeparator(text);
    Layout cells;
    cells.separator = separator;
    cells.cells = splitCells(text, separator, stage.part(0, 0.7));
    if (auto aligned = isSpaced(separator) ? alignByPosition(text, cells.cells) : std::nullopt) {
        cells.cells = std::move(*aligned);
        cells.remarks.note("Some rows have blanks, so cells were placed by their position on the line.");
    }
    if (!choices.separator && isSpaced(separator) &&
        text.substr(text.size() / 2, 1000).find_first_of(",;") != std::string_view::npos)
        cells.remarks.assume(ImportQuestion::Topic::Separator,
                             "Spaces were taken to separate the cells, and not commas or semicolons.");
    return readCells(std::move(cells), choices, stage.part(0.7, 1));
}

} // namespace

Reading readTable(const QByteArray& bytes, const TableChoices& choices, const ImportControl& control) {
    const Stage stage{&control};
    if (const auto workbook = openWorkbook(bytes, stage.part(0, 0.2)))
        return readWorkbook(*workbook, choices, stage.part(0.2, 1));
    DecodedText decoded = decodeTable(bytes, choices);
    const QByteArray text = withNarrowForms(std::move(decoded.text));
    refuseOtherThanTable(viewOf(text));
    const auto json = openJson(text, stage.part(0, 0.5));
    Reading reading =
        json ? readWorkbook(*json, choices, stage.part(0.5, 1)) : readText(viewOf(text), choices, stage);
    reading.encoding = decoded.encoding;
    if (decoded.guessed)
        reading.layout.remarks.assume(ImportQuestion::Topic::Encoding,
                                      "The text was read as " + decoded.encoding + ".");
    return reading;
}

} // namespace mfg::tables
