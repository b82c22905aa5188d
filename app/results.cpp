#include "app/results.h"

#include "app/graphics.h"
#include "core/analysis/experiments/auction.h"
#include "core/analysis/measures/measure.h"
#include "core/results/result_files.h"
#include "core/teaching/lesson_faults.h"
#include "core/workbook/result_workbook.h"
#include "ui/plots/views.h"

#include <QApplication>

#include <iostream>

namespace mfg::app {
namespace {

void printOutcome(const Report& report, const QString& folder) {
    const Summary& summary = report.solution.summary;
    const int iterations = report.solution.log.size();
    if (summary.reason == StopReason::Posted) {
        const AuctionScore score = scoreOf(report.market(), report.solution.log.last());
        std::cout << "Agents answered the posted price: imbalance " << roughly(summary.clearingResidual, 2)
                  << ", score " << roughly(std::round(10 * score.points) / 10) << " of 100.\n";
    } else if (const std::optional<Training>& training = report.solution.log.last().training;
               training && summary.converged()) {
        std::cout << "The network was trained for " << iterations << (iterations == 1 ? " round" : " rounds")
                  << ": loss " << roughly(training->loss) << ", exploitability "
                  << roughly(summary.exploitability, 2) << ".\n";
    } else if (report.outlook && summary.converged()) {
        std::cout << "Solved exactly along the path of seed " << report.market().scenario.supply.seed
                  << ": imbalance " << roughly(summary.clearingResidual, 2) << ", exploitability "
                  << roughly(summary.exploitability, 2) << ".\n";
    } else {
        std::cout << (summary.converged() ? "Converged in " : "Not converged after ") << iterations
                  << (iterations == 1 ? " iteration" : " iterations") << ": imbalance "
                  << roughly(summary.clearingResidual, 2) << ", exploitability "
                  << roughly(summary.exploitability, 2) << ".\n";
    }
    if (const FiniteAgents agents = report.market().scenario.finiteAgents; agents.count > 0)
        std::cout << agents.count << " single agents miss the population's demand by "
                  << roughly(sampleAgents(report.solution.log, iterations - 1, agents).miss, 2) << ".\n";
    if (const News& news = report.market().news)
        std::cout << "Of " << news.pathCount() << (news.pathCount() == 1 ? " history" : " histories")
                  << ", price.csv and the fields follow " << news.path(news.shown).name << ".\n";
    if (report.branches && report.branches->valueOfKnowing)
        std::cout << "Knowing the news from the start would be worth "
                  << roughly(*report.branches->valueOfKnowing, 2) << ".\n";
    if (report.accuracy)
        std::cout << "The price is good to " << asPercentage(report.accuracy->estimate)
                  << " on average, solved on " << nameOf(report.solution.log.solvedOn().gridSize)
                  << " steps.\n";
    if (report.errors && !report.exactHolds())
        std::cout << "Agents press on a wall, so the closed form, which ignores walls, does not hold.\n";
    else if (report.errors)
        std::cout << "Relative errors against the closed form: price " << roughly(report.errors->price, 3)
                  << ", value " << roughly(report.errors->value, 3) << ", density "
                  << roughly(report.errors->density, 3) << ".\n";
    else if (report.exactPrice)
        std::cout << "Relative error against the closed form: price "
                  << roughly(relativeError(report.solution.log.last().price, *report.exactPrice), 3) << ".\n";
    const std::vector<MeasureSpec>& measures = report.market().scenario.measures;
    const MeasureReader reader(measures, report.observables);
    for (std::size_t n = 0; n < measures.size(); ++n)
        if (const std::optional<double> value = reader.all()[n].value)
            std::cout << measures[n].name << " = " << roughly(*value, 6) << '\n';
    std::cout << "Results are in " << folder.toStdString() << '\n';
}

void addFigures(FileBatch& batch, const ui::FramePtr& answer, const QString& folder,
                const std::vector<ui::FigureFormat>& formats) {
    const auto application = startGraphics(Screen::None);
    // Returns the first group's, if there is one for each.
    const auto addView = [&](View view) {
        ui::Picture picture{.frame = answer,
                            .cursor = view == View::Cross ? 0.5 : 1,
                            .findings = ui::findNow(ui::needOf(view), answer)};
        const bool byGroup = ui::showsOneGroup(view) && answer->scenario.hasNamedGroups();
        ui::Chart chart;
        for (int group = byGroup ? answer->scenario.groupCount() - 1 : 0; group >= 0; --group) {
            picture.subject = group;
            chart = ui::buildChart(view, picture);
            addFigure(batch,
                      folder + '/' + ui::fileNameOf(view) +
                          (byGroup ? '_' + QString::fromStdString(answer->scenario.group(group).name) : ""),
                      {chart}, formats);
        }
        return chart;
    };
    std::vector<ui::Chart> overview;
    std::ranges::transform(ui::overviewOf(answer->scenario), std::back_inserter(overview), addView);
    addFigure(batch, folder + "/overview", overview, formats);
    for (const View view : {View::Market, View::Cross, View::Trades, View::Gains})
        if (std::ranges::count(ui::overviewOf(answer->scenario), view) == 0 &&
            (view != View::Gains || answer->report->welfare))
            addView(view);
    for (const ui::ViewInfo& info : ui::allViews())
        if (info.experiment && ui::applies(info.view, answer->scenario))
            addView(info.view);
}

} // namespace

ResultWriter::ResultWriter(const CommandLine& command)
    : folder_(command.required("out", "DIR")),
      options_{.dialect = command.dialect(),
               .layout = static_cast<FieldLayout>(command.choice("layout", {"matrix", "long"})),
               .onProgress = [progress = std::make_shared<ProgressPrinter>()](
                                 double done) { (*progress)("Writing: " + roughly(100 * done, 2) + '%'); }},
      formats_(figureFormats(command)), workbook_(command.has("workbook")) {}

ExitStatus ResultWriter::write(FileBatch& batch, const std::shared_ptr<const Report>& report) const {
    if (!formats_.empty())
        addFigures(batch, ui::answerOf(report), folder_, formats_);
    if (workbook_) {
        const WorkbookFile workbook = workbookOfResults(*report, options_);
        batch.add(pathIn(folder_.toStdString(), "results.xlsx"), workbook.bytes);
        printWarnings(workbook.warnings);
    }
    const std::vector<std::string> warnings = addResultFiles(batch, *report, folder_.toStdString(), options_);
    batch.commit();
    printOutcome(*report, folder_);
    printWarnings(warnings);
    printWarnings(faultsOfLesson(report->market().scenario));
    return report->solution.summary.failed() ? ExitStatus::NotConverged : ExitStatus::Done;
}

} // namespace mfg::app
