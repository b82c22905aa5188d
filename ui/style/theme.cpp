#include "ui/style/theme.h"

#include "ui/style/fingers.h"
#include "ui/style/focus_ring.h"
#include "ui/style/spoken_values.h"

#include <QApplication>
#include <QDir>
#include <QFontDatabase>
#include <QProxyStyle>
#include <QStyleFactory>
#include <QToolTip>

namespace mfg::ui {
namespace {

std::array<QRgb, 256> blend(const std::array<QRgb, 9>& stops) {
    std::array<QRgb, 256> colours{};
    for (std::size_t i = 0; i < colours.size(); ++i) {
        const double position = static_cast<double>(i) / 255 * 8;
        const std::size_t stop = std::min<std::size_t>(static_cast<std::size_t>(position), 7);
        const auto mix = [&](int (*channel)(QRgb)) {
            return qRound(std::lerp(channel(stops[stop]), channel(stops[stop + 1]),
                                    position - static_cast<double>(stop)));
        };
        colours[i] = qRgb(mix(qRed), mix(qGreen), mix(qBlue));
    }
    return colours;
}

class LectureStyle : public QProxyStyle {
public:
    LectureStyle() : QProxyStyle(QStyleFactory::create("Fusion")) {}

    int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                  QStyleHintReturn* result) const override {
        if (hint == SH_Slider_AbsoluteSetButtons)
            return Qt::LeftButton;
        if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText)
            return 0;
        return QProxyStyle::styleHint(hint, option, widget, result);
    }
};

QPalette paletteOf(const Theme& theme) {
    QPalette palette(theme.panel(), theme.panel());
    for (const auto role :
         {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
        palette.setColor(role, theme.text());
        palette.setColor(QPalette::Disabled, role, theme.dark ? QColor(0x6b7280) : QColor(0xa0a6b0));
    }
    palette.setColor(QPalette::Base, theme.paper());
    palette.setColor(QPalette::AlternateBase, theme.panel());
    palette.setColor(QPalette::ToolTipBase, theme.paper());
    palette.setColor(QPalette::PlaceholderText, theme.mutedText());
    palette.setColor(QPalette::Highlight, theme.accent());
    palette.setColor(QPalette::HighlightedText, theme.paper());
    palette.setColor(QPalette::Link, theme.accent());
    return palette;
}

QString styleSheetOf(const Theme& theme) {
    QString sheet = R"(
        QToolBar { border: none; border-bottom: 1px solid @rule; padding: 3px 6px; spacing: 4px; background: @panel; }
        QToolButton { border: 1px solid transparent; border-radius: 5px; padding: 2px 4px; background: transparent; }
        QToolButton:hover { background: @rule; }
        QToolButton:checked { background: @rule; border-color: @muted; }
        
        QToolButton::menu-indicator { image: none; width: 0; }
        QToolButton[outlined="true"] { border-color: @rule; background: @paper; padding: 3px 8px; }
        QToolButton[outlined="true"]:hover{ border-color: @accent; }
        QToolButton[outlined="true"]:checked { background: @rule; border-color: @muted; }
        QToolButton[tab="true"] { border: none; border-bottom: 2px solid @rule; border-radius: 0; padding: 3px 0; color: @muted; }
        QToolButton[tab="true"]:checked { background: transparent; border-color: @accent; color: @accent; }
        
        QToolButton[primary="true"] { background: @accent; border-color: @accent; color: @paper; font-weight: 600; }
        QToolButton[primary="true"]:disabled { background: @rule; border-color: @rule; color: @muted; }
        QToolButton[segment="first"] { border-top-right-radius: 0; border-bottom-right-radius: 0; }
        QToolButton[segment="last"] { border-top-left-radius: 0; border-bottom-left-radius: 0; }
        QToolButton[segment="first"]:checked, QToolButton[segment="last"]:checked { background: @tint; border-color: @accent; }
        QWidget#footer QLabel, QWidget#footer QToolButton, QWidget#footer QLineEdit, QWidget#header QToolButton,
        QWidget#lessonButtons QToolButton, QFrame#lesson QToolButton { font-size: @smallpx; }
        QFrame#lesson { background: @paper; border: 1px solid @rule; border-radius: 6px; }
        QToolButton[heading="true"], QLabel[heading="true"] { font-weight: 600; }
        QLineEdit { border: 1px solid @rule; border-radius: 5px; padding: 2px 4px; background: @paper; }
        QLineEdit:focus { border-color: @accent; }
        QLineEdit[faulty="true"] { border-color: @error; }
        QLabel[tone="muted"] { color: @muted; }
        QLabel[tone="good"] { color: @good; }
        QLabel[tone="warning"] { color: @warning; }
        QLabel[tone="error"] { color: @error; }
        QSlider { min-height: @knobBoxpx; }
        QSlider::groove:horizontal { height: 4px; border-radius: 2px; background: @rule; }
        QSlider::sub-page:horizontal { border-radius: 2px; background: @accent; }
        QSlider::handle:horizontal { width: @knobpx; margin: -@overhangpx 0; border-radius: @radiuspx; border: 2px solid @accent; background: @accent; }
        QSlider::handle:horizontal:focus { background: @paper; }
        QScrollBar:vertical { width: 10px; background: transparent; }
        QScrollBar::handle:vertical { background: @rule; border-radius: 3px; margin: 2px; min-height: 30px; }
        QScrollBar::handle:vertical:hover { background: @muted; }
        QScrollBar::add-line:vertical, QScrollBar::sub-line:vertical { height: 0; }
        QScrollBar::add-page:vertical, QScrollBar::sub-page:vertical { background: transparent; }
        QTabBar#plots { background: @panel; }
        QTabBar#plots::tab { background: @panel; color: @muted; border: none; border-top: 2px solid @rule; padding: 7px 4px; }
        QTabBar#plots::tab:selected { color: @accent; border-color: @accent; }
        QSplitter::handle, QWidget#rule { background: @rule; }
    )";
    const int radius = em(0.55);
    const std::initializer_list<std::pair<const char*, QString>> values{
        {"@rule", theme.rule().name()},
        {"@tint", theme.dark ? "#23486a" : "#d9ecf9"},
        {"@small", QString::number(smallEm())},
        {"@panel", theme.panel().name()},
        {"@paper", theme.paper().name()},
        {"@muted", theme.mutedText().name()},
        {"@accent", theme.accent().name()},
        {"@error", theme.error().name()},
        {"@good", theme.good().name()},
        {"@warning", theme.warning().name()},
        {"@knobBox", QString::number(2 * radius + 4)},
        {"@knob", QString::number(2 * radius - 4)},
        {"@overhang", QString::number(radius - 2)},
        {"@radius", QString::number(radius)}};
    for (const auto& value : values)
        sheet.replace(value.first, value.second);
    return sheet;
}

