#include "ui/style/controls.h"

#include "core/formula/text.h"
#include "ui/style/theme.h"

#include <QMenu>
#include <QPainter>
#include <QStyle>
#include <QStyleOptionSlider>
#include <QToolTip>
#include <QWheelEvent>

#include <algorithm>
#include <cmath>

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
    const auto fitIcon = [button] { button->setIconSize({smallEm(1.2), smallEm(1.2)}); };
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

bool isNarrow(const QWidget& widget) {
    const QWidget& window = *widget.window(); // One that has no size yet is 640 wide.
    return window.testAttribute(Qt::WA_Resized) &&
           window.width() < qRound(em(52) / Appearance::theme().textScale);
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

QString explanationOf(const QString& name, const QString& meaning, const std::string& unit) {
    const QString measure =
        unit.empty() ? QString()
                     : QObject::tr("<br><i>Unit: %1</i>").arg(QString::fromStdString(unit).toHtmlEscaped());
    return "<qt><b>" + name.toHtmlEscaped() + "</b><br>" + meaning.toHtmlEscaped() + measure + "</qt>";
}

QString explanationOf(Key key, const Units& units) {
    const KeyInfo& info = infoOf(key);
    return explanationOf(labelOf(key), QString::fromStdString(std::string(info.meaning)),
                         units.describe(info.dimension));
}

QString labelOf(Key key) {
    return QString::fromStdString(std::string(infoOf(key).label));
}

QString labelWithUnit(const QString& name, const QString& symbol, Dimension dimension, const Units& units) {
    const QString unit = QString::fromStdString(units.symbolOf(dimension)).simplified();
    return unit.isEmpty() ? (name + ' ' + symbol).trimmed() : name + " (" + unit + ')';
}

double resolutionOf(Interval range) {
    return std::pow(10, std::floor(std::log10(std::max(range.width(), 1e-200) / 150)));
}

double roundedWithin(Interval range, double value) {
    const double rounded = roundToDigits(std::round(value / resolutionOf(range)) * resolutionOf(range), 12);
    return std::clamp(value > range.min && value < range.max ? rounded : value, range.min, range.max);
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

WrappingLabel::WrappingLabel() {
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setMinimumWidth(em(6));
}

void WrappingLabel::showText(const QString& text) {
    constexpr int longest = 320;
    setText(text.size() > longest ? text.left(longest) + "…" : text);
    setToolTip(text.size() > longest ? asTooltip(text.left(qsizetype{10} * longest)) : QString());
}

Slider::Slider() : QSlider(Qt::Horizontal) {
    setFocusPolicy(Qt::StrongFocus);
}

void Slider::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    emit grabbed();
    if (const QRect held = knob();
        held.left() <= event->position().x() && event->position().x() <= held.right() + 1)
        grip_ = {event->position().x(), value()};
    else
        QSlider::mousePressEvent(event);
}

QRect Slider::knob() const {
    QStyleOptionSlider option;
    initStyleOption(&option);
    return style()->subControlRect(QStyle::CC_Slider, &option, QStyle::SC_SliderHandle, this);
}

void Slider::mouseMoveEvent(QMouseEvent* event) {
    if (grip_)
        setValue(grip_->value + qRound((event->position().x() - grip_->x) * (maximum() - minimum()) /
                                       std::max(width() - knob().width(), 1)));
    else
        QSlider::mouseMoveEvent(event);
}

void Slider::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton)
        return;
    if (!std::exchange(grip_, std::nullopt))
        QSlider::mouseReleaseEvent(event);
    emit letGo();
}

void Slider::hideEvent(QHideEvent* /*event*/) {
    grip_.reset();
    emit letGo();
}

void Slider::wheelEvent(QWheelEvent* event) {
    event->ignore();
}

} // namespace mfg::ui
