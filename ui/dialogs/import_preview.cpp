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

void ImportPreview::solve(const Scenario& scenario, const QString& name, SeriesRole role) {
    name_ = name;
    role_ = role;
    runner_.solve(scenario, false);
}

void ImportPreview::showAnswer() {
    if (const std::optional<InputError>& refusal = runner_.refusal();
        refusal && runner_.state() == SolveRunner::State::Refused)
        emit refused(QString::fromStdString(refusal->labelled()));
    if (runner_.state() != SolveRunner::State::Solved)
        return;
    const Picture picture{runner_.frame()};
    price_->setChart(buildChart(View::Price, picture));
    const Series& series = picture.frame->market().supply.base;
    const bool load = role_ == SeriesRole::Load || (role_ == SeriesRole::ObservedPrice && series.mean() < 0);
    Chart chart{role_ == SeriesRole::ObservedPrice ? tr("Fixed supply or load") : name_,
                picture.timeAxis(),
                picture.flowAxis(),
                {{load ? tr("Load") : tr("Supply"), stepTimes(*picture.frame),
                  load ? Series(-series) : series, Ink::Supply, Stroke::Thin}}};
    chart.y.range = paddedRange(rangeOfCurves(chart.curves));
    supply_->setChart(std::move(chart));
}

} // namespace mfg::ui
