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

/// Plays, steps and scrubs through the iterations, and says how the solve stands.
class IterationBar : public QWidget {
    Q_OBJECT

public:
    explicit IterationBar(Session& session);

private:
    void refresh();
    void fitSizes();

    Session& session_;
    QToolButton* play_;
    bool showsPause_ = false;
    ElidedLabel* position_;
    Slider* scrubber_;
    QToolButton* inside_;
    QToolButton* time_;
    QLabel* barsCaption_;
    ImbalanceBars* bars_;
    ElidedLabel* status_;
};

} // namespace mfg::ui
