#pragma once

#include "app/command_line.h"

// Each command takes the arguments after its own name, and throws InputError or FileError.
namespace mfg::app {

ExitStatus runSolve(const QStringList& arguments);
ExitStatus runSweepCommand(const QStringList& arguments);
ExitStatus runBest(const QStringList& arguments);
ExitStatus runStudyCommand(const QStringList& arguments);
ExitStatus runFit(const QStringList& arguments);
ExitStatus runImport(const QStringList& arguments);
ExitStatus runWorksheet(const QStringList& arguments);
ExitStatus runLink(const QStringList& arguments);
ExitStatus runPresets(const QStringList& arguments);
ExitStatus runWindow(const QStringList& arguments);

} // namespace mfg::app