/// Groups after Tol's muted palette, producers in warm colours and consumers in cool ones. Beyond its palette
/// each takes a shade of one in it.
QColor colourOfParty(Ink ink) {
    const auto pick = [ink](Ink first, const auto& palette) {
        const std::size_t index = static_cast<std::size_t>(ink) - static_cast<std::size_t>(first);
        const auto round = static_cast<int>(index / palette.size());
        const QColor colour(palette.at(index % palette.size()));
        return round % 2 == 0 ? colour.darker(100 + 6 * round) : colour.lighter(118 + 3 * round);
    };
    if (ink >= Ink::FirstConsumer)
        return pick(Ink::FirstConsumer, std::array<QRgb, 4>{0x4477aa, 0x66ccee, 0x225555, 0x9988dd});
    if (ink >= Ink::FirstProducer)
        return pick(Ink::FirstProducer,
                    std::array<QRgb, 6>{0xddaa00, 0x7a4a28, 0xee7733, 0xa50f35, 0x8a9a1a, 0xee88aa});
    return pick(Ink::FirstGroup, std::array<QRgb, 8>{0x44aa99, 0xaa4499, 0x332288, 0x88ccee, 0x117733,
                                                     0xcc6677, 0x999933, 0x882255});
}

struct InkColours {
    Ink ink;
    QRgb onLight;
    QRgb onDark;
};

