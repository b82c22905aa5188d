#include "ui/panels/number_box.h"

#include "core/formula/text.h"
#include "core/scenario/limits.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QKeyEvent>
#include <QRegularExpression>

namespace mfg::ui {

void LineEditor::showText(const QString& text) {
    if (isModified() || text == this->text())
        return;
    setText(text);
    if (!hasFocus())
        setCursorPosition(0);
}

bool LineEditor::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride) {
        const auto* key = static_cast<QKeyEvent*>(event);
        // On X11 a line editor would also claim Ctrl+E, which exports.
        if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo) ||
            key->keyCombination() == (Qt::CTRL | Qt::Key_E))
            return false;
        if (key->key() == Qt::Key_Escape && isModified()) {
            event->accept();
            return true;
        }
    }
    return QLineEdit::event(event);
}

QString normaliseNumber(const QString& typed) {
    const QString plain = typed.trimmed().replace(',', '.').replace("−", "-");
    return parseNumber(plain.toStdString()) ? plain : typed;
}

NumberBox::NumberBox(const QString& name, double widthInEm) : widthInEm_(widthInEm) {
    setAccessibleName(name);
    setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    connect(this, &QLineEdit::editingFinished, this, &NumberBox::commit);
}

QSize NumberBox::sizeHint() const {
    return {em(widthInEm_), LineEditor::sizeHint().height()};
}

void NumberBox::setNumber(const Number& number) {
    const bool changed = number != number_;
    number_ = number;
    if (changed || !isModified())
        revert();
}

void NumberBox::revert() {
    setModified(false);
    showText(QString::fromStdString(number_.text()));
    setStyleProperty(this, "faulty", false);
}

void NumberBox::commit() {
    if (!isModified())
        return;
    // In a count, 4,000 and 4.000 can only mean four thousand.
    static const QRegularExpression thousands(R"([,. ](?=\d{3}\b))");
    const std::string typed = normaliseNumber(whole_ ? text().remove(thousands) : text()).toStdString();
    const std::optional<double> value = parseNumber(typed);
    if (!value || std::abs(*value) > limits::magnitude) {
        refuse(tr("It must be a number, such as 0.5."));
    } else if (whole_ && (*value != std::floor(*value) || !whole_->contains(*value))) {
        refuse(tr("It must be a whole number from %L1 to %L2.")
                   .arg(static_cast<int>(whole_->min))
                   .arg(static_cast<int>(whole_->max)));
    } else {
        setModified(false);
        setStyleProperty(this, "faulty", false);
        emit entered({*value, typed});
    }
}

void NumberBox::refuse(const QString& rule) {
    setModified(true);
    setStyleProperty(this, "faulty", true);
    emit refused(QString("%1 = %2: %3").arg(accessibleName(), text().left(40), rule));
}

void NumberBox::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape && isModified()) {
        revert();
    } else if (step_ > 0 && (event->key() == Qt::Key_Up || event->key() == Qt::Key_Down)) {
        const double stepped = number_.value() + (event->key() == Qt::Key_Up ? step_ : -step_);
        setText(QString::fromStdString(roughly(std::abs(stepped) < 1e-9 * step_ ? 0 : stepped, 12)));
        setModified(true);
        commit();
    } else {
        LineEditor::keyPressEvent(event);
    }
}

} // namespace mfg::ui
