#include "ui/dialogs/task_dialog.h"

#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QKeyEvent>
#include <QProgressBar>
#include <QPushButton>

namespace mfg::ui {

TaskDialog::TaskDialog(QWidget* parent, const QString& title)
    : QDialog(parent), form_(new QFormLayout), results_(new QVBoxLayout), message_(new QLabel),
      progress_(new QProgressBar), buttons_(new QDialogButtonBox(QDialogButtonBox::Close)) {
    setAttribute(Qt::WA_DeleteOnClose);
    setWindowTitle(title);
    message_->setObjectName("dialog message");
    message_->setTextFormat(Qt::PlainText);
    message_->setWordWrap(true);
    message_->setAlignment(Qt::AlignTop);
    message_->setFixedHeight(em(4.4));
    message_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    buttons_->button(QDialogButtonBox::Close)->setAutoDefault(false);
    progress_->setAccessibleName(tr("Progress"));
    QToolButton* cancel = makeOutlinedButton(tr("Cancel"));
    auto* left = new QWidget;
    left->setLayout(form_);
    const bool narrow = isNarrow(*parent);
    if (!narrow)
        left->setFixedWidth(em(25));
    form_->setContentsMargins(0, 0, 8, 0);

    auto* top = new QBoxLayout(narrow ? QBoxLayout::TopToBottom : QBoxLayout::LeftToRight);
    top->addWidget(left);
    top->addLayout(results_, 1);
    auto* bottom = new QHBoxLayout;
    bottom->addWidget(progress_);
    bottom->addWidget(cancel);
    bottom->addWidget(buttons_, 1);
    auto* layout = new QVBoxLayout(this);
    layout->addLayout(top, 1);
    layout->addWidget(message_);
    layout->addLayout(bottom);
    resize(QSize(em(78), em(narrow ? 78 : 45)).boundedTo(parent->window()->size() * 0.95));

    const auto showProgress = [this, cancel] {
        progress_->setVisible(isBusy());
        cancel->setVisible(isBusy());
        progress_->setValue(qRound(100 * tasks_.progress()));
    };
    showProgress();
    connect(&tasks_, &FileTasks::changed, this, showProgress);
    connect(&tasks_, &FileTasks::failed, this, [this](const QString& text) { say(text, Mood::Alarmed); });
    connect(cancel, &QToolButton::clicked, this, [this] {
        tasks_.cancel();
        say(tr("Cancelled. Nothing was changed."));
    });
    connect(buttons_, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

void TaskDialog::addResult(QWidget* widget, int stretch) {
    results_->addWidget(widget, stretch);
}

void TaskDialog::addRow(const QString& label, QWidget* editor) {
    if (!label.isEmpty())
        editor->setAccessibleName(label);
    form_->addRow(label, editor);
}

void TaskDialog::addWideRow(QWidget* widget) {
    form_->addRow(widget);
}

void TaskDialog::showRow(QWidget* editor, bool shown) {
    form_->setRowVisible(editor, shown);
}

QComboBox* TaskDialog::addChoice(const QString& label, const QStringList& items,
                                 const std::function<void()>& chosen) {
    auto* box = new QComboBox;
    box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    box->setMinimumContentsLength(10);
    box->addItems(items);
    addRow(label, box);
    connect(box, &QComboBox::activated, this, chosen);
    return box;
}

NumberBox* TaskDialog::addNumber(const QString& label, double value, const std::function<void()>& entered) {
    auto* box = new NumberBox(label, 8);
    box->setNumber(value);
    addRow(label, box);
    connect(box, &NumberBox::entered, this, [box, entered](const Number& number) {
        box->setNumber(number);
        entered();
    });
    connect(box, &NumberBox::refused, this, [this](const QString& text) { say(text, Mood::Alarmed); });
    return box;
}

QPushButton* TaskDialog::addButton(const QString& text, const std::function<void()>& pressed) {
    QPushButton* button = buttons_->addButton(text, QDialogButtonBox::ActionRole);
    button->setAccessibleName(text);
    button->setAutoDefault(false);
    connect(button, &QPushButton::clicked, this, pressed);
    return button;
}

void TaskDialog::say(const QString& text, Mood mood) {
    message_->setText(text.left(600));
    message_->setToolTip(text.size() > 300 ? asTooltip(text.left(4000)) : QString());
    setStyleProperty(message_, "tone", mood == Mood::Alarmed ? "error" : "plain");
}

void TaskDialog::keyPressEvent(QKeyEvent* event) {
    if (event->key() != Qt::Key_Return && event->key() != Qt::Key_Enter)
        QDialog::keyPressEvent(event);
}

} // namespace mfg::ui
