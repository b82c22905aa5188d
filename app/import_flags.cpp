#include "app/import_flags.h"

#include <cmath>
#include <iostream>
#include <utility>

namespace mfg::app {
namespace {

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

std::set<Repair> repairsNamed(const QStringList& lists) {
    std::set<Repair> repairs;
    for (const QString& name : lists.join(',').split(',')) {
        std::string known;

        bool found = false;
        for (std::size_t i = 0; i < repairNames.size(); ++i) {
            known.append(repairNames.at(i)).append(", ");
            if (name == "all" || name.toStdString() == repairNames.at(i)) {
                repairs.insert(static_cast<Repair>(i));
                found = true;
            }
        }
        if (!found)
            throw InputError("--no-repair " + excerpt(name.toStdString()) + ": It must be one of " + known +
                             "or all.");
    }
    return repairs;
}

ReadingPlan readingPlanOf(const CommandLine& command) {
    ReadingPlan plan{.dateOrder = static_cast<DateOrder>(
                         command.choice("dates", {"auto", "day-first", "month-first", "year-first"})),
                     .decimalMark =
                         static_cast<DecimalMark>(command.choice("decimal", {"auto", "point", "comma"}))};
    if (command.has("column"))
        plan.column = command.required("column", "NAME").toStdString();
    if (command.has("where")) {
        const QString filter = command.required("where", "COLUMN=VALUE");
        if (!filter.contains('='))
            throw InputError("--where " + excerpt(filter.toStdString()) + ": Write COLUMN=VALUE.");
        plan.where = {filter.section('=', 0, 0).toStdString(), filter.section('=', 1).toStdString()};
    }
    if (command.has("no-repair"))
        plan.forbidden = repairsNamed(command.values("no-repair"));
    if (command.has("encoding"))
        plan.encoding = command.required("encoding", "NAME").toStdString();
    if (command.has("separator"))
        plan.separator = separatorNamed(command.required("separator", "C"));
    if (command.has("sheet"))
        plan.sheet = command.required("sheet", "NAME").toStdString();
    if (command.has("header-row")) {
        const QString rows = command.required("header-row", "N");
        plan.heading = readHeadingRows(rows);
        if (!plan.heading)
            throw InputError("--header-row " + excerpt(rows.toStdString()) +
                             ": It must be a line number, a range such as 1-2, or 0 for no heading.");
    }
    if (command.has("time")) {
        std::vector<std::string> names;
        for (const QString& name : command.values("time"))
            if (name != "none")
                names.push_back(name.toStdString());

        plan.time = names;
    }
    return plan;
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
    std::string read =
        "Read " + outline.description + "; values from " + inQuotes(excerpt(series.plan.column));
    for (bool first = true; const std::string& name : series.timeColumns())
        read.append(std::exchange(first, false) ? "; time from " : ", ").append(inQuotes(excerpt(name)));
    std::vector<std::string> notes{read + '.'};
    for (const ReadingNote& note : series.notes) {
        notes.push_back(note.text);
        if (note.guess)
            notes.back() += " If that is wrong, use " + flagFor(*note.guess) + '.';
        if (note.repair)
            notes.back()
                .append(" If that is wrong, use --no-repair ")
                .append(repairNames.at(static_cast<std::size_t>(*note.repair))) += '.';
    }
    return notes;
}

} // namespace

QStringList importOptions() {
    return {"column", "where",      "dates",     "decimal",  "sheet",
            "time",   "header-row", "separator", "encoding", "no-repair"};
}

ImportedSeries importSeries(const CommandLine& command, const QString& path) {
    const ReadingPlan plan = readingPlanOf(command);
    ProgressPrinter progress;
    const ImportControl control{.onProgress = [&](double done) {
        progress("Reading: " + std::to_string(std::lround(100 * done)) + '%');
    }};
    try {
        const Table table = Table::read(path, plan, control);
        ImportedSeries imported{table.series(control), {}};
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
