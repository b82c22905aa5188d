#pragma once

#include "ui/plots/chart_renderer.h"
#include "ui/plots/steady_range.h"
#include "ui/plots/views.h"
#include "ui/session/session.h"

#include <QWidget>

namespace mfg::ui {

/// Shows one view of the session. The chart is built and drawn only when something in it has changed;
/// the cursor and the readout are painted over the stored image.
class PlotView : public QWidget {
    Q_OBJECT

public:
    PlotView(Session& session, View view);

    View view() const { return view_; }
    void setView(View view);

    void setDifference(bool difference);

    int group() const { return std::min(group_, session_.document.scenario().groupCount() - 1); }
    void setGroup(int group);

    /// As on screen.
    const Chart& chart();
    const PlotGeometry& plotGeometry();
    QStringList readout();

    /// What the chart is built from, for figures.
    Picture picture();

    /// Fits the scales to the data again.
    void refit();

    QSize minimumSizeHint() const override { return {220, 120}; }

protected:
    Session& session() const { return session_; }

    /// The point, in the chart's units, whose values are read off.
    const std::optional<QPointF>& probe() const { return probe_; }
    void setProbe(std::optional<QPointF> point);

    /// While a pen is down the axes must not move under it at all.
    void setFrozen(bool frozen);

    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    void invalidate();
    void forgetScales();
    DataMotion motion() const;
    void holdScales(Chart& chart);
    ChartStyle chartStyle() const;
    void draw();

    Session& session_;
    View view_;
    int group_ = 0;
    bool difference_ = false;
    bool frozen_ = false;
    bool chartIsStale_ = true;
    bool imageIsStale_ = true;
    Chart chart_;
    SteadyRange steadyX_;
    SteadyRange steadyY_;
    SteadyRange steadyColours_;
    ChartRenderer renderer_;
    QImage image_;
    PlotGeometry geometry_;
    std::optional<QPointF> probe_;
};

} // namespace mfg::ui
