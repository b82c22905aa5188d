#include "ui/plots/map_menu.h"

#include <QActionGroup>
#include <QMenu>

namespace mfg::ui {

void fillMapMenu(QMenu& menu, ViewState& view) {
    menu.setToolTipsVisible(true);
    const auto add = [&](const QString& text, const QString& tip,
                         const std::function<void(MapLook&, bool)>& set) {
        QAction* action = menu.addAction(text);
        action->setCheckable(true);
        action->setToolTip(tip);
        const auto with = [set, &view](bool on) {
            MapLook look = view->look;
            set(look, on);
            return look;
        };
        QObject::connect(action, &QAction::triggered, &view,
                         [with, &view](bool on) { view.set(&WindowState::look, with(on)); });
        QObject::connect(&menu, &QMenu::aboutToShow, action,
                         [=, &view] { action->setChecked(with(true) == view->look); });
        return action;
    };
    auto* spacings = new QActionGroup(&menu);
    const auto addSpacing = [&](const QString& text, const QString& tip, Spacing spacing) {
        spacings->addAction(add(text, tip, [spacing](MapLook& look, bool) { look.density = spacing; }));
    };
    addSpacing(QObject::tr("Linear density"),
               QObject::tr("Twice as far along the colour bar is twice the density."), Spacing::Linear);
    addSpacing(QObject::tr("Square-root density"),
               QObject::tr("Shows thin and thick parts of the crowd together."), Spacing::SquareRoot);
    addSpacing(QObject::tr("Logarithmic density"),
               QObject::tr("Reaches from the highest peak down to a thousandth of it."),
               Spacing::Logarithmic);
    menu.addSeparator();
    add(QObject::tr("Stretch the scale to the peaks"),
        QObject::tr("No value is then beyond the colour bar, but the rest may turn dark."),
        [](MapLook& look, bool on) { look.peaks = on; });
    add(QObject::tr("All holdings"), QObject::tr("Show the whole domain, even where no agent ever is."),
        [](MapLook& look, bool on) { look.wholeDomain = on; });
    add(QObject::tr("Agents' paths"), QObject::tr("The lines on the density."),
        [](MapLook& look, bool on) { look.paths = on; });
    add(QObject::tr("Contours"), QObject::tr("The lines on the value and the trading rate."),
        [](MapLook& look, bool on) { look.contours = on; });
}

} // namespace mfg::ui
