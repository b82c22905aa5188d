#include "ui/panels/parameter_row.h"

#include "core/formula/tokens.h"
#include "core/scenario/parameter_use.h"
#include "ui/style/spoken_values.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QCheckBox>

#include <numbers>

namespace mfg::ui {
namespace {

constexpr int sliderSteps = 1000;
constexpr int sweepMilliseconds = 8000;

QString symbolOf(const std::string& name) {
    return QString::fromStdString(std::string(asGreekLetter(name)));
}

} // namespace

ParameterRow::ParameterRow(Session& session, std::string name)
    : session_(session), name_(std::move(name)), label_(new WrappingLabel),
      value_(new NumberBox(QString::fromStdString(name_), 4.2)), slider_(new Slider),
      animate_(makeButton(tr("Animate %1").arg(name_.c_str()), Glyph::Play)),
      options_(makeButton(tr("Range of %1").arg(name_.c_str()), Glyph::More)) {
    slider_->setObjectName(name_.c_str());
    slider_->setRange(0, sliderSteps);
    slider_->setSingleStep(sliderSteps / 100);
    slider_->setPageStep(sliderSteps / 10);
    animate_->setCheckable(true);
    options_->setCheckable(true);
    QWidget* rangeEditor = buildRangeEditor();

    line_ = new QGridLayout;
    line_->setSpacing(0);
    line_->setColumnStretch(0, 1);
    line_->setColumnMinimumWidth(1, 8);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->setSpacing(2);
    layout->addLayout(line_);
    layout->addWidget(rangeEditor);
    rangeEditor->hide();

    sweep_.setStartValue(0.0);
    sweep_.setEndValue(2 * std::numbers::pi);
    sweep_.setDuration(sweepMilliseconds);
    sweep_.setLoopCount(-1);
    connect(&sweep_, &QVariantAnimation::valueChanged, this, [this](const QVariant& angle) {
        if (animation_)
            slideTo((1 - std::cos(angle.toDouble())) / 2);
    });
    connect(slider_, &Slider::grabbed, this, [this] {
        drag_.emplace(session_.document);
        animate_->setChecked(false);
    });
    connect(slider_, &Slider::letGo, this, [this] { drag_.reset(); });
    connect(slider_, &QSlider::valueChanged, this,
            [this](int position) { slideTo(1.0 * position / sliderSteps); });
    connect(value_, &NumberBox::entered, this, &ParameterRow::setValue);
    connect(animate_, &QToolButton::toggled, this, &ParameterRow::setAnimated);
    connect(options_, &QToolButton::toggled, rangeEditor, &QWidget::setVisible);
    connect(&session.document, &Document::settleRequested, this, &ParameterRow::settle);
    connect(&session.document, &Document::opened, this, [this] { shown_.reset(); });
    for (const NumberBox* box : {value_, min_, max_})
        connect(box, &NumberBox::refused, this,
                [this](const QString& message) { session_.say(message, Tone::Error); });
    refresh();
}

QWidget* ParameterRow::buildRangeEditor() {
    min_ = new NumberBox(tr("Lowest %1").arg(name_.c_str()), 4);
    max_ = new NumberBox(tr("Highest %1").arg(name_.c_str()), 4);
    present_ = new QCheckBox(tr("Present"));
    present_->setAccessibleName(tr("Show %1 when presenting").arg(name_.c_str()));
    present_->setToolTip(present_->accessibleName());
    remove_ = makeButton(tr("Remove %1").arg(name_.c_str()), Glyph::Close);
    auto* editor = new QWidget;
    auto* layout = new QHBoxLayout(editor);
    layout->setContentsMargins(0, 0, 0, 4);
    layout->addWidget(new QLabel(tr("From")));
    layout->addWidget(min_);
    layout->addWidget(new QLabel(tr("to")));
    layout->addWidget(max_);
    layout->addStretch();
    layout->addWidget(present_);
    layout->addWidget(remove_);

    connect(min_, &NumberBox::entered, this,
            [this](const Number& value) { setRangeEnd(&Parameter::min, value); });
    connect(max_, &NumberBox::entered, this,
            [this](const Number& value) { setRangeEnd(&Parameter::max, value); });
    connect(present_, &QCheckBox::clicked, this, [this](bool present) {
        change(tr("Choose the sliders to present"),
               [&](Parameter& parameter) { parameter.present = present; });
    });
    connect(remove_, &QToolButton::clicked, this, [this] {
        session_.document.edit(remove_->accessibleName(), [this](Scenario& scenario) {
            std::erase_if(scenario.parameters,
                          [this](const Parameter& parameter) { return parameter.name == name_; });
        });
    });
    connect(options_, &QToolButton::toggled, this, &ParameterRow::refresh);
    return editor;
}

// In a presentation's narrow panel the label gets a line to itself.
void ParameterRow::arrange(bool presenting) {
    if (std::exchange(arrangedForPresenting_, presenting) == presenting)
        return;
    for (QWidget* widget : std::initializer_list<QWidget*>{label_, slider_, value_, animate_, options_})
        line_->removeWidget(widget);
    line_->addWidget(label_, 0, 0, 1, presenting ? 5 : 1);
    line_->addWidget(slider_, 1, 0);
    for (int column = 2; QWidget * widget : std::initializer_list<QWidget*>{value_, animate_, options_})
        line_->addWidget(widget, presenting ? 1 : 0, column++, presenting ? 1 : 2, 1);
}

void ParameterRow::refresh() {
    const Scenario& scenario = session_.document.scenario();
    const Parameter* parameter = scenario.findParameter(name_);
    const bool presenting = Appearance::theme().presenting;
    arrange(presenting);
    if (!parameter) {
        settle();
        return;
    }
    const double value = parameter->value.value();
    if (!shown_ || shown_->min != parameter->min || shown_->max != parameter->max || !range_.contains(value))
        range_ = parameter->range();
    shown_ = *parameter;

    const QString label = QString::fromStdString(parameter->label).simplified();
    label_->showText(label.isEmpty() ? symbolOf(name_)
                     : presenting    ? label
                                     : label + "  ·  " + symbolOf(name_));
    slider_->setAccessibleName(label_->text());
    setSpokenValue(*slider_, {prettyNumber(value, 7), value, range_});
    value_->setNumber(parameter->value);
    value_->setStep(10 * resolutionOf(range_));
    min_->setNumber(parameter->min.value_or(range_.min));
    max_->setNumber(parameter->max.value_or(range_.max));
    present_->setChecked(parameter->present);
    options_->setChecked(options_->isChecked() && !presenting);
    options_->setVisible(!presenting);
    remove_->setVisible(options_->isChecked() && !isUsed(scenario, name_));
    if (!drag_) {
        const QSignalBlocker blocker(slider_);
        slider_->setValue(range_.width() > 0 ? qRound((value - range_.min) / range_.width() * sliderSteps)
                                             : 0);
    }
}

void ParameterRow::change(const QString& description, const std::function<void(Parameter&)>& edit) {
    session_.document.edit(description, [&](Scenario& scenario) {
        if (Parameter* parameter = scenario.findParameter(name_))
            edit(*parameter);
    });
}

void ParameterRow::setValue(const Number& value) {
    change(tr("Change %1").arg(name_.c_str()), [&](Parameter& parameter) { parameter.assign(value); });
}

void ParameterRow::slideTo(double share) {
    setValue(roundedWithin(range_, std::lerp(range_.min, range_.max, share)));
}

void ParameterRow::setRangeEnd(std::optional<Number> Parameter::*end, const Number& value) {

    change(tr("Change the range of %1").arg(name_.c_str()), [&](Parameter& parameter) {
        parameter.min = parameter.min.value_or(range_.min);
        parameter.max = parameter.max.value_or(range_.max);
        parameter.*end = value;
        // One end typed past the other carries it along, so that a range can be retyped in either order.
        const double width = std::max(range_.width(), 1e-6 * std::abs(value.value()) + 1e-12);
        if (parameter.range().width() <= 0 && end == &Parameter::min)
            parameter.max = roundToDigits(value.value() + width, 12);
        else if (parameter.range().width() <= 0)
            parameter.min = roundToDigits(value.value() - width, 12);
        if (const Interval range = parameter.range(); !range.contains(parameter.value.value()))
            parameter.value = std::clamp(parameter.value.value(), range.min, range.max);
    });
}

void ParameterRow::setAnimated(bool animated) {
    animate_->setIcon(iconOf(animated ? Glyph::Pause : Glyph::Play));
    if (!animated) {
        sweep_.stop();
        animation_.reset();
        return;
    }
    // Carry on from the present value.
    const double angle = std::acos(1 - 2.0 * slider_->value() / sliderSteps);
    sweep_.start();
    sweep_.setCurrentTime(qRound(angle / (2 * std::numbers::pi) * sweepMilliseconds));
    animation_.emplace(session_.document);
}

void ParameterRow::settle() {
    animate_->setChecked(false);
    drag_.reset();
    value_->commit();
}

} // namespace mfg::ui
