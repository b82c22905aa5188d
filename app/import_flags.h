#pragma once

#include "app/command_line.h"
#include "core/import/table_import.h"

namespace mfg::app {

/// The options that say how a table is read, for CommandLine.
QStringList importOptions();

struct ImportedSeries {
    TimeSeries series;
    std::vector<std::string> notes; ///< What was read, skipped and assumed, with the flags that change it.
};

/// Reads a file as those options say. Throws FileError, or InputError that names the flag to use.
ImportedSeries importSeries(const CommandLine& command, const QString& path);

/// To standard error.
void printNotes(const std::vector<std::string>& notes);

} // namespace mfg::app
