#include "ui/window/observed_strip.h"

#include "ui/dialogs/fit_dialog.h"

namespace mfg::ui {
namespace {

QString factsOfObserved(const Session& session) {
    const FramePtr& frame = session.runner.frame();
    if (!session.document.scenario().observedPrice)
        return {};
    if (session.lesson.covers(View::Price))
        return "R² ?";
    if (!frame || !frame->scenario.observedPrice || session.isOutOfDate())
        return QObject::tr("No price to compare");
    const Timeline& timeline = frame->market().timeline;
    const Observations observed(frame->scenario.observedPrice, timeline.horizon);
    return observed.times.size() == 0
               ? QObject::tr("None lies within the horizon")
               : describeAgreement({observed, timeline, frame->price()}, frame->scenario.units);
}

} // namespace

FactStrip* makeObservedStrip(Session& session, Transfers& transfers) {
    auto* strip =
        new FactStrip(QObject::tr("Observed price"),
                      QObject::tr("R² is the share of the observed price's variance that the model's price "
                                  "explains. What is left over is given as a root mean square."),
                      QObject::tr("Remove the observed price"));
    const auto refresh = [strip, &session] { strip->setFacts(factsOfObserved(session)); };
    QObject::connect(&session.document, &Document::changed, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::stateChanged, strip, refresh);
    QObject::connect(&session.runner, &SolveRunner::frameChanged, strip, refresh);
    QObject::connect(&session.lesson, &LessonRun::changed, strip, refresh);
    QObject::connect(strip, &FactStrip::dismissed, strip, [&session] {
        session.tryEdit(QObject::tr("Remove the observed price"),
                        [](Scenario& scenario) { scenario.observedPrice = {}; });
    });
    strip->addCommand(QObject::tr("Fit…"), QObject::tr("Move some sliders to match the observed price"),
                      [&transfers] { transfers.fit(); });
    return strip;
}

} // namespace mfg::ui
