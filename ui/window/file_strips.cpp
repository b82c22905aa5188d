#include "ui/window/file_strips.h"

#include <QToolButton>

namespace mfg::ui {

FactStrip* makeRecoveryStrip(Autosave& autosave) {
    auto* strip =
        new FactStrip(QObject::tr("Unsaved work"), QObject::tr("It is kept until you recover or discard it."),
                      QObject::tr("Decide later"));
    strip->addCommand(QObject::tr("Recover"), QObject::tr("Open that work. No file changes until you save."),
                      [&autosave] { autosave.acceptOffer(); });
    strip->addCommand(QObject::tr("Discard"), QObject::tr("Delete that work for good"),
                      [&autosave] { autosave.discardOffer(); });
    QObject::connect(&autosave, &Autosave::offered, strip, &FactStrip::setFacts);
    QObject::connect(strip, &FactStrip::dismissed, strip, &QWidget::hide);
    return strip;
}

FactStrip* makeConflictStrip(ScenarioFiles& files) {
    auto* strip = new FactStrip(QObject::tr("Changed on disk"),
                                QObject::tr("Save will ask before it overwrites the file."),
                                QObject::tr("Keep my edits"));
    strip->addCommand(QObject::tr("Reload"),
                      QObject::tr("Read the file again. Ctrl+Z brings your edits back."),
                      [&files] { files.reload(); });
    QObject::connect(&files, &ScenarioFiles::conflictChanged, strip, [strip](bool conflict) {
        strip->setFacts(conflict
                            ? QObject::tr("Something else has changed this file, and you have edits here.")
                            : QString());
    });
    QObject::connect(strip, &FactStrip::dismissed, strip, &QWidget::hide);
    return strip;
}

} // namespace mfg::ui
