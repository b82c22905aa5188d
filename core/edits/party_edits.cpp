#include "core/edits/party_edits.h"

#include "core/edits/additions.h"
#include "core/edits/plain_numbers.h"
#include "core/formula/text.h"
#include "core/scenario/formula.h"
#include "core/scenario/limits.h"
#include "core/scenario/measure_words.h"
#include "core/scenario/names.h"
#include "core/scenario/parameter_use.h"

namespace mfg {
namespace {

std::string pathOfTable(const Scenario& scenario, PartyId party) {
    return tableOfParty(party) + '.' + scenario.nameOf(party);
}

/// Roughly, in tonnes for each MWh, if the name is that of a kind of power station.
std::optional<double> emissionsOfFuel(std::string name) {
    std::ranges::transform(name, name.begin(), lowerCase);
    for (const auto& [fuel, emissions] : {std::pair{"lignite", 1.1},
                                          {"coal", 0.9},
                                          {"oil", 0.7},
                                          {"gas", 0.4},
                                          {"nuclear", 0},
                                          {"hydro", 0},
                                          {"solar", 0},
                                          {"wind", 0}})
        if (name.starts_with(fuel))
            return emissions;
    return std::nullopt;
}

/// What a cell starts at, if it had nothing.
double usualValueOf(Key key, const Bearings& market) {
    switch (key) {
    case Key::Capacity:
    case Key::Load: return market.flow;
    case Key::Cost: return std::max(std::abs(market.meanPrice), market.prices.width()) / 2;
    case Key::Worth: return market.priceAt(1.3);
    case Key::Emissions: return 0.5;
    case Key::FixedCost: return market.flow * market.horizon * market.usualTax() / 2;
    default: return market.usualTax();
    }
}

} // namespace

PartyId addParty(Scenario& scenario, PartyKind kind, PartySpec spec) {
    if (std::ssize(scenario.parties()) >= limits::parties)
        throw InputError("A market can have at most 64 producers and consumers.");
    std::vector<PartySpec>& parties = kind == PartyKind::Producer ? scenario.producers : scenario.consumers;
    const PartyId added{kind, static_cast<int>(parties.size())};
    const std::string stem = spec.name;
    parties.push_back(std::move(spec));
    for (int number = 2; number <= 2 * limits::parties && faultOfPartyName(scenario, added); ++number)
        parties.back().name = stem + std::to_string(number);
    return added;
}

void addProducer(Scenario& scenario, const Bearings& market) {
    const std::string cost =
        priceSlider(scenario, "first_cost", "Cost of the first unit", market, market.priceAt(0.2));
    addParty(scenario, PartyKind::Producer,
             {"firms", cost + " + " + roughly(2 * market.prices.width() / market.flow, 2) + "*q"});
}

void addStations(Scenario& scenario, const Bearings& market) {
    addParty(scenario, PartyKind::Producer,
             {"base", formatNumber(market.priceAt(0.35)),
              sliderFrom0(scenario, "base", "Cheapest capacity", market.flow / 4)});
    addParty(scenario, PartyKind::Producer,
             {"middle", formatNumber(market.priceAt(0.5)), roughly(market.flow / 4, 2)});
    addParty(scenario, PartyKind::Producer,
             {"peak", priceSlider(scenario, "peak", "Dearest cost", market, market.priceAt(0.7)),
              roughly(market.flow / 2, 2)});
}

void addConsumer(Scenario& scenario, const Bearings& market) {
    const std::string worth =
        priceSlider(scenario, "first_worth", "Worth of the first unit", market, market.priceAt(0.9));
    addParty(scenario, PartyKind::Consumer,
             {"buyers", worth + " - " + roughly(2 * market.prices.width() / market.flow, 2) + "*q",
              sliderFrom0(scenario, "appetite", "The most that they take", market.flow / 3)});
}

void removeParty(Scenario& scenario, PartyId party) {
    const Scenario before = scenario;
    if (!scenario.hasCrowd() && scenario.parties().size() == 1)
        throw InputError("A market needs at least one producer, consumer or group.");
    moveComments(scenario, pathOfTable(scenario, party), "removed " + pathOfTable(scenario, party));
    std::vector<PartySpec>& parties =
        party.kind == PartyKind::Producer ? scenario.producers : scenario.consumers;
    parties.erase(parties.begin() + party.index);
    dropOrphans(before, scenario);
}

void renameParty(Scenario& scenario, PartyId party, const std::string& name) {
    const std::string table = pathOfTable(scenario, party);
    std::string& own =
        party.kind == PartyKind::Group ? scenario.group(party.index).name : scenario.party(party).name;
    const std::string old = std::exchange(own, name);
    if (const std::optional<std::string> fault = faultOfPartyName(scenario, party)) {
        own = old;
        throw InputError("Name = " + inQuotes(excerpt(name)) + ": " + *fault);
    }
    moveComments(scenario, table, pathOfTable(scenario, party));
    rewriteMeasures(scenario, MeasureArgument::Party, [&](std::string_view named) {
        return named == asPartyArgument(old) || withoutQuotes(named) == old ? asPartyArgument(name)
                                                                            : std::string(named);
    });
}

std::vector<PartyId> tradersIn(const Scenario& scenario) {
    std::vector<PartyId> traders = scenario.parties();
    for (int group = 0; scenario.hasCrowd() && group < scenario.groupCount(); ++group)
        traders.push_back({PartyKind::Group, group});
    return traders;
}

Address taxOf(PartyId trader) {
    return {trader.kind == PartyKind::Group ? Key::BuyTax : PartyKeys::of(trader.kind).tax, trader.index};
}

void addCarbonPrice(Scenario& scenario, const Bearings& market) {
    if (scenario.producers.empty())
        throw InputError("A carbon price needs a producer to pay it. Add one first.");
    const bool nobodyEmits = std::ranges::all_of(
        scenario.producers, [](const PartySpec& party) { return party.emissions == "0"; });
    const bool allAreFree =
        std::ranges::all_of(scenario.producers, [](const PartySpec& party) { return party.curve == "0"; });
    double most = 0;
    for (int index = 0, emitters = 0; PartySpec & producer : scenario.producers) {
        if (const std::optional<double> known = emissionsOfFuel(producer.name); nobodyEmits && known)
            producer.emissions = roughly(*known);
        else if (nobodyEmits && (allAreFree || producer.curve != "0"))
            producer.emissions = roughly(0.9 / ++emitters, 1);
        most = std::max(most, Formula({Key::Emissions, index++}, scenario).constant());
    }
    const double usual = 2 * market.usualTax() / (most > 0 ? most : 1);
    scenario.carbonPrice = sliderFrom0(scenario, "carbon", "Carbon price", roundToDigits(usual, 1));
    scenario.carbonDamage =
        sliderFrom0(scenario, "harm", "Damage of a unit emitted", roundToDigits(usual, 1));
}

void makeSlider(Scenario& scenario, Address cell, const Bearings& market) {
    const KeyInfo& info = infoOf(cell.key);
    const std::string formula(trimmed(*scenario.formula(cell)));
    if (resolveParameter(formula, scenario.parameters))
        return;
    const std::string owner = scenario.ownerOf(cell).name;
    std::string name = owner + '_' + std::string(info.name);
    std::ranges::replace_if(
        name, [](char c) { return c == ' ' || c == '-'; }, '_');
    if (faultOfParameterName(name))
        name = "its_" + std::string(info.name);
    const std::string label = std::string(info.label) + " of " + owner;
    const std::optional<double> number =
        formula.empty() ? roundToDigits(usualValueOf(cell.key, market), 2) : parseNumber(formula);
    if (!number) {
        *scenario.formula(cell) =
            sliderFor(scenario, name, label + ", times", 1, {0, 3}) + '*' + asFactor(formula);
        return;
    }
    const double reach =
        3 * std::abs(*number == 0 ? roundToDigits(usualValueOf(cell.key, market), 1) : *number);
    const bool takesEitherSign = *number < 0 || cell.key == Key::ProducerTax || cell.key == Key::ConsumerTax;
    *scenario.formula(cell) =
        sliderFor(scenario, name, label, *number, {takesEitherSign ? -reach : 0, reach});
}

} // namespace mfg
