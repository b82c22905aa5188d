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
    /// `index` says which pane of the window's state it shows.
    PlotView(Session& session, int index);

    const PaneState& state() const { return session_.view.pane(index_); }
    View view() const { return state().view; }
    int group() const { return std::min(state().subject, session_.document.scenario().groupCount() - 1); }

    bool hasMoreLines() const { return chart_.hasMoreLines; }

    /// As on screen.
    const Chart& chart();
    const PlotGeometry& plotGeometry();
    QStringList readout();

    /// What the chart is built from, for figures.
    Picture picture();

    /// Fits the scales to the data again.
    void refit();

    QSize minimumSizeHint() const override { return {200, 80}; }

signals:
    /// The chart has come to have more lines than it shows, or ceased to.
    void moreLinesChanged();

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
    void followPane();
    void invalidate();
    void forgetScales();
    DataMotion motion() const;
    void holdScales(Chart& chart);
    ChartStyle chartStyle() const;
    void draw();

    Session& session_;
    int index_;
    PaneState shown_;
    std::optional<Interval> holdings_; ///< Those on show. They only grow while the data move.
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
