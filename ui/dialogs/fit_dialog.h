#pragma once

#include "core/analysis/fitting/fit.h"
#include "ui/dialogs/task_dialog.h"
#include "ui/plots/chart_view.h"
#include "ui/session/document.h"

class QListWidget;

namespace mfg::ui {

/// Moves the chosen sliders to match the observed price, as one edit, and shows what is left over.
class FitDialog : public TaskDialog {
    Q_OBJECT

public:
    /// `report` is the solve of the document's scenario, which must have observed prices.
    FitDialog(QWidget* parent, Document& document, const Report& report);

private:
    void start();
    void finish(const Fit& fit);
    void listValues();
    /// Returns a sentence on how well the report's price agrees.
    QString showAgreement(const Report& report);

    Document& document_;
    QListWidget* sliders_;
    ChartView* prices_;
    ChartView* leftOver_;
    QPushButton* undo_;
};

/// "R² 0.91 · left over ± 12 €/MWh"
QString describeAgreement(const Agreement& agreement, const Units& units);

} // namespace mfg::ui
