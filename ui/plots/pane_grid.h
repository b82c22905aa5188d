#pragma once

#include "ui/plots/pane.h"

namespace mfg::ui {

/// Four panes, two by two, or one of them alone.
class PaneGrid : public QWidget {
    Q_OBJECT

public:
    explicit PaneGrid(Session& session);

    const std::array<Pane*, 4>& panes() const { return panes_; }

    /// Null shows all four.
    void maximise(Pane* pane);
    Pane* maximised() const;

    std::array<View, 4> views() const { return session_.view->views(); }
    void setViews(const std::array<View, 4>& views);

signals:
    void exportRequested(mfg::ui::Pane* pane);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Session& session_;
    std::array<Pane*, 4> panes_{};
};

} // namespace mfg::ui
