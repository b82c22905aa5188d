#include "app/commands.h"
#include "app/results.h"

namespace mfg::app {

ExitStatus runSolve(const QStringList& arguments) {
    const CommandLine command(arguments, ResultWriter::options(), 1, ResultWriter::switches());
    const ResultWriter writer(command);
    const auto market = std::make_shared<const Market>(buildMarket(command.scenario()));
    checkSolvable(market);
    // After the checks, so that bad input leaves nothing; before the solve, which may be long.
    createFolder(writer.folder().toStdString());

    ProgressPrinter progress;
    const auto showIteration = [&](const IterationLog& log) {
        progress("Iteration " + std::to_string(log.size()) +
                 (log.last().training ? ": exploitability " : ": imbalance ") +
                 roughly(log.last().shortfall(), 2));
    };
    const auto showGrid = [&](GridSize grid) { progress("Refining on " + nameOf(grid) + " steps"); };
    FileBatch batch;
    return writer.write(batch, std::make_shared<const Report>(
                                   solveMarket(market, {.onIteration = showIteration, .onGrid = showGrid})));
}

} // namespace mfg::app
