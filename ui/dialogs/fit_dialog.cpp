#include "ui/dialogs/fit_dialog.h"

#include "core/scenario/parameter_use.h"
#include "ui/plots/calendar_axis.h"
#include "ui/plots/picture.h"
#include "ui/style/controls.h"

#include <QListWidget>
#include <QPushButton>

namespace mfg::ui {

QString describeAgreement(const Agreement& agreement, const Units& units) {
    const QString leftOver =
        QObject::tr("left over ± %1 %2")
            .arg(prettyNumber(agreement.rmse, 2), QString::fromStdString(units.symbolOf(Dimension::Price)))
            .trimmed();
    return agreement.rSquared
               ? QString("R² %1 · ").arg(*agreement.rSquared, 0, 'f', 3).replace('-', "−") + leftOver
               : leftOver;
}

FitDialog::FitDialog(QWidget* parent, Document& document, const Report& report)
    : TaskDialog(parent, tr("Fit to the observed price")), document_(document), sliders_(new QListWidget),
      prices_(new ChartView), leftOver_(new ChartView) {
    sliders_->setAccessibleName(tr("Sliders to move"));
    sliders_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    sliders_->setWordWrap(true);
    for (const Parameter& parameter : document.scenario().parameters) {
        if (!isUsed(document.scenario(), parameter.name))
            continue;
        auto* item = new QListWidgetItem(sliders_);
        item->setData(Qt::UserRole, QString::fromStdString(parameter.name));
        item->setCheckState(sliders_->count() <= 10 ? Qt::Checked : Qt::Unchecked);
    }
    listValues();
    addWideRow(sliders_);
    addResult(prices_, 3);
    addResult(leftOver_, 2);
    addButton(tr("Fit"), [this] { start(); });
    undo_ = addButton(tr("Undo and close"), [this] {
        document_.undo();
        accept();
    });
    undo_->setEnabled(false);
    say(showAgreement(report) +
        tr(" Fit moves the ticked sliders, within their ranges, to leave as little as it can."));
}

void FitDialog::listValues() {
    for (int row = 0; row < sliders_->count(); ++row) {
        const QString name = sliders_->item(row)->data(Qt::UserRole).toString();
        const Parameter& parameter = *document_.scenario().findParameter(name.toStdString());
        const QString label = QString::fromStdString(excerpt(parameter.label)).simplified();
        sliders_->item(row)->setText((label.isEmpty() ? label : label + '\n') + name + " = " +
                                     prettyNumber(parameter.value.value()));
    }
}

void FitDialog::start() {
    if (isBusy())
        return;
    std::vector<std::string> free;
    for (int row = 0; row < sliders_->count(); ++row)
        if (sliders_->item(row)->checkState() == Qt::Checked)
            free.push_back(sliders_->item(row)->data(Qt::UserRole).toString().toStdString());
    say(tr("Fitting…"));
    tasks().start({}, [this, scenario = document_.scenario(), free](const TaskContext& task) {
        return
            [this, stop = task.stop, fit = fitToObservedPrice(scenario, free, task.stop, task.onProgress)] {
                if (!stop.stop_requested())
                    finish(fit);
            };
    });
}

void FitDialog::finish(const Fit& fit) {
    undo_->setEnabled(undo_->isEnabled() || fit.scenario() != document_.scenario());
    document_.edit(tr("Fit"), [&](Scenario& scenario) { scenario.parameters = fit.scenario().parameters; });
    listValues();
    QStringList sentences{showAgreement(*fit.report)};
    for (const std::string& warning : fit.warnings)
        sentences << QString::fromStdString(warning);
    say(sentences.join(' '), fit.report->solution.summary.failed() ? Mood::Alarmed : Mood::Calm);
}

QString FitDialog::showAgreement(const Report& report) {
    const Market& market = report.market();
    const Units& units = market.scenario.units;
    const Series& price = report.solution.log.last().price;
    const Observations observed(market.scenario.observedPrice, market.timeline.horizon);
    const Agreement agreement(observed, market.timeline, price);
    const auto chartOf = [&](const QString& title, std::vector<Curve> curves) {
        const Axis values{labelWithUnit(tr("Price"), "ϖ", Dimension::Price, units), "ϖ", AxisKind::Quantity,
                          paddedRange(rangeOfCurves(curves))};
        return Chart{title, timeAxisIn(units, {0, market.timeline.horizon}), values, std::move(curves)};
    };
    prices_->setChart(chartOf(
        tr("Price"), {observedCurve(observed),
                      {tr("Model"), market.timeline.times(market.timeline.timeSteps), price, Ink::Price}}));
    leftOver_->setChart(chartOf(tr("Left over"), {{tr("Observed less model"), observed.times,
                                                   agreement.leftOver, Ink::Reference, Stroke::Thin}}));
    return describeAgreement(agreement, units) + '.';
}

} // namespace mfg::ui
