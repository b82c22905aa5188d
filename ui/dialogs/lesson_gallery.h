#pragma once

#include "core/files/presets.h"
#include "ui/session/lane.h"

#include <QDialog>

class QAbstractButton;

namespace mfg::ui {

/// The lessons that ship with the program. Each thumbnail is the lesson's own four views, solved as the
/// gallery opens.
class LessonGallery : public QDialog {
    Q_OBJECT

public:
    /// The focus starts on `suggested`, or on the first lesson.
    LessonGallery(QWidget* parent, const Preset* suggested);

signals:
    void chosen(const mfg::Preset* lesson);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    QList<QAbstractButton*> cards_;
    Lane lane_;
};

} // namespace mfg::ui
