#pragma once

#include "core/scenario/scenario.h"

#include <QLineEdit>

namespace mfg::ui {

/// A line editor that leaves undo and redo to the document, which knows about every edit.
class LineEditor : public QLineEdit {
    Q_OBJECT

public:
    LineEditor() { setAcceptDrops(false); } // A dropped file is for the window.

    /// Shows the document's text, unless the user is in the middle of typing another.
    void showText(const QString& text);

protected:
    bool event(QEvent* event) override;
};

/// A typed number in the syntax of files: a decimal comma becomes a point, and a true minus a hyphen.
/// Any other text is returned as it is.
QString normaliseNumber(const QString& typed);

/// Takes a number when the typing is finished, never on the way. Up and Down step it; Escape takes the typing
/// back.
class NumberBox : public LineEditor {
    Q_OBJECT

public:
    NumberBox(const QString& name, double widthInEm);

    void setNumber(const Number& number);
    double value() const { return number_.value(); }
    void setStep(double step) { step_ = step; }
    void setWholeNumbers(Interval allowed) { whole_ = allowed; }

    /// Applies what has been typed, if it is a valid number.
    void commit();

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return sizeHint(); }

signals:
    void entered(const mfg::Number& number);

    /// Names the field, the value and the rule.
    void refused(const QString& message);

protected:
    void keyPressEvent(QKeyEvent* event) override;

private:
    /// Marks the typed text as refused, and keeps it for the user to mend.
    void refuse(const QString& rule);
    void revert();

    Number number_;
    double widthInEm_;
    double step_ = 0;
    std::optional<Interval> whole_;
};

} // namespace mfg::ui
