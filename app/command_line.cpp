#include "app/command_line.h"

#include "core/analysis/measures/measure.h"
#include "core/files/presets.h"
#include "core/files/scenario_file.h"
#include "core/scenario/formula.h"
#include "core/scenario/input_error.h"

#include <iostream>
#include <map>

namespace mfg::app {
namespace {

/// Each use of these adds to the earlier ones.
bool accumulates(const QString& option) {
    return option == "set" || option == "time" || option == "free" || option == "measure" ||
           option == "vary" || option == "no-repair";
}

void warnIfReplaced(const std::string& flag, std::string_view earlier, std::string_view later) {
    if (earlier != later)
        printWarnings({flag + " is given more than once, so " + inQuotes(later) + " replaces " +
                       inQuotes(earlier) + '.'});
}

/// A parameter has several spellings, such as eta, η and parameters.eta.
std::string usualSpelling(std::string_view name, const Scenario& scenario) {
    constexpr std::string_view table = "parameters.";
    const Parameter* parameter =
        resolveParameter(name.substr(name.starts_with(table) ? table.size() : 0), scenario.parameters);
    return parameter ? parameter->name : std::string(name);
}

} // namespace

CommandLine::CommandLine(const QStringList& arguments, const QStringList& options, int mostOperands,
                         const QStringList& switches) {
    for (const QString& name : switches)
        parser_.addOption(QCommandLineOption(name));
    for (const QString& option : options)
        parser_.addOption({option, "", "value"});
    if (!parser_.parse(QStringList("mfg-explorer") + arguments))
        throw InputError(parser_.errorText().toStdString() + " See --help.");
    if (parser_.positionalArguments().size() > mostOperands)
        throw InputError("Unexpected argument " +
                         inQuotes(parser_.positionalArguments().at(mostOperands).toStdString()) +
                         ". See --help.");
    for (const QString& option : options) {
        const QStringList given = values(option);
        for (qsizetype i = 1; i < given.size() && !accumulates(option); ++i)
            warnIfReplaced("--" + option.toStdString(), given[i - 1].toStdString(), given[i].toStdString());
    }
}

QString CommandLine::required(const QString& option, const QString& placeholder) const {
    if (parser_.value(option).isEmpty())
        throw InputError(QString("--%1 %2 is required. See --help.").arg(option, placeholder).toStdString());
    return parser_.value(option);
}

int CommandLine::choice(const QString& option, const QStringList& names) const {
    const qsizetype index = has(option) ? names.indexOf(parser_.value(option)) : 0;
    if (index < 0)
        throw InputError(QString("--%1 %2: It must be %3.")
                             .arg(option, parser_.value(option), names.join(" or "))
                             .toStdString());
    return static_cast<int>(index);
}

Scenario CommandLine::scenario() const {
    if (operand().isEmpty())
        throw InputError("Name a scenario file or a preset; `mfg-explorer presets` lists those.");
    Scenario loaded = loadScenario(operand().toStdString());
    applySettings(loaded);
    checkMeasures(loaded);
    return loaded;
}

void CommandLine::applySettings(Scenario& scenario) const {
    std::map<std::string, std::string> applied;
    QStringList assignments = values("set");
    for (const QString& measure :
         parser_.optionNames().contains("measure") ? values("measure") : QStringList()) {
        if (measure.section('=', 1).trimmed().isEmpty() || measure.section('=', 1).startsWith('='))
            throw InputError("--measure " + excerpt(measure.toStdString()) +
                             ": Write NAME=FORMULA, as in peak=max_price.");
        assignments << "measures." + measure.trimmed();
    }
    for (const QString& assignment : assignments) {
        applySetting(scenario, assignment.toStdString());
        const std::string name = assignment.section('=', 0, 0).trimmed().toStdString();
        const std::string value = assignment.section('=', 1).trimmed().toStdString();
        std::string& earlier = applied.try_emplace(usualSpelling(name, scenario), value).first->second;
        warnIfReplaced("--set " + excerpt(name), earlier, value);
        earlier = value;
    }
}

void printWarnings(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings)
        std::cerr << "Warning: " << warning << '\n';
}

void ProgressPrinter::operator()(const std::string& message) {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_ < std::chrono::seconds(1))
        return;
    last_ = now;
    std::cerr << message << '\n';
}

} // namespace mfg::app
