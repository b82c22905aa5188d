#include "ui/session/frame.h"

#include "core/files/scenario_changes.h"

#include <QObject>

namespace mfg::ui {

FramePtr withReport(Frame frame, std::shared_ptr<const Report> report) {
    frame.report = std::move(report);
    frame.provisional = false;
    if (frame.isAnswer())
        frame.fields = frame.report->solution.fields;
    return std::make_shared<const Frame>(std::move(frame));
}

QString describeBaseline(const Frame& baseline, const Scenario& present) {
    QStringList changes;
    if (!baseline.isAnswer() || baseline.report->solution.summary.failed())
        changes << QObject::tr("(the baseline had not converged)");
    for (const std::string& change : describeChanges(baseline.scenario, present))
        changes << QString::fromStdString(change).simplified();
    return changes.isEmpty() ? QObject::tr("nothing has changed yet") : changes.join("   ·   ");
}

} // namespace mfg::ui
