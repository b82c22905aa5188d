#include "ui/window/exports.h"

#include "core/io/result_files.h"
#include "core/model/cancellation.h"
#include "ui/dialogs/file_prompts.h"

#include <QBuffer>

namespace mfg::ui {

void Exports::exportResults() {
    askForFolder(panes_.window(), tr("Export the results to a folder"), [this](const QString& folder) {
        confirmReplacing(panes_.window(), existingResultFiles(folder),
                         [this, folder] { writeResults(folder); });
    });
}

void Exports::writeResults(const QString& folder) {
    const FramePtr frame = session_.runner.frame();
    if (!frame)
        return;
    // A picture from a drag, or from a solve that is still running, is solved again from scratch.
    const Scenario scenario = session_.isOutOfDate() ? frame->scenario : session_.document.scenario();
    const auto finished =
        frame->fidelity == Fidelity::Full && frame->scenario == scenario ? frame->report : nullptr;
    session_.tasks.start(tr("Exporting"), [this, folder, scenario, finished](const TaskContext& task) {
        const auto report =
            finished ? finished : std::make_shared<const Report>(solveScenario(scenario, {task.stop}));
        throwIfStopped(task.stop);
        FileBatch batch;
        addResultFiles(batch, *report, folder, {.stop = task.stop, .onProgress = task.onProgress});
        batch.commit();
        return [this, folder] {
            emit session_.notice(tr("Exported the results to %1").arg(folder), Tone::Good);
        };
    });
}

void Exports::exportPlot(Pane* pane) {
    const QString name = QString(viewInfo(pane->plot().view()).name) + ".png";
    askForFileToSave(panes_.window(), tr("Export the plot"), name, [this, pane](const QString& path) {
        QImage image(1920, 1080, QImage::Format_RGB32);
        const PlacedChart placed{&pane->plot().chart(), {0, 0, 960, 540}};
        ChartRenderer().paint(image, {&placed, 1}, {{}, 20, true}, ChartRenderer::Output::Pixels, 2);
        session_.tasks.start(tr("Exporting"), [this, path, image](const TaskContext&) {
            QBuffer png;
            image.save(&png, "PNG");
            writeFileAtomically(path, viewOf(png.data()));
            return [this, path] { emit session_.notice(tr("Exported %1").arg(path), Tone::Good); };
        });
    });
}

} // namespace mfg::ui
