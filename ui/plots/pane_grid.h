#pragma once

#include "ui/plots/pane.h"

class QTabBar;

namespace mfg::ui {

/// Four panes, two by two, or one of them alone. A narrow window has room for one or two, and tabs for the
/// rest.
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

    void setNarrow(bool narrow);

signals:
    void exportRequested(mfg::ui::Pane* pane);

protected:
    void paintEvent(QPaintEvent* event) override;

    void resizeEvent(QResizeEvent* event) override;

private:
    void arrange();

    Session& session_;
    QTabBar* tabs_;
    bool narrow_ = false;
    std::array<Pane*, 4> panes_{};
};

} // namespace mfg::ui
