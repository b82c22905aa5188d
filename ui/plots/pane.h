#pragma once

#include "ui/plots/interactive_plot.h"
#include "ui/style/icons.h"

class QToolButton;

namespace mfg::ui {

/// A plot under a header that chooses its view and holds the buttons that apply to it.
class Pane : public QWidget {
    Q_OBJECT

public:
    Pane(Session& session, int index);

    InteractivePlot& plot() const { return *plot_; }
    void setView(View view);
    void setSubject(int subject);
    void setMaximised(bool maximised);

signals:

    void maximiseToggled();
    void exportRequested();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QToolButton* addToolButton(Tool tool, const QString& name, Glyph glyph);
    void followAuction();
    void listSubjects();
    void listSliders();
    void followState();
    void refreshSubject();
    void refreshHeader();

    Session& session_;
    int index_;
    InteractivePlot* plot_;
    QToolButton* chooser_;
    QToolButton* subject_;
    QToolButton* slider_;
    QToolButton* best_;
    QToolButton* allLines_;
    QToolButton* draw_;
    QToolButton* shock_;
    QToolButton* difference_;
    QToolButton* look_;
    QToolButton* resetZoom_;
    QToolButton* export_;
    QToolButton* maximise_;
    bool takesPrice_ = false;
    Units units_;
    QStringList subjectTexts_; ///< The group's or the measure's name, and the slider's. Empty where there is
                               ///< no choice.
    View view_;
    bool midway_ = false;
};

} // namespace mfg::ui
