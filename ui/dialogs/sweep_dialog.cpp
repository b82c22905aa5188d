#include "ui/dialogs/sweep_dialog.h"

#include "core/results/sweep_files.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/plots/sweep_charts.h"

#include <QComboBox>
#include <QPushButton>

namespace mfg::ui {

SweepDialog::SweepDialog(QWidget* parent, Scenario scenario)
    : TaskDialog(parent, tr("Sweep a parameter")), scenario_(std::move(scenario)), fan_(new ChartView),
      map_(new ChartView) {
    const auto changed = [this] { start(); };
    parameter_ = addChoice(tr("Parameter"), {}, [this] { chooseParameter(); });
    for (const Parameter& parameter : scenario_.parameters)
        parameter_->addItem(QString::fromStdString(parameter.name));
    from_ = addNumber(tr("From"), 0, changed);
    to_ = addNumber(tr("To"), 1, changed);
    count_ = addNumber(tr("Values"), 21, changed);
    count_->setWholeNumbers({1, 10'000});
    second_ = addChoice(tr("Second plot"), {tr("Heatmap of prices"), tr("Who gains")},
                        [this] { showSweep(sweep_); });
    addResult(fan_);
    addResult(map_);
    addButton(tr("Run again"), changed);
    export_ = addButton(tr("Export…"), [this] { exportSweep(); });
    chooseParameter();
}

void SweepDialog::chooseParameter() {
    const Interval range =
        scenario_.parameters.at(static_cast<std::size_t>(parameter_->currentIndex())).range();
    from_->setNumber(range.min);
    to_->setNumber(range.max);
    start();
}

void SweepDialog::start() {
    tasks().cancel();
    showSweep({});
    const SweepPlan plan{parameter_->currentText().toStdString(), from_->value(), to_->value(),
                         static_cast<int>(count_->value())};
    tasks().start({}, [this, scenario = scenario_, plan, request = ++request_](const TaskContext& task) {
        return [this, request,
                sweep = std::make_shared<const Sweep>(runSweep(scenario, plan, task.stop, task.onProgress))] {
            if (request == request_)
                showSweep(sweep);
        };
    });
}

void SweepDialog::showSweep(std::shared_ptr<const Sweep> sweep) {
    sweep_ = std::move(sweep);
    const bool anySolved = sweep_ && std::ranges::any_of(sweep_->points, &SweepPoint::converged);
    const std::vector<Chart> charts = anySolved ? sweepCharts(*sweep_) : std::vector<Chart>(3);
    fan_->setChart(charts[0]);
    map_->setChart(charts[second_->currentIndex() == 0 ? 1 : 2]);
    export_->setEnabled(anySolved);
    QStringList failures;
    for (const std::string& failure : sweep_ ? failuresOf(*sweep_) : std::vector<std::string>())
        failures << QString::fromStdString(failure);
    if (!failures.isEmpty())
        say(tr("%1 values are left out, and grey in the heatmap. %2")
                .arg(failures.size())
                .arg(failures.join(' ')),
            Mood::Alarmed);
    else
        say(sweep_ ? tr("The market clears for all %1 values.").arg(sweep_->plan.count) : QString());
}

void SweepDialog::exportSweep() {
    const auto table = [sweep = sweep_](const ExportOptions& options, const TextSink& sink) {
        writeCsv(sweepPriceTable(*sweep), options, sink);
    };
    const auto folder = [sweep = sweep_](const QString& path, const ExportOptions& options) {
        FileBatch batch;
        addSweepFiles(batch, *sweep, path.toStdString(), options.dialect);
        batch.commit();
        return QString();
    };
    const auto gains = [sweep = sweep_](const ExportOptions& options, const TextSink& sink) {
        writeCsv(sweepWelfareTable(*sweep), options, sink);
    };
    const std::vector<Chart> charts = sweepCharts(*sweep_);
    auto* dialog = new ExportDialog(
        this,
        {{tr("Fan of prices"), "sweep-fan", {fan_->chart()}},
         {tr("Heatmap of prices"), "sweep-map", {charts[1]}},
         {tr("Who gains"), "sweep-gains", {charts[2]}, {}, gains},
         {tr("The numbers"),
          "sweep",
          {},
          {},
          table,
          FolderExport{{"sweep.csv", "sweep_welfare.csv", "sweep.json", "scenario.toml"}, folder}}},
        0);
    connect(dialog, &ExportDialog::exported, this, [this](const QString& message) { say(message); });
    dialog->open();
}

} // namespace mfg::ui
