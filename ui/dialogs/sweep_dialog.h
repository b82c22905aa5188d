#pragma once

#include "core/analysis/measures/sweep.h"
#include "ui/dialogs/task_dialog.h"
#include "ui/plots/chart_view.h"

namespace mfg::ui {

/// Solves a scenario for a range of one parameter, and shows and exports the prices.
class SweepDialog : public TaskDialog {
    Q_OBJECT

public:
    /// The scenario must have a parameter.
    SweepDialog(QWidget* parent, Scenario scenario);

private:
    void chooseParameter();
    void start();
    void showSweep(std::shared_ptr<const Sweep> sweep);
    void exportSweep();

    Scenario scenario_;
    std::shared_ptr<const Sweep> sweep_;
    QComboBox* second_ = nullptr;
    QComboBox* parameter_;
    NumberBox* from_;
    NumberBox* to_;
    NumberBox* count_;
    ChartView* fan_;
    ChartView* map_;
    QPushButton* export_;
    int request_ = 0;
};

} // namespace mfg::ui
