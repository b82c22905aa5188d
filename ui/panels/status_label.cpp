#include "ui/panels/status_label.h"

#include "ui/panels/status_text.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

namespace mfg::ui {

StatusLabel::StatusLabel(Session& session, Shown shown, QWidget* parent)
    : QLabel(parent), session_(session), shown_(shown) {
    setObjectName("status");
    setAccessibleDescription(tr("Status"));
    setProperty("heading", true);
    setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    connect(&session.playback, &Playback::changed, this, &StatusLabel::refresh);
    connect(&session.lesson, &LessonRun::changed, this, &StatusLabel::refresh);
    connect(&Appearance::instance(), &Appearance::changed, this, &StatusLabel::refresh);
    refresh();
}

void StatusLabel::refresh() {
    setVisible(Appearance::theme().presenting == (shown_ == Shown::WhilePresenting));
    if (isHidden())
        return;
    setMinimumSize(smallEm(18), smallEm(1.6)); // So that new words jog nothing.
    const FramePtr& frame = session_.runner.frame();
    const Message status = statusOf(session_);
    setText(status.text);
    setToolTip(frame && !session_.isOutOfDate() && !session_.lesson.covers(View::Convergence)
                   ? evidenceOf(*frame)
                   : QString());
    setStyleProperty(this, "tone", styleNameOf(status.tone));
}

} // namespace mfg::ui
