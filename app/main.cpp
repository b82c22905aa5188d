#include "app/commands.h"
#include "app/console.h"
#include "core/files/files.h"
#include "core/scenario/input_error.h"

#include <QCoreApplication>

#include <iostream>

namespace mfg::app {
namespace {

constexpr const char* helpText = R"(MFG Price Explorer: see how a price forms in a mean-field game.

Usage:
  mfg-explorer [SCENARIO]                open the window
  mfg-explorer solve SCENARIO --out DIR  solve and write the result files
  mfg-explorer sweep SCENARIO --vary NAME=FROM:TO:COUNT [--vary ...] --out DIR
                                         solve for a range of one parameter, or of two
  mfg-explorer best SCENARIO --vary NAME[=FROM:TO] --maximise FORMULA --out DIR
                                         find the value at which a measure is largest
  mfg-explorer study SCENARIO --out DIR  errors and times of each method on finer grids
  mfg-explorer fit SCENARIO --free NAME,NAME... [--observed FILE] --out DIR
                                         move sliders to match observed prices; FILE is read as by import
  mfg-explorer worksheet LESSON --out DIR
                                         a sheet, its key, a copy for students and a quiz
  mfg-explorer link SCENARIO --site ADDRESS [--no-answers]
                                         print a link that opens it in a browser
  mfg-explorer import FILE               print a table's series as time,value
  mfg-explorer presets                   list the built-in markets and lessons

SCENARIO is a TOML file, a preset's name or a link. FILE is text, .xlsx, .xls, .ods or JSON.

Options:
  --set NAME=VALUE       change a parameter (eta=2) or a key (solver.space_steps=800);
                         may be repeated
  --measure NAME=FORMULA read a number off the answer (peak=max_price); may be repeated
  --out DIR              the folder for the results
  --figures png,pdf,svg  also draw figures, in these formats
  --dialect excel-eu     CSV with semicolons, decimal commas and a byte-order mark
  --layout matrix|long   solve: fields as a matrix (default), or as t,x,value rows
  --workbook             solve: also write the tables as results.xlsx
  --column NAME          import: the column to read
  --where COLUMN=VALUE   import: only these rows
  --time COLUMN          import: the time; may be repeated; "none" numbers the rows
  --sheet NAME           import: the sheet of a workbook, or the table in JSON
  --header-row N         import: the heading's line; 1-2 for two lines, 0 for none
  --separator C, --encoding NAME
                         import: how text becomes cells
  --dates day-first|month-first|year-first, --decimal point|comma
                         import: settle what the file leaves open
  --no-repair NAME       import: leave totals, a clock change and the like as they are
  --screenshot FILE.png  window: solve, save a picture of the window, and quit
  -h, --help             show this text
  -v, --version          show the version

Exit status: 0 done; 1 could not read or write; 2 bad input, nothing written;
3 not converged, results written and marked so.
)";

/// A lesson has the same name as that command. It is meant where only the window's own options follow.
bool opensTheLessonFit(QStringList arguments) {
    for (arguments.removeFirst();
         arguments.value(0).startsWith("--set") || arguments.value(0).startsWith("--screenshot");)
        arguments = arguments.mid(arguments.first().contains('=') ? 1 : 2);
    return arguments.isEmpty();
}

ExitStatus dispatch(const QStringList& arguments) {
    if (arguments.contains("--help") || arguments.contains("-h")) {
        std::cout << helpText;
        return ExitStatus::Done;
    }
    if (arguments.contains("--version") || arguments.contains("-v")) {
        std::cout << "mfg-explorer " MFG_VERSION "\n";
        return ExitStatus::Done;
    }
    if (arguments.value(0) == "solve")
        return runSolve(arguments.mid(1));
    if (arguments.value(0) == "sweep")
        return runSweepCommand(arguments.mid(1));
    if (arguments.value(0) == "best")
        return runBest(arguments.mid(1));
    if (arguments.value(0) == "study")
        return runStudyCommand(arguments.mid(1));
    if (arguments.value(0) == "worksheet")
        return runWorksheet(arguments.mid(1));
    if (arguments.value(0) == "fit" && !opensTheLessonFit(arguments))
        return runFit(arguments.mid(1));
    if (arguments.value(0) == "import")
        return runImport(arguments.mid(1));
    if (arguments.value(0) == "link")
        return runLink(arguments.mid(1));
    if (arguments.value(0) == "presets")
        return runPresets(arguments.mid(1));
    if (arguments.size() > 1 && !arguments[0].startsWith('-') && !arguments[1].startsWith('-'))
        throw InputError(
            "There is no command " + inQuotes(arguments[0].toStdString()) +
            ". The commands are solve, sweep, best, study, fit, worksheet, link, import and presets.");
    return runWindow(arguments);
}

int fail(ExitStatus status, const char* message) {
    showError(message);
    return static_cast<int>(status);
}

} // namespace
} // namespace mfg::app

int main(int argc, char** argv) {
    using mfg::app::ExitStatus;
    QCoreApplication::setOrganizationName("mfg-explorer");
    QCoreApplication::setApplicationName("mfg-explorer");
    QCoreApplication::setApplicationVersion(MFG_VERSION);
    try {
        QStringList arguments;
        for (const std::string& argument : mfg::app::connectToConsole(argc, argv))
            arguments << QString::fromStdString(argument);
        const ExitStatus status = mfg::app::dispatch(arguments);
        if (!std::cout.flush())
            return mfg::app::fail(ExitStatus::FileFault, "Could not write to standard output.");
        return static_cast<int>(status);
    } catch (const mfg::InputError& error) {
        return mfg::app::fail(ExitStatus::BadInput, error.what());
    } catch (const std::bad_alloc&) {
        return mfg::app::fail(ExitStatus::FileFault,
                              "There is not enough memory for this grid. Use fewer steps.");
    } catch (const std::exception& error) {
        return mfg::app::fail(ExitStatus::FileFault, error.what());
    }
}
