#pragma once

#include "ui/session/session.h"

#include <QButtonGroup>
#include <QFrame>

class QToolButton;

namespace mfg::ui {

class WrappingLabel;
class MarkdownView;

/// A lesson's text, one part at a time, so that the explanation stays hidden until it is asked for.
class LessonCard : public QFrame {
    Q_OBJECT

public:
    explicit LessonCard(Session& session);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    void refresh();

    Session& session_;
    QButtonGroup parts_; ///< Each button's id is its key.
    WrappingLabel* title_;
    MarkdownView* text_;
    QToolButton* next_;
};

} // namespace mfg::ui
