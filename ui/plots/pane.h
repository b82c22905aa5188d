#pragma once

#include "ui/plots/interactive_plot.h"
#include "ui/style/icons.h"

class QToolButton;

namespace mfg::ui {

/// A plot under a header that chooses its view and holds the buttons that apply to it.
class Pane : public QWidget {
    Q_OBJECT

public:
    Pane(Session& session, View view);

    InteractivePlot& plot() const { return *plot_; }
    void setView(View view);
    void setGroup(int group);
    void setMaximised(bool maximised);

signals:
    void viewChanged();
    void maximiseToggled();
    void exportRequested();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QToolButton* addToolButton(Tool tool, const QString& name, Glyph glyph);
    void followAuction();
    void followGroups();
    void refreshHeader();

    Session& session_;
    InteractivePlot* plot_;
    QToolButton* chooser_;
    QToolButton* group_;
    QToolButton* draw_;
    QToolButton* shock_;
    QToolButton* difference_;
    QToolButton* look_;
    QToolButton* resetZoom_;
    QToolButton* export_;
    QToolButton* maximise_;
    bool takesPrice_ = false;
    Units units_;
    QStringList groupNames_; ///< Empty if there is no choice.
};

} // namespace mfg::ui
