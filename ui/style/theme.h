#pragma once

#include "core/scenario/limits.h"

#include <QColor>
#include <QObject>

#include <array>

namespace mfg::ui {

/// Each quantity has one colour everywhere.
enum class Ink {
    Price,
    Supply,
    Demand,
    Density,
    Value,
    Rate,
    Impact,
    Worth,
    Reference,
    Ghost, // The first baseline. The next three are the others'.
    SecondGhost,
    ThirdGhost,
    FourthGhost,
    Path,
    Agent,
    Shortage,
    Surplus,
    Guess,
    Response,
    Authority,
    Treasury,
    Damage,
    FixedSupply, ///< Beside producers, whose first is too like Supply.
    // Each of these three is followed by those of the others of its kind.
    FirstGroup,
    FirstProducer = FirstGroup + limits::groups,
    FirstConsumer = FirstProducer + limits::parties,
    Last = FirstConsumer + limits::parties - 1
};

inline bool isGhost(Ink ink) {
    return ink >= Ink::Ghost && ink <= Ink::FourthGhost;
}

enum class ColourMap { Magma, Viridis, Diverging };

/// The colours and sizes of the window or of a figure.
struct Theme {
    bool dark = false;
    bool presenting = false;
    double textScale = 1;

    bool operator==(const Theme&) const = default;

    QColor paper() const { return dark ? QColor(0x1b1e24) : QColor(0xffffff); }
    QColor panel() const { return dark ? QColor(0x252932) : QColor(0xf3f4f7); }
    QColor rule() const { return dark ? QColor(0x3b414d) : QColor(0xd8dce3); }
    QColor text() const { return dark ? QColor(0xe8eaee) : QColor(0x1c222b); }
    QColor mutedText() const { return dark ? QColor(0xa9b0bc) : QColor(0x555e6c); }
    QColor accent() const { return dark ? QColor(0x5cb3f0) : QColor(0x0068a8); }
    QColor highlight() const { return dark ? QColor(0x6b5410) : QColor(0xffe9a0); }
    QColor good() const { return dark ? QColor(0x4fd0a4) : QColor(0x007556); }
    QColor warning() const { return dark ? QColor(0xf2b84b) : QColor(0x8f5a00); }
    QColor error() const { return dark ? QColor(0xff8f80) : QColor(0xb92718); }

    QColor colourOf(Ink ink) const;
};

const std::array<QRgb, 256>& coloursOf(ColourMap map);

/// The theme of the running program. Changing it restyles every widget.
class Appearance : public QObject {
    Q_OBJECT

public:
    static Appearance& instance();
    static const Theme& theme() { return instance().theme_; }

    void apply(Theme theme);

signals:
    void changed();

private:
    Theme theme_;
    qreal normalPointSize_ = 0;
};

/// The height of the program's text, in which sizes are given so that they follow the font.
int em(double count = 1);

/// The same for the plots and the bars around them, whose text a presentation enlarges a little less.
int smallEm(double count = 1);

} // namespace mfg::ui
