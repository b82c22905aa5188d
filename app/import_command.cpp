#include "app/commands.h"
#include "app/import_flags.h"

#include <iostream>

namespace mfg::app {

ExitStatus runImport(const QStringList& arguments) {
    const CommandLine command(arguments, importOptions() << "dialect", 1);
    if (command.operand().isEmpty())
        throw InputError("Name the file to import. See --help.");
    CsvWriter csv(command.dialect());
    const auto [series, notes] = importSeries(command, command.operand());
    csv.addHeader({"time", "value"});
    for (std::size_t i = 0; i < series.times.size(); ++i)
        (csv << series.times[i] << series.values[i]).endRow();
    std::cout << csv.take();
    printNotes(notes);
    return ExitStatus::Done;
}

} // namespace mfg::app
