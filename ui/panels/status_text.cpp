#include "ui/panels/status_text.h"

#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

QString figure(double value) {
    return QString::fromStdString(roughly(value, 2));
}

/// A network clears the market whatever it has learnt, so only its exploitability says how good it is.
Message statusOfNetwork(const Frame& frame) {
    const QString measured = figure(frame.iteration().shortfall());
    if (!frame.isAnswer())
        return {(frame.report ? QObject::tr("Exploitability %1") : QObject::tr("Training… exploitability %1"))
                    .arg(measured)};
    if (frame.fidelity == Fidelity::Preview)
        return {QObject::tr("Preview of a network · exploitability %1").arg(measured), Tone::Warning};
    if (frame.report->solution.summary.failed())
        return {QObject::tr("Not converged · exploitability %1").arg(measured), Tone::Error};
    const std::optional<Accuracy>& accuracy = frame.report->accuracy;
    if (!accuracy)
        return {QObject::tr("Network trained · exploitability %1").arg(measured),
                frame.market().risk ? Tone::Good : Tone::Plain};
    return {QObject::tr("Network trained · price good to %1").arg(asPercentage(accuracy->estimate).c_str()),
            accuracy->estimate > 0.01 ? Tone::Warning : Tone::Good};
}

} // namespace

Message statusOf(const Session& session) {
    using State = SolveRunner::State;
    const FramePtr& frame = session.runner.frame();
    const State state = session.runner.state();
    if (session.runner.refusal())
        return {QObject::tr("Cannot solve this market"), Tone::Error};
    if (state == State::Stopped && (!frame || !frame->report || session.isOutOfDate()))
        return {QObject::tr("Stopped, not converged"), Tone::Warning};
    if (!frame || (state == State::Solving && frame->report && !session.document.inGesture()))
        return {QObject::tr("Solving…")};

    if (frame->iteration().training)
        return statusOfNetwork(*frame);
    const QString imbalance = figure((frame->demand() - frame->supply()).abs().maxCoeff());
    if (!frame->isAnswer())
        return {(frame->report ? QObject::tr("Imbalance %1") : QObject::tr("Solving… imbalance %1"))
                    .arg(imbalance)};
    if (frame->report->solution.summary.failed())
        return {QObject::tr("Not converged (%1)").arg(imbalance), Tone::Error};
    if (frame->fidelity == Fidelity::Preview)
        return {QObject::tr("Preview on %1 × %2")
                    .arg(frame->market().gridSize.spaceSteps)
                    .arg(frame->market().timeline.timeSteps),
                Tone::Warning};
    if (frame->market().postedPrice)
        return {QObject::tr("Posted: imbalance %1").arg(imbalance)};
    if (frame->market().risk)
        return {QObject::tr("Market clears · exact price"), Tone::Good};
    const std::optional<Accuracy>& accuracy = frame->report->accuracy;
    if (session.lesson.covers(View::ErrorByStep)) // The class is being asked how good the price is.
        return {QObject::tr("Market clears · price good to ?")};
    if (!accuracy)
        return {frame->provisional ? QObject::tr("Market clears · checking the price…")
                                   : QObject::tr("Market clears · price not checked")};
    const bool poor = accuracy->estimate > 0.01;
    return {(poor ? QObject::tr("Market clears · price good only to %1")
                  : QObject::tr("Market clears · price good to %1"))
                .arg(asPercentage(accuracy->estimate).c_str()),
            poor ? Tone::Warning : Tone::Good};
}

