#pragma once

#include "ui/plots/chart_renderer.h"

#include <QWidget>

namespace mfg::ui {

/// Shows one fixed chart, in a dialog.
class ChartView : public QWidget {
    Q_OBJECT

public:
    const Chart& chart() const { return chart_; }
    void setChart(Chart chart);

    QSize minimumSizeHint() const override { return {em(24), em(11)}; }
    QSize sizeHint() const override { return {em(34), em(20)}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Chart chart_;
    ChartRenderer renderer_;
};

} // namespace mfg::ui
