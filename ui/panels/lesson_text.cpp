#include "ui/panels/lesson_text.h"

#include "core/teaching/prose.h"
#include "ui/style/theme.h"

namespace mfg::ui {

void keepShowing(MarkdownView& view, Session& session, const std::function<std::string()>& text) {
    const auto refresh = [&view, &session, text] {
        const std::string prose = text();
        if (prose.find("{{") == std::string::npos) {
            view.showMarkdown(QString::fromStdString(prose));
            return;
        }
        const Scenario& scenario = session.document.scenario();
        const FramePtr& frame = session.runner.frame();
        const bool isOnScreen =
            frame && frame->isAnswer() && !session.isOutOfDate() && !session.lesson.isAsking();
        const Observables hidden{scenario};
        view.showMarkdown(QString::fromStdString(
            withMeasures(prose, scenario, isOnScreen ? frame->report->observables : hidden,
                         observablesIn(session.view.baseline()))));
    };
    QObject::connect(&session.runner, &SolveRunner::stateChanged, &view, refresh);
    QObject::connect(&session.runner, &SolveRunner::frameChanged, &view, refresh);
    QObject::connect(&session.view, &ViewState::baselinesChanged, &view, refresh);
    QObject::connect(&session.lesson, &LessonRun::changed, &view, refresh);
    QObject::connect(&Appearance::instance(), &Appearance::changed, &view, refresh);
    QObject::connect(&view, &MarkdownView::pageWanted, &session, &Session::showPage);
}

} // namespace mfg::ui