QString evidenceOf(const Frame& frame) {
    if (!frame.report)
        return {};
    const Summary& summary = frame.report->solution.summary;
    QString rows;
    const auto add = [&](const QString& name, const QString& value, const QString& meaning) {
        rows += QString("<tr><td nowrap><b>%1</b>&nbsp;&nbsp;</td><td nowrap>%2&nbsp;&nbsp;</td><td "
                        "nowrap>%3</td></tr>")
                    .arg(name, value, meaning);
    };
    if (frame.report->accuracy)
        add(QObject::tr("Error of the price"), asPercentage(frame.report->accuracy->estimate).c_str(),
            QObject::tr("estimated, on average over time; solved on %1 steps")
                .arg(nameOf(frame.report->solution.log.solvedOn().gridSize).c_str()));
    add(QObject::tr("Imbalance"), figure(summary.clearingResidual),
        QObject::tr("largest gap between demand and supply"));
    add(QObject::tr("Exploitability"), figure(summary.exploitability),
        QObject::tr("what the average agent could still save"));
    add(QObject::tr("Mass error"), figure(summary.massError), QObject::tr("share of agents lost or gained"));
    add(QObject::tr("Storage error"), figure(summary.storageError), QObject::tr("goods lost or gained"));
    if (const auto& errors = frame.report->errors; errors && frame.report->exactHolds())
        add(QObject::tr("Largest errors"), figure(errors->price),
            QObject::tr("in the price; %1 in u, %2 in m, against the exact solution")
                .arg(figure(errors->value), figure(errors->density)));
    if (const auto* resolution = summary.diagnostic<CrowdResolution>())
        add(QObject::tr("Last refinement"), figure(resolution->priceChange),
            QObject::tr("change in the price on reaching %1 agents and %2 time nodes")
                .arg(resolution->agents)
                .arg(resolution->timeNodes));
    add(QObject::tr("Time"), prettyNumber(1000 * frame.report->total.seconds, 2) + " ms",
        QObject::tr("for %1 iterations in all").arg(frame.report->total.iterations));
    return "<table>" + rows + "</table>";
}

QString captionOf(const Frame& frame) {
    if (frame.iteration().training)
        return QObject::tr("The network's trades always meet the supply. Each round of training makes them "
                           "cheaper for the agents.");
    if (!frame.position.phase)
        return frame.iteration().overshot
                   ? QObject::tr("This price overshot, so the next one goes back toward the best so far.")
                   : QObject::tr(
                         "Agents answer this price. A shortage pushes it up, and a surplus pushes it down.");
    switch (*frame.position.phase) {
    case Phase::Backward:
        return QObject::tr(
            "1 · Given this price, each agent works out its least cost, backward from the end.");
    case Phase::Forward:
        return QObject::tr("2 · Everyone trades as planned, and the crowd moves forward in time.");
    case Phase::Imbalance:
        return QObject::tr("3 · Their trades add up to the demand. Above the supply that is a shortage; "
                           "below it, a surplus.");
    default: break;
    }
    if (frame.market().postedPrice)
        return QObject::tr("4 · The price is posted, so moving it is up to you.");
    if (frame.position.iteration + 1 == frame.log.size())
        return QObject::tr("4 · This was the last iteration: the price stays at the best one found.");
    if (frame.iteration().overshot)
        return QObject::tr("4 · That price overshot, so the next one goes back toward the best so far.");
    return QObject::tr(
        "4 · The price moves: up where agents want too much, down where they want too little.");
}

QString hintOn(const Session& session) {
    const Frame& frame = *session.runner.frame();
    if (frame.watched && frame.market().isSearched() && frame.log.size() > 1)
        return QObject::tr("This search took %1 iterations because it was slowed down to be watched. An "
                           "instant solve starts from a good guess and takes whole steps.")
            .arg(frame.log.size());
    if (session.lesson.isOpen())
        return QObject::tr("→, Page Down or a clicker takes the lesson's next step; ← goes back.");

    if (frame.market().postedPrice)
        return QObject::tr("Draw a price on its plot, or type one at the left. Raise it where demand lies "
                           "above the supply.");
    if (frame.market().news)
        return QObject::tr(
            "Click a branch of the price to follow that history. Drag a dotted line to move the news.");
    if (frame.iteration().training)
        return QObject::tr("Press Find the price to watch the network's training again.");
    if (frame.market().risk)
        return QObject::tr("Agents learn the supply as it happens. This price comes from an exact formula, "
                           "so nothing is iterated.");
    if (session.playback.isStepByStep())
        return QObject::tr("Drag a slider or retype a formula, and watch the market find its new price.");
    return QObject::tr(
        "Press Find the price to watch the market search. With Step by step, it searches after every edit.");
}

const char* styleNameOf(Tone tone) {
    switch (tone) {
    case Tone::Hint: return "muted";
    case Tone::Good: return "good";
    case Tone::Warning: return "warning";
    case Tone::Error: return "error";
    default: return "plain";
    }
}

} // namespace mfg::ui
