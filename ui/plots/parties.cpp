#include "ui/plots/parties.h"

#include <QObject>

namespace mfg::ui {

QString capitalised(const std::string& name) {
    const QString text = QString::fromStdString(name);
    return text.left(1).toUpper() + text.mid(1);
}

QString nameOfParty(PartyId party, const Scenario& scenario, bool supplyIsLoad) {
    switch (party.kind) {
    case PartyKind::FixedSupply:
        if (supplyIsLoad)
            return QObject::tr("Fixed load");
        return stakeholdersOf(scenario).back() == party && !scenario.hasParties()
                   ? QObject::tr("Supply")
                   : QObject::tr("Fixed supply");
    case PartyKind::Response: return QObject::tr("Responders");
    case PartyKind::Authority: return QObject::tr("Authority");
    case PartyKind::Treasury: return QObject::tr("Treasury");
    case PartyKind::Damage: return QObject::tr("Carbon damage");
    default: break;
    }
    return capitalised(scenario.nameOf(party));
}

Ink inkOf(PartyId party, const Scenario& scenario) {
    if (party.kind == PartyKind::FixedSupply && !scenario.producers.empty())
        return Ink::FixedSupply;
    constexpr std::array firstOfKind{Ink::FirstGroup, Ink::FirstProducer, Ink::FirstConsumer, Ink::Supply,
                                     Ink::Response,   Ink::Authority,     Ink::Treasury,      Ink::Damage};
    return static_cast<Ink>(static_cast<int>(firstOfKind.at(static_cast<std::size_t>(party.kind))) +
                            party.index);
}

std::vector<Bar> gainsOf(const Welfare& welfare, const Scenario& scenario) {
    std::vector<Bar> bars;
    for (const PartyId party : stakeholdersOf(scenario))
        bars.push_back({nameOfParty(party, scenario, welfare.supplyIsLoad), welfare.gainOf(party),
                        inkOf(party, scenario)});
    bars.push_back({QObject::tr("Total"), welfare.total(), Ink::Reference});
    return bars;
}

} // namespace mfg::ui
