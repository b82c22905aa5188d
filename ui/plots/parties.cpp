#include "ui/plots/parties.h"

#include "core/edits/additions.h"
#include "core/edits/response_terms.h"
#include "ui/plots/picture.h"

namespace mfg::ui {
namespace {

bool hasBand(const Scenario& scenario) {
    return !scenario.priceCap.empty() || !scenario.priceFloor.empty();
}

} // namespace

QString fixedSupplyName(const Scenario& scenario, bool isLoad) {
    if (isLoad)
        return QObject::tr("Fixed load");
    return scenario.response == "0" && !hasBand(scenario) ? QObject::tr("Supply")
                                                          : QObject::tr("Fixed supply");
}

QString responseName(const Scenario& scenario) {
    const ResponseTerms terms(scenario.response);
    if (terms.others.empty())
        return QObject::tr("Stations");
    return terms.stations.empty() && terms.others.size() == 1 && infoOf(Addition::Consumers).isIn(scenario, 0)
               ? QObject::tr("Consumers")
               : QObject::tr("Responders");
}

QString authorityName() {
    return QObject::tr("Authority");
}

std::vector<Bar> gainsOf(const Welfare& welfare, const Scenario& scenario) {
    std::vector<Bar> bars;
    for (int group = 0; const Welfare::OfGroup& each : welfare.groups) {
        bars.push_back({nameOfGroup(scenario, group), each.gain, inkOfGroup(group)});
        ++group;
    }
    bars.push_back({fixedSupplyName(scenario, welfare.supplyIsLoad), welfare.fixedSupply, Ink::Supply});
    if (scenario.response != "0")
        bars.push_back({responseName(scenario), welfare.response, Ink::Response});
    if (hasBand(scenario))
        bars.push_back({authorityName(), welfare.authority, Ink::Authority});
    bars.push_back({QObject::tr("Total"), welfare.total(), Ink::Reference});
    return bars;
}

} // namespace mfg::ui
