#include "ui/dialogs/sweep_dialog.h"

#include "core/results/sweep_files.h"
#include "ui/dialogs/export_dialog.h"
#include "ui/plots/sweep_charts.h"

#include <QComboBox>
#include <QPushButton>

#include <span>

namespace mfg::ui {

SweepDialog::SweepDialog(QWidget* parent, Scenario scenario)
    : TaskDialog(parent, tr("Sweep a parameter")), scenario_(std::move(scenario)), fan_(new ChartView),
      map_(new ChartView) {
    addRange(first_, {tr("Parameter"), tr("From"), tr("To"), tr("Values")}, {}, 21);
    addRange(other_, {tr("And"), tr("Second from"), tr("Second to"), tr("Second values")}, {tr("(no other)")},
             3);
    showRow(other_.parameter, scenario_.parameters.size() > 1);
    secondPlot_ = addChoice(tr("Second plot"), {}, [this] { showPlots(); });
    addResult(fan_);
    addResult(map_);
    addButton(tr("Run again"), [this] { start(); });
    export_ = addButton(tr("Export…"), [this] { exportSweep(); });
    start();
}

SweepPlan SweepDialog::RangeForm::plan() const {
    return {parameter->currentText().toStdString(), from->value(), to->value(),
            static_cast<int>(count->value())};
}

void SweepDialog::addRange(RangeForm& form, const QStringList& labels, const QStringList& firstItems,
                           int count) {
    const auto takeRange = [this, &form] {
        const Parameter* chosen = scenario_.findParameter(form.parameter->currentText().toStdString());
        for (NumberBox* box : {form.from, form.to, form.count})
            showRow(box, chosen != nullptr);
        form.from->setNumber(chosen ? chosen->range().min : 0);
        form.to->setNumber(chosen ? chosen->range().max : 1);
    };
    form.parameter = addChoice(labels[0], firstItems, [this, takeRange] {
        takeRange();
        start();
    });
    for (const Parameter& parameter : scenario_.parameters)
        form.parameter->addItem(QString::fromStdString(parameter.name));
    form.from = addNumber(labels[1], 0, [this] { start(); });
    form.to = addNumber(labels[2], 1, [this] { start(); });
    form.count = addNumber(labels[3], count, [this] { start(); });
    form.count->setWholeNumbers({1, 10'000});
    takeRange();
}

void SweepDialog::start() {
    tasks().abandon();
    showSweep({});
    const auto second = other_.parameter->currentIndex() > 0 ? std::optional(other_.plan()) : std::nullopt;
    tasks().start({}, [this, scenario = scenario_, plan = first_.plan(), second](const TaskContext& task) {
        const SweepOptions options{task.stop, [&](double done, const SweepPoint&) { task.onProgress(done); }};
        return [this, sweep = std::make_shared<const Sweep>(runSweep(scenario, plan, second, options))] {
            showSweep(sweep);
        };
    });
}

void SweepDialog::showPlots() {
    const auto chartAt = [this](int index) {
        return index < std::ssize(figures_) ? figures_[static_cast<std::size_t>(index)].chart : Chart{};
    };
    fan_->setChart(chartAt(0));
    map_->setChart(chartAt(std::max(secondPlot_->currentIndex(), 0) + 1));
    map_->setVisible(figures_.size() != 1);
    showRow(secondPlot_, figures_.size() != 1);
}

void SweepDialog::showSweep(std::shared_ptr<const Sweep> sweep) {
    sweep_ = std::move(sweep);
    figures_ = sweep_ && std::ranges::any_of(sweep_->points, &SweepPoint::converged)
                   ? sweepFigures(*sweep_)
                   : std::vector<SweepFigure>();
    if (!figures_.empty()) {
        const QString chosen = secondPlot_->currentText();
        secondPlot_->clear();
        for (const SweepFigure& figure : std::span(figures_).subspan(1))
            secondPlot_->addItem(figure.title);
        secondPlot_->setCurrentText(chosen);
    }
    showPlots();
    export_->setEnabled(!figures_.empty());
    QStringList failures;
    for (const std::string& failure : sweep_ ? failuresOf(*sweep_) : std::vector<std::string>())
        failures << QString::fromStdString(failure);
    if (!failures.isEmpty())
        say(tr("%1 values are left out, and grey in the heatmap. %2")
                .arg(failures.size())
                .arg(failures.join(' ')),
            Mood::Alarmed);
    else
        say(sweep_ ? tr("The market clears for all %1 values.").arg(sweep_->points.size()) : QString());
}

void SweepDialog::exportSweep() {
    const auto writerOf = [sweep = sweep_](ResultTable (*tableOf)(const Sweep&)) {
        return [=](const ExportOptions& options, const TextSink& sink) {
            writeCsv(tableOf(*sweep), options, sink);
        };
    };
    const auto folder = [sweep = sweep_](const QString& path, const ExportOptions& options) {
        FileBatch batch;
        addSweepFiles(batch, *sweep, path.toStdString(), options.dialect);
        batch.commit();
        return QString();
    };
    std::vector<ExportSubject> subjects;
    for (const SweepFigure& figure : figures_) {
        subjects.push_back({figure.title, figure.fileStem, {figure.chart}});
        if (figure.table)
            subjects.back().writeTable = writerOf(figure.table);
    }
    subjects.push_back(
        {tr("The numbers"),
         "sweep",
         {},
         {},
         writerOf(sweepPriceTable),
         FolderExport{{"sweep.csv", "sweep_welfare.csv", "sweep_measures.csv", "sweep.json", "scenario.toml"},
                      folder}});
    auto* dialog = new ExportDialog(this, subjects, 0);
    connect(dialog, &ExportDialog::exported, this, [this](const QString& message) { say(message); });
    dialog->open();
}

} // namespace mfg::ui
