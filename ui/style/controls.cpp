#include "ui/style/controls.h"

#include "core/model/text.h"
#include "ui/style/theme.h"

#include <QMenu>
#include <QPainter>
#include <QStyle>
#include <QToolTip>
#include <QWheelEvent>

namespace mfg::ui {

QToolButton* makeButton(const QString& name, std::optional<Glyph> glyph, const QString& text) {
    auto* button = new QToolButton;
    button->setText(text);
    if (glyph)
        button->setIcon(iconOf(*glyph));
    if (!text.isEmpty() || !glyph)
        button->setToolButtonStyle(glyph ? Qt::ToolButtonTextBesideIcon : Qt::ToolButtonTextOnly);
    button->setAccessibleName(name);
    if (name != text)
        button->setToolTip(asTooltip(name));
    button->setFocusPolicy(Qt::TabFocus);
    const auto fitIcon = [button] { button->setIconSize({em(1.2), em(1.2)}); };
    QObject::connect(&Appearance::instance(), &Appearance::changed, button, fitIcon);
    fitIcon();
    return button;
}

QToolButton* makeOutlinedButton(const QString& text, std::optional<Glyph> glyph) {
    QToolButton* button = makeButton(text, glyph, text);
    button->setProperty("outlined", true);
    return button;
}

QToolButton* makeMenuButton(const QString& name, const QString& text) {
    QToolButton* button = makeButton(name, Glyph::Down, text);
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setLayoutDirection(Qt::RightToLeft);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setMenu(new QMenu(button));
    button->menu()->setLayoutDirection(Qt::LeftToRight);
    return button;
}

void setStyleProperty(QWidget* widget, const char* name, const QVariant& value) {
    if (widget->property(name) == value)
        return;
    widget->setProperty(name, value);
    widget->style()->polish(widget);
    widget->update();
}

QString asTooltip(const QString& text) {
    return text.isEmpty() ? text : "<qt>" + text.toHtmlEscaped().replace('\n', "<br>") + "</qt>";
}

QString asMenuText(const QString& text) {
    constexpr int longest = 60;
    QString line = text.simplified();
    if (line.size() > longest)
        line = line.left(longest) + "…";
    return line.replace('&', "&&");
}

QString prettyNumber(double value, int digits) {
    // Whole numbers up to a million read better without an exponent.
    const double rounded = roundToDigits(value, digits);
    return QString::fromStdString(roughly(rounded, std::max(digits, 6))).replace('-', "−");
}

ElidedLabel::ElidedLabel() {
    setTextFormat(Qt::PlainText);
}

QSize ElidedLabel::minimumSizeHint() const {
    return {em(2), fontMetrics().height()};
}

void ElidedLabel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.drawText(contentsRect(), static_cast<int>(alignment()) | Qt::TextSingleLine,
                     fontMetrics().elidedText(text(), Qt::ElideRight, contentsRect().width() + 1));
}

bool ElidedLabel::event(QEvent* event) {
    if (event->type() == QEvent::ToolTip && toolTip().isEmpty() && sizeHint().width() > width()) {
        QToolTip::showText(static_cast<QHelpEvent*>(event)->globalPos(), asTooltip(text()), this);
        return true;
    }
    return QLabel::event(event);
}

Slider::Slider() : QSlider(Qt::Horizontal) {
    setFocusPolicy(Qt::StrongFocus);
}

void Slider::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    emit grabbed();
    QSlider::mousePressEvent(event);
}

void Slider::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    QSlider::mouseReleaseEvent(event);
    emit letGo();
}

void Slider::hideEvent(QHideEvent* /*event*/) {
    emit letGo();
}

void Slider::wheelEvent(QWheelEvent* event) {
    event->ignore();
}

} // namespace mfg::ui
