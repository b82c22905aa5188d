#pragma once

#include "core/analysis/measures/sweep.h"
#include "ui/dialogs/task_dialog.h"
#include "ui/plots/chart_view.h"
#include "ui/plots/sweep_charts.h"

namespace mfg::ui {

/// Solves a scenario for a range of one or two parameters, and shows and exports the prices and the measures.
class SweepDialog : public TaskDialog {
    Q_OBJECT

public:
    /// The scenario must have a parameter.
    SweepDialog(QWidget* parent, Scenario scenario);

private:
    /// The controls for one parameter.
    struct RangeForm {
        QComboBox* parameter = nullptr;
        NumberBox* from = nullptr;
        NumberBox* to = nullptr;
        NumberBox* count = nullptr;

        SweepPlan plan() const;
    };

    void addRange(RangeForm& form, const QStringList& labels, const QStringList& firstItems, int count);
    void start();
    void showSweep(std::shared_ptr<const Sweep> sweep);
    void showPlots();
    void exportSweep();

    Scenario scenario_;
    std::shared_ptr<const Sweep> sweep_;
    std::vector<SweepFigure> figures_;
    RangeForm first_;
    RangeForm other_;
    QComboBox* secondPlot_ = nullptr;
    ChartView* fan_;
    ChartView* map_;
    QPushButton* export_;
};

} // namespace mfg::ui
