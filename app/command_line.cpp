#include "app/command_line.h"

#include "core/files/presets.h"
#include "core/files/scenario_file.h"
#include "core/scenario/input_error.h"

#include <iostream>

namespace mfg::app {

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
    return loaded;
}

void CommandLine::applySettings(Scenario& scenario) const {
    for (const QString& assignment : parser_.values("set"))
        applySetting(scenario, assignment.toStdString());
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
