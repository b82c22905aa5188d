#include "ui/window/add_menu.h"

#include "core/edits/news_edits.h"
#include "core/edits/party_edits.h"
#include "core/scenario/limits.h"
#include "ui/panels/measure_panels.h"
#include "ui/plots/parties.h"
#include "ui/plots/picture.h"
#include "ui/style/controls.h"

#include <QMenu>

namespace mfg::ui {
namespace {

void listAddition(QMenu& menu, Session& session, const AdditionInfo& info) {
    const Scenario& scenario = session.document.scenario();
    const QString title = QObject::tr(info.title);
    const std::vector<std::string> owners = ownersOf(info.addition, scenario);
    QMenu& parent = owners.size() > 1 ? *menu.addMenu(title) : menu;
    for (int owner = 0; owner < std::ssize(owners); ++owner) {
        QAction* action = parent.addAction(
            owners.size() > 1 ? asMenuText(capitalised(owners[static_cast<std::size_t>(owner)])) : title,
            &session, [&session, addition = info.addition, owner] { session.add(addition, owner); });
        action->setToolTip(QObject::tr(info.meaning));
        action->setEnabled(canAdd(info.addition, scenario, owner));
    }
}

void listRemovals(QMenu& menu, Session& session) {
    const Scenario& scenario = session.document.scenario();
    const auto list = [&](const QString& title, const std::function<void(Scenario&)>& remove) {
        menu.addAction(asMenuText(title), &session,
                       [=, &session] { session.tryEdit(QObject::tr("Remove: %1").arg(title), remove); });
    };
    for (const PartyId party : scenario.parties())
        list(nameOfParty(party, scenario), [party](Scenario& edited) { removeParty(edited, party); });
    for (int group = 0;
         scenario.hasCrowd() && tradersIn(scenario).size() > 1 && group < scenario.groupCount(); ++group)
        list(nameOfGroup(scenario, group), [group](Scenario& edited) { removeGroup(edited, group); });
    for (const AdditionInfo& info : allAdditions()) {
        const std::vector<std::string> owners = ownersOf(info.addition, scenario);
        for (int owner = 0; info.isIn && owner < std::ssize(owners); ++owner)
            if (info.isIn(scenario, owner))
                list(QObject::tr(info.title) +
                         (owners.size() > 1 ? ": " + capitalised(owners[static_cast<std::size_t>(owner)])
                                            : ""),
                     [addition = info.addition, owner](Scenario& edited) {
                         removeAddition(edited, addition, owner);
                     });
    }
    for (int news = 0; news < std::ssize(scenario.news); ++news)
        list(QObject::tr("News %1").arg(news + 1), [news](Scenario& edited) { removeNews(edited, news); });
    menu.setEnabled(!menu.isEmpty());
}

} // namespace

void keepAddMenuFilled(QMenu& menu, Session& session) {
    menu.setToolTipsVisible(true);
    const auto fill = [&menu, &session] {
        session.document.settle();
        qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
        menu.clear();
        for (const AdditionInfo& info : allAdditions()) {
            if (info.addition == Addition::Batteries || info.addition == Addition::Limits ||
                info.addition == Addition::Tax || info.addition == Addition::Discount)
                menu.addSeparator();
            listAddition(menu, session, info);
        }
        menu.addSeparator();
        listNewMeasures(*menu.addMenu(QObject::tr("Measure")), session);
        listRemovals(*menu.addMenu(QObject::tr("Remove")), session);
    };
    QObject::connect(&menu, &QMenu::aboutToShow, &menu, fill);
    fill();
}

} // namespace mfg::ui