// After Okabe and Ito's palette for colour-blind readers, lightened for the dark theme. Paths show on both
// ends of a colour map.
constexpr auto inkTable = std::to_array<InkColours>({
    {Ink::Price, 0x0072b2, 0x56b4e9},       {Ink::Supply, 0xe69f00, 0xc98500},
    {Ink::Demand, 0x005a48, 0xb8ffee},      {Ink::Density, 0xb5367a, 0xe890c0},
    {Ink::Value, 0x009e73, 0x40c8a0},       {Ink::Rate, 0xd55e00, 0xff8850},
    {Ink::Impact, 0xd55e00, 0xff8850},      {Ink::Worth, 0x009e73, 0x40c8a0},
    {Ink::Reference, 0x1c222b, 0xe8eaee},   {Ink::Ghost, 0xa3aab5, 0x7d8594},
    {Ink::SecondGhost, 0xd9a06b, 0xb08050}, {Ink::ThirdGhost, 0x6fbfa5, 0x4f9a84},
    {Ink::FourthGhost, 0xc793cf, 0x9c70a8}, {Ink::Path, 0x78aff0, 0x78aff0},
    {Ink::Agent, 0x30f0ff, 0x30f0ff},       {Ink::Shortage, 0xd03218, 0xff7a66},
    {Ink::Surplus, 0x3355d8, 0x8fa8ff},     {Ink::Guess, 0xb03098, 0xf0a0e0},
    {Ink::Response, 0x8a5a3c, 0xc09070},    {Ink::Authority, 0xd03218, 0xff7a66},
    {Ink::Treasury, 0x5b3fc0, 0xb0a0ff},    {Ink::Damage, 0x606060, 0xa0a0a0},
    {Ink::FixedSupply, 0x8c8470, 0xb5ad98},
});
static_assert(inkTable.size() == static_cast<std::size_t>(Ink::FirstGroup));

} // namespace

QColor Theme::colourOf(Ink ink) const {
    if (ink >= Ink::FirstGroup) {
        const QColor colour = colourOfParty(ink);
        return dark && colour.lightness() < 110 ? colour.lighter(175) : colour;
    }
    const InkColours& colours = *std::ranges::find(inkTable, ink, &InkColours::ink);
    QColor colour(dark ? colours.onDark : colours.onLight);
    colour.setAlpha(ink == Ink::Path ? 225 : 255);
    return colour;
}

const std::array<QRgb, 256>& coloursOf(ColourMap map) {
    static const std::array maps{
        blend({0x000004, 0x1c1044, 0x4f127b, 0x812581, 0xb5367a, 0xe55064, 0xfb8761, 0xfec287, 0xfcfdbf}),
        blend({0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725}),
        blend({0x2166ac, 0x4393c3, 0x92c5de, 0xd1e5f0, 0xf7f7f7, 0xfddbc7, 0xf4a582, 0xd6604d, 0xb2182b})};
    return maps.at(static_cast<std::size_t>(map));
}

Appearance& Appearance::instance() {
    static Appearance appearance;
    return appearance;
}

void Appearance::apply(Theme theme) {
    theme_ = theme;
    QFont font = QApplication::font();
    if (normalPointSize_ == 0) {
        normalPointSize_ = std::max(font.pointSizeF(), 10.0);
        QApplication::setStyle(new LectureStyle);
        showTheFocusEverywhere();
        speakValuesEverywhere();
        welcomeFingers();
        for (const QFileInfo& builtIn : QDir(":/fonts").entryInfoList(QDir::Files))
            QFontDatabase::addApplicationFont(builtIn.filePath());
        if (QFontDatabase::hasFamily("Open Sans"))
            font.setFamilies({"Open Sans", "DejaVu Sans"}); // The second has the symbols.
    }
    font.setPointSizeF(normalPointSize_ * theme.textScale);
    QApplication::setFont(font);
    QApplication::setPalette(paletteOf(theme));
    QToolTip::setPalette(paletteOf(theme));
    qApp->setStyleSheet(styleSheetOf(theme));
    QApplication::setFont(font); // A change of style brings back the system's own fonts for menus and boxes.
    emit changed();
}

int smallEm(double count) {
    return em(Appearance::theme().presenting ? 0.86 * count : count);
}

int em(double count) {
    return qRound(count * QFontInfo(QApplication::font()).pixelSize());
}

} // namespace mfg::ui
