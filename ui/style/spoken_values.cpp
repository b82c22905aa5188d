#include "ui/style/spoken_values.h"

#include <QAccessibleWidget>
#include <QLabel>
#include <QSlider>

namespace mfg::ui {
namespace {

class AccessibleValue : public QAccessibleWidget, public QAccessibleValueInterface {
public:
    explicit AccessibleValue(QWidget* shown)
        : QAccessibleWidget(shown, qobject_cast<QSlider*>(shown) ? QAccessible::Slider : QAccessible::Chart) {
    }

    QString text(QAccessible::Text kind) const override {
        return kind == QAccessible::Value ? object()->property("spokenText").toString()
                                          : QAccessibleWidget::text(kind);
    }
    void* interface_cast(QAccessible::InterfaceType type) override {
        return type == QAccessible::ValueInterface && slider() ? static_cast<QAccessibleValueInterface*>(this)
                                                               : QAccessibleWidget::interface_cast(type);
    }

    QVariant currentValue() const override { return object()->property("spokenNumber"); }
    QVariant minimumValue() const override { return object()->property("spokenMinimum"); }
    QVariant maximumValue() const override { return object()->property("spokenMaximum"); }
    QVariant minimumStepSize() const override { return span() * slider()->singleStep() / positions(); }
    void setCurrentValue(const QVariant& value) override {
        slider()->setValue(slider()->value() +
                           qRound((value.toDouble() - currentValue().toDouble()) / span() * positions()));
    }

private:
    QSlider* slider() const { return qobject_cast<QSlider*>(object()); }
    double span() const { return std::max(maximumValue().toDouble() - minimumValue().toDouble(), 1e-200); }
    double positions() const { return std::max(slider()->maximum() - slider()->minimum(), 1); }
};

QAccessibleInterface* interfaceFor(const QString& className, QObject* object) {
    return className == "mfg::ui::Slider" || className == "mfg::ui::PlotView"
               ? new AccessibleValue(static_cast<QWidget*>(object))
               : nullptr;
}

} // namespace

void setSpokenValue(QWidget& widget, const SpokenValue& value) {
    widget.setProperty("spokenNumber", value.number.value_or(0));
    widget.setProperty("spokenMinimum", value.range.min);
    widget.setProperty("spokenMaximum", value.range.max);
    if (widget.property("spokenText") == value.text)
        return;
    widget.setProperty("spokenText", value.text);
    QAccessibleValueChangeEvent event(&widget, value.number ? QVariant(*value.number) : QVariant(value.text));
    QAccessible::updateAccessibility(&event);
}

void describeLabel(QLabel& label, const QString& purpose) {
    label.setObjectName(purpose);
    label.setAccessibleDescription(purpose);
}

void speakValuesEverywhere() {
    QAccessible::installFactory(interfaceFor);
}

} // namespace mfg::ui
