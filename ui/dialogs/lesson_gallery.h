#pragma once

#include "core/files/presets.h"
#include "ui/session/lane.h"

#include <QDialog>
#include <QList>

class QAbstractButton;
class QGridLayout;
class QScrollArea;

namespace mfg::ui {

/// The lessons, by the chapters of the book, and then those in the user's own folder.
class LessonGallery : public QDialog {
    Q_OBJECT
public:
    /// The focus starts on `suggested`, or on the first lesson.
    LessonGallery(QWidget* parent, const Preset* suggested);

signals:
    void chosen(const mfg::Preset* lesson);
    void fileChosen(const QString& path);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// In a new row if `heading` is not the last card's, or if that row is full.
    QAbstractButton* addCard(const QString& heading, const Scenario& lesson);
    void listOwnLessons();

    QScrollArea* scroller_;
    QGridLayout* grid_;
    QSize picture_;
    int columns_ = 1;
    QString heading_;
    QList<QWidget*> headings_;
    QList<QList<QAbstractButton*>> rows_;
    qsizetype builtInRows_ = 0;
    Lane listing_;
    Lane drawing_;
};

} // namespace mfg::ui
