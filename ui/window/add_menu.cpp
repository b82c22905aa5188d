#include "ui/window/add_menu.h"

#include "core/edits/news_edits.h"
#include "core/scenario/limits.h"
#include "ui/plots/picture.h"
#include "ui/style/controls.h"

#include <QMenu>

namespace mfg::ui {
namespace {

using Scope = AdditionInfo::Scope;

void listAddition(QMenu& menu, Session& session, const AdditionInfo& info) {
    const Scenario& scenario = session.document.scenario();
    const QString title = QObject::tr(info.title);
    const bool choice = info.scope == Scope::EachGroup && scenario.groupCount() > 1;
    QMenu& parent = choice ? *menu.addMenu(title) : menu;
    for (int group = 0; group < (choice ? scenario.groupCount() : 1); ++group) {
        QAction* action =
            parent.addAction(choice ? asMenuText(nameOfGroup(scenario, group)) : title, &session,
                             [&session, addition = info.addition, group] { session.add(addition, group); });
        action->setToolTip(QObject::tr(info.meaning));
        action->setEnabled(info.isIn                      ? !info.isIn(scenario, group)
                           : info.scope == Scope::NewNews ? 2 * scenario.historyCount() <= limits::histories
                                                          : scenario.groupCount() < limits::groups);
    }
}

void listRemovals(QMenu& menu, Session& session) {
    const Scenario& scenario = session.document.scenario();
    const auto list = [&](const QString& title, const std::function<void(Scenario&)>& remove) {
        menu.addAction(asMenuText(title), &session,
                       [=, &session] { session.tryEdit(QObject::tr("Remove: %1").arg(title), remove); });
    };
    for (int group = 0; scenario.groupCount() > 1 && group < scenario.groupCount(); ++group)
        list(nameOfGroup(scenario, group), [group](Scenario& edited) { removeGroup(edited, group); });
    for (const AdditionInfo& info : allAdditions()) {
        const int owners = info.scope == Scope::EachGroup ? scenario.groupCount() : 1;
        for (int group = 0; info.isIn && group < owners; ++group)
            if (info.isIn(scenario, group))
                list(QObject::tr(info.title) + (owners > 1 ? ": " + nameOfGroup(scenario, group) : ""),
                     [addition = info.addition, group](Scenario& edited) {
                         removeAddition(edited, addition, group);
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
        emit session.document.settleRequested();
        qDeleteAll(menu.findChildren<QMenu*>(Qt::FindDirectChildrenOnly));
        menu.clear();
        for (const AdditionInfo& info : allAdditions()) {
            if (info.addition == Addition::Limits || info.addition == Addition::Stations ||
                info.addition == Addition::Cap || info.addition == Addition::News)
                menu.addSeparator();
            listAddition(menu, session, info);
        }
        menu.addSeparator();
        listRemovals(*menu.addMenu(QObject::tr("Remove")), session);
    };
    QObject::connect(&menu, &QMenu::aboutToShow, &menu, fill);
    fill();
}

} // namespace mfg::ui
