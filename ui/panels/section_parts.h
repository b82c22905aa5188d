#pragma once

#include "ui/panels/section.h"
#include "ui/session/session.h"

#include <QWidget>

namespace mfg::ui {

// What the builders of sections share.

QString words(const char* text);

/// Runs `refresh` now and after every change, for as long as `owner` lives.
void follow(Session& session, QObject* owner, const std::function<void(const Scenario&)>& refresh);

/// Gives a section a line for each series or each measure, made by `addLine` when it is first needed.
void followList(Session& session, Section& section, Holder holder,
                QWidget* (*addLine)(Section&, Session&, int));

/// Edits a name, which `rename` may refuse.
QWidget* nameEditor(Session& session, const QString& title, const QString& meaning,
                    const std::function<std::string(const Scenario&)>& get,
                    const std::function<void(Scenario&, const std::string&)>& rename);

QWidget* choiceOfIndex(Session& session, const QString& name, const QStringList& names,
                       const std::function<int(const Scenario&)>& get,
                       const std::function<void(Scenario&, int)>& set);

/// A box for the enum that `field` picks out of a scenario. The names are in the order of the enum.
template <class Field>
QWidget* choiceOf(Session& session, const QString& name, const QStringList& names, Field field) {
    return choiceOfIndex(
        session, name, names, [field](const Scenario& scenario) { return static_cast<int>(field(scenario)); },
        [field](Scenario& scenario, int index) {
            auto& value = field(scenario);
            value = static_cast<std::remove_reference_t<decltype(value)>>(index);
        });
}

} // namespace mfg::ui
