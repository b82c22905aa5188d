#include "ui/panels/formula_field.h"

#include "core/scenario/limits.h"
#include "ui/style/controls.h"

#include <QBoxLayout>
#include <QKeyEvent>

#include <stdexcept>

namespace mfg::ui {

FieldError::FieldError(Session& session, Address address)
    : session_(session), address_(address), message_(new QLabel),
      offer_(makeOutlinedButton(tr("Make a slider"))) {
    message_->setTextFormat(Qt::PlainText);
    message_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    message_->setWordWrap(true);
    message_->setProperty("tone", "error");
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(2, 0, 0, 2);
    layout->setSpacing(3);
    layout->addWidget(message_);
    layout->addWidget(offer_, 0, Qt::AlignLeft);
    hide();
    connect(&session.runner, &SolveRunner::stateChanged, this, &FieldError::refresh);
    connect(offer_, &QToolButton::clicked, this, &FieldError::makeSliders);
}

void FieldError::refresh() {
    const std::optional<InputError>& refusal = session_.runner.refusal();
    const bool faulty = refusal && refusal->isAbout(address_);
    if (faulty) {
        message_->setText(QString::fromStdString(withLabels(refusal->rule())));
        newNames_ = refusal->unknownNames();
        offer_->setVisible(!newNames_.empty() &&
                           newNames_.size() + session_.document.scenario().parameters.size() <=
                               limits::parameters);
        if (!newNames_.empty())
            offer_->setText(
                newNames_.size() == 1
                    ? tr("Make %1 a slider").arg(QString::fromStdString(newNames_.front()).left(20))
                    : tr("Make %1 sliders").arg(newNames_.size()));
    }
    if (faulty == isHidden()) {
        setVisible(faulty);
        emit faultChanged(faulty);
    }
}

void FieldError::makeSliders() {
    session_.document.edit(tr("Add a slider"), [this](Scenario& scenario) {
        for (const std::string& name : newNames_)
            if (!resolveParameter(name, scenario.parameters))
                scenario.parameters.push_back({name, 1.0});
    });
}

FormulaEditor::FormulaEditor(Session& session, Address address, const QString& name, Accessor accessor)
    : session_(session), address_(address), accessor_(std::move(accessor)) {
    if (!accessor_)
        accessor_ = [address](Scenario& scenario) -> std::string& { return *scenario.formula(address); };
    setAccessibleName(name);

    pause_.setSingleShot(true);
    pause_.setInterval(450);
    if (infoOf(address.key).variables != Variables::None)
        connect(this, &QLineEdit::textEdited, &pause_, qOverload<>(&QTimer::start));
    connect(&pause_, &QTimer::timeout, this, &FormulaEditor::commit);
    connect(this, &QLineEdit::editingFinished, this, [this] {
        commit();
        series_ = session_.document.newSeries();
    });
    connect(&session.document, &Document::settleRequested, this, &FormulaEditor::commit);
    connect(&session.document, &Document::changed, this, &FormulaEditor::refresh);
    refresh();
}

void FormulaEditor::refresh() {
    setObjectName(QString::fromStdString(session_.document.scenario().pathOf(address_)));
    // The accessor only hands out a reference; nothing is written through it here.
    try {
        showText(QString::fromStdString(accessor_(const_cast<Scenario&>(session_.document.scenario()))));
    } catch (const std::out_of_range&) {
        // Its group or news has gone, and so will this field.
    }
}

void FormulaEditor::commit() {
    pause_.stop();
    if (!isModified())
        return;
    setModified(false);
    const QString typed =
        infoOf(address_.key).variables == Variables::None ? normaliseNumber(text()) : text();
    session_.document.edit(
        tr("Edit %1").arg(accessibleName()),
        [&](Scenario& scenario) {
            if (address_.key == Key::PostedFormula) // Typing replaces a drawn price.
                scenario.postedPrice = {PostedPrice::Form::Formula};
            accessor_(scenario) = typed.toStdString();
        },
        series_);
}

void FormulaEditor::focusInEvent(QFocusEvent* event) {
    series_ = session_.document.newSeries();
    LineEditor::focusInEvent(event);
}

void FormulaEditor::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_Escape && isModified()) {
        setModified(false);
        refresh();
    } else {
        LineEditor::keyPressEvent(event);
    }
}

void setTopic(QWidget& widget, Key key) {
    widget.setProperty("topic", static_cast<int>(key));
}

std::optional<Key> topicOf(const QWidget* widget) {
    for (; widget; widget = widget->parentWidget())
        if (const QVariant topic = widget->property("topic"); topic.isValid())
            return static_cast<Key>(topic.toInt());
    return std::nullopt;
}

} // namespace mfg::ui
