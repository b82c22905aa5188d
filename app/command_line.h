#pragma once

#include "core/results/csv.h"
#include "core/scenario/scenario.h"

#include <QCommandLineParser>

#include <chrono>

namespace mfg::app {

enum class ExitStatus { Done = 0, FileFault = 1, BadInput = 2, NotConverged = 3 };

/// The arguments of one subcommand. Every fault in them is an InputError.
class CommandLine {
public:
    /// Each of `options` takes a value; `switches` take none. It warns of a value that a later one replaces.
    CommandLine(const QStringList& arguments, const QStringList& options, int mostOperands,
                const QStringList& switches = {});

    QString operand() const { return parser_.positionalArguments().value(0); }
    bool has(const QString& option) const { return parser_.isSet(option); }
    QStringList values(const QString& option) const { return parser_.values(option); }
    QString required(const QString& option, const QString& placeholder) const;

    /// The index in `names` of the option's value; the first name is the default.
    int choice(const QString& option, const QStringList& names) const;

    CsvDialect dialect() const {
        return static_cast<CsvDialect>(choice("dialect", {"standard", "excel-eu"}));
    }

    /// The scenario that the operand names, with every --set and --measure applied. Also throws FileError.
    Scenario scenario() const;
    void applySettings(Scenario& scenario) const;

private:
    QCommandLineParser parser_;
};

void printWarnings(const std::vector<std::string>& warnings);

/// Prints progress to standard error, once work has taken long enough to need it.
class ProgressPrinter {
public:
    void operator()(const std::string& message);

private:
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

} // namespace mfg::app
