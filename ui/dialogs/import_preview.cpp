#include "ui/dialogs/import_preview.h"

#include "ui/plots/views.h"
#include "ui/style/theme.h"

#include <QBoxLayout>

namespace mfg::ui {

ImportPreview::ImportPreview() : supply_(new ChartView), price_(new ChartView) {
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins({});
    for (ChartView* plot : {supply_, price_}) {
        plot->setMinimumWidth(em(16));
        layout->addWidget(plot, 1);
    }
    connect(&runner_, &SolveRunner::stateChanged, this, &ImportPreview::showAnswer);
}

void ImportPreview::clear() {
    runner_.stop();
    supply_->setChart({});
    price_->setChart({});
}

void ImportPreview::solve(const Imported& imported, const QString& name, SeriesRole role) {
    seriesName_ = imported.seriesName;
    name_ = name;
    role_ = role;
    runner_.solve(imported.scenario, false);
}

void ImportPreview::showAnswer() {
    if (const std::optional<InputError>& refusal = runner_.refusal();
        refusal && runner_.state() == SolveRunner::State::Refused)
        emit refused(QString::fromStdString(refusal->labelled()));
    if (runner_.state() != SolveRunner::State::Solved)
        return;
    const Picture picture{runner_.frame()};
    price_->setChart(buildChart(View::Price, picture));
    const Scenario& scenario = picture.frame->scenario;
    const Series times = stepTimes(*picture.frame);
    Chart chart{role_ == SeriesRole::ObservedPrice ? tr("Fixed supply or load") : name_, picture.timeAxis(),
                picture.flowAxis()};
    if (const auto named = std::ranges::find(scenario.series, seriesName_, &SeriesSpec::name);
        named != scenario.series.end()) {
        const DataSeries samples{named->times.get(), named->values.get(), named->form == SeriesForm::Steps};
        chart.curves = {{role_ == SeriesRole::Load     ? tr("Load")
                         : role_ == SeriesRole::Supply ? tr("Supply")
                                                       : QString::fromStdString(seriesName_),
                         times, times.unaryExpr([&](double t) { return samples.at(t); }), Ink::Supply,
                         Stroke::Thin}};
    } else {
        const Series series = role_ == SeriesRole::ObservedPrice && scenario.hasParties()
                                  ? Series(-picture.frame->sales().gross(-1))
                                  : picture.frame->market().supply.base;
        const bool load =
            role_ == SeriesRole::Load || (role_ == SeriesRole::ObservedPrice && series.mean() < 0);
        chart.curves = {{load ? tr("Load") : tr("Supply"), times, load ? Series(-series) : series,
                         Ink::Supply, Stroke::Thin}};
    }
    chart.y.range = paddedRange(rangeOfCurves(chart.curves));
    supply_->setChart(std::move(chart));
}

} // namespace mfg::ui
