#pragma once

#include "core/edits/series_import.h"
#include "ui/plots/chart_view.h"
#include "ui/session/solve_runner.h"

#include <QWidget>

namespace mfg::ui {

/// The supply and the price of a market that an import would make.
class ImportPreview : public QWidget {
    Q_OBJECT

public:
    ImportPreview();

    void clear();
    /// Off the GUI thread. `name` is that of the series.
    void solve(const Imported& imported, const QString& name, SeriesRole role);

signals:
    void refused(const QString& why);

private:
    void showAnswer();

    ChartView* supply_;
    ChartView* price_;
    QString name_;
    std::string seriesName_;
    SeriesRole role_ = SeriesRole::Supply;
    SolveRunner runner_;
};

} // namespace mfg::ui
