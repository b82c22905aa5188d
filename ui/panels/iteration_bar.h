#pragma once

#include "ui/session/session.h"
#include "ui/style/controls.h"

namespace mfg::ui {

/// One bar for each iteration's imbalance, on a logarithmic scale.
class ImbalanceBars : public QWidget {
    Q_OBJECT

public:
    explicit ImbalanceBars(Session& session);

    QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Session& session_;
};

/// Plays, steps and scrubs through the iterations.
class IterationBar : public QWidget {
    Q_OBJECT

public:
    explicit IterationBar(Session& session);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();
    void fitSizes();

    Session& session_;
    QToolButton* play_;
    bool showsPause_ = false;
    QToolButton* instant_;
    QToolButton* stepByStep_;
    QWidget* transport_; ///< All that would tell how long the search is.
    ElidedLabel* position_;
    Slider* scrubber_;
    QToolButton* inside_;
    QToolButton* time_;
    QLabel* barsCaption_;
    ImbalanceBars* bars_;
};

} // namespace mfg::ui
