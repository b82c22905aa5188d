#pragma once

#include "ui/panels/number_box.h"
#include "ui/session/file_tasks.h"

#include <QDialog>

class QBoxLayout;
class QComboBox;
class QDialogButtonBox;
class QFormLayout;
class QLabel;
class QProgressBar;

namespace mfg::ui {

/// A dialog with a form on the left, results on the right, and work off the GUI thread with progress and
/// cancel.
class TaskDialog : public QDialog {
    Q_OBJECT

public:
    bool isBusy() const { return tasks_.isBusy(); }

protected:
    TaskDialog(QWidget* parent, const QString& title);

    FileTasks& tasks() { return tasks_; }
    void addResult(QWidget* widget, int stretch = 1);
    void addRow(const QString& label, QWidget* editor);
    void addWideRow(QWidget* widget);
    void showRow(QWidget* editor, bool shown);
    QComboBox* addChoice(const QString& label, const QStringList& items, const std::function<void()>& chosen);
    NumberBox* addNumber(const QString& label, double value, const std::function<void()>& entered);
    QPushButton* addButton(const QString& text, const std::function<void()>& pressed);

    enum class Mood { Calm, Alarmed };
    void say(const QString& text, Mood mood = Mood::Calm);

    /// Enter in a box applies the box, not the whole dialog.
    void keyPressEvent(QKeyEvent* event) override;

private:
    QFormLayout* form_;
    QBoxLayout* results_;
    QLabel* message_;
    QProgressBar* progress_;
    QDialogButtonBox* buttons_;
    FileTasks tasks_;
};

} // namespace mfg::ui
