#pragma once

#include "core/scenario/units.h"
#include "ui/style/icons.h"

#include <QLabel>
#include <QSlider>
#include <QToolButton>

// Small widgets that several panels share.
#include "core/scenario/scenario.h"

namespace mfg::ui {

/// A flat button that the keyboard can reach. `name` is its tooltip and accessible name.
QToolButton* makeButton(const QString& name, std::optional<Glyph> glyph, const QString& text = {});

/// A button with a border, for a command that should be noticed.
QToolButton* makeOutlinedButton(const QString& text, std::optional<Glyph> glyph = {});

/// A button that opens a menu, with the arrow after its text.
QToolButton* makeMenuButton(const QString& name, const QString& text = {});

/// Whether its window has no room for two things side by side, as on a phone.
bool isNarrow(const QWidget& widget);

/// Sets a property that the style sheet reads.
void setStyleProperty(QWidget* widget, const char* name, const QVariant& value);

/// Users' text, safe for a tooltip and for the text of a button or menu.
QString asTooltip(const QString& text);
QString asMenuText(const QString& text);

/// A tooltip: the name, what it means, and what it is measured in.
QString explanationOf(const QString& name, const QString& meaning, const std::string& unit = {});
QString explanationOf(Key key, const Units& units);

QString labelOf(Key key);

/// "Price (€/MWh)" if the unit is named, and otherwise "Price ϖ".
QString labelWithUnit(const QString& name, const QString& symbol, Dimension dimension, const Units& units);

/// The power of ten that gives a slider's range a few hundred round values, …
double resolutionOf(Interval range);
/// … and the nearest of those, or an end.
double roundedWithin(Interval range, double value);

/// A number for people to read, with a true minus sign.
QString prettyNumber(double value, int digits = 4);

/// Plain text on one line. What does not fit is cut with an ellipsis and shown on hover.
class ElidedLabel : public QLabel {
    Q_OBJECT

public:
    ElidedLabel();

    QSize minimumSizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    bool event(QEvent* event) override;
};

/// Plain text that takes further lines rather than lose its end.
class WrappingLabel : public QLabel {
public:
    WrappingLabel();

    /// Shortens a text that would crowd out the plots. Hovering then shows more of it.
    void showText(const QString& text);
};

/// Leaves the wheel to the panel, so that scrolling never changes a value. A click on the knob changes none
/// either.
class Slider : public QSlider {
    Q_OBJECT

public:
    Slider();

signals:
    /// Unlike sliderPressed(), it comes before a click on the groove moves the handle.
    void grabbed();
    void letGo();

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void hideEvent(QHideEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    struct Grip {
        double x;
        int value;
    };

    QRect knob() const;

    std::optional<Grip> grip_; ///< Where the knob was taken hold of.
};

} // namespace mfg::ui
