#include "app/import_flags.h"

#include <cmath>
#include <iostream>

namespace mfg::app {
namespace {

ImportChoices choicesOf(const CommandLine& command) {
    ImportChoices choices{
        .dateOrder = static_cast<DateOrder>(
            command.choice("dates", {"auto", "day-first", "month-first", "year-first"})),
        .decimalMark = static_cast<DecimalMark>(command.choice("decimal", {"auto", "point", "comma"}))};
    if (command.has("column"))
        choices.column = command.required("column", "NAME").toStdString();
    if (command.has("where")) {
        const QString filter = command.required("where", "COLUMN=VALUE");
        if (!filter.contains('='))
            throw InputError("--where " + excerpt(filter.toStdString()) + ": Write COLUMN=VALUE.");
        choices.where = {filter.section('=', 0, 0).toStdString(), filter.section('=', 1).toStdString()};
    }
    return choices;
}

Separator separatorNamed(const QString& name) {
    for (const auto& [word, separator] : {std::pair{"tab", Separator::Tab},
                                          {"\\t", Separator::Tab},
                                          {"comma", Separator::Comma},
                                          {"semicolon", Separator::Semicolon},
                                          {"bar", Separator::Bar},
                                          {"space", Separator::Spaces},
                                          {"wide-spaces", Separator::WideSpaces}})
        if (name == word)
            return separator;
    if (name.size() != 1 || !QString("\t !#$%&*+,-./:;<=>?@\\^_`|~").contains(name))
        throw InputError("--separator " + excerpt(name.toStdString()) +
                         ": It must be one punctuation mark, tab, space or wide-spaces.");
    return static_cast<Separator>(name.front().toLatin1());
}

TableChoices tableChoicesOf(const CommandLine& command, const ImportChoices& wanted) {
    TableChoices choices;
    if (command.has("encoding"))
        choices.encoding = command.required("encoding", "NAME").toStdString();
    if (command.has("separator"))
        choices.separator = separatorNamed(command.required("separator", "C"));
    if (command.has("sheet"))
        choices.sheet = command.required("sheet", "NAME").toStdString();
    if (command.has("header-row")) {
        const QString rows = command.required("header-row", "N");
        choices.heading = readHeadingRows(rows);
        if (!choices.heading)
            throw InputError("--header-row " + excerpt(rows.toStdString()) +
                             ": It must be a line number, a range such as 1-2, or 0 for no heading.");
    }
    if (!wanted.column.empty())
        choices.expected.push_back(wanted.column);
    if (wanted.where)
        choices.expected.insert(choices.expected.end(), {wanted.where->column, wanted.where->value});
    if (command.has("time")) {
        std::vector<std::string> names;
        for (const QString& name : command.values("time"))
            if (name != "none")
                names.push_back(name.toStdString());
        choices.expected.insert(choices.expected.end(), names.begin(), names.end());
        choices.time = names;
    }
    return choices;
}

std::string flagFor(ImportQuestion::Topic topic) {
    using Topic = ImportQuestion::Topic;
    switch (topic) {
    case Topic::Column: return "--column NAME";
    case Topic::Filter: return "--where COLUMN=VALUE";
    case Topic::DateOrder: return "--dates day-first or --dates month-first";
    case Topic::DecimalMark: return "--decimal point or --decimal comma";
    case Topic::Time: return "--time COLUMN";
    case Topic::Heading: return "--header-row N";
    case Topic::Separator: return "--separator C";
    case Topic::Encoding: return "--encoding NAME";
    case Topic::Sheet: return "--sheet NAME";
    }
    return {};
}

std::vector<std::string> notesOn(const TableOutline& outline, const TimeSeries& series) {
    std::string read = "Read " + outline.description + "; values from " + inQuotes(excerpt(series.column));
    for (std::size_t i = 0; i < series.timeColumns.size(); ++i)
        read += (i == 0 ? "; time from " : ", ") + inQuotes(excerpt(series.timeColumns[i]));
    std::vector<std::string> notes{read + '.'};
    for (const Assumption& assumption : series.assumptions)
        notes.push_back(assumption.text + " If that is wrong, use " + flagFor(assumption.topic) + '.');
    notes.insert(notes.end(), series.notes.begin(), series.notes.end());
    return notes;
}

} // namespace

QStringList importOptions() {
    return {"column", "where", "dates", "decimal", "sheet", "time", "header-row", "separator", "encoding"};
}

ImportedSeries importSeries(const CommandLine& command, const QString& path) {
    const ImportChoices choices = choicesOf(command);
    const TableChoices tableChoices = tableChoicesOf(command, choices);
    ProgressPrinter progress;
    const ImportControl control{.onProgress = [&](double done) {
        progress("Reading: " + std::to_string(std::lround(100 * done)) + '%');
    }};
    try {
        const Table table = Table::read(path, control, tableChoices);
        ImportedSeries imported{table.series(choices, control), {}};
        imported.notes = notesOn(table.outline(), imported.series);
        return imported;
    } catch (const ImportQuestion& question) {
        throw InputError(std::string(question.what()) + " Use " + flagFor(question.topic()) + '.');
    }
}

void printNotes(const std::vector<std::string>& notes) {
    for (const std::string& note : notes)
        std::cerr << "Note: " << note << '\n';
}

} // namespace mfg::app
