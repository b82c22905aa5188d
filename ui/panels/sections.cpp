#include "ui/panels/sections.h"

#include "core/edits/party_edits.h"
#include "core/files/scenario_file.h"
#include "core/scenario/parameter_use.h"
#include "ui/panels/exercise_section.h"
#include "ui/panels/measure_panels.h"
#include "ui/panels/party_table.h"
#include "ui/panels/section_parts.h"
#include "ui/panels/series_section.h"
#include "ui/panels/solver_section.h"
#include "ui/plots/picture.h"
#include "ui/style/controls.h"

namespace mfg::ui {
namespace {

using Caption = Section::Caption;

Section* supplySection(Session& session) {
    auto* section = new Section(session, Key::SupplyFormula, "Q(t)", Section::Start::Open);
    section->addFunction({Key::SupplyFormula, Key::Drive, Key::Shock, Key::Scale});
    auto* samples = new ElidedLabel;
    std::vector<std::pair<Key, QWidget*>> lines{
        {Key::SupplyFormula, section->addFormula(Key::SupplyFormula, Caption::None)},
        {Key::Values, section->addLine(Key::Values, Caption::None, {samples})},
        {Key::Times, section->addLine(Key::Times, Caption::None, {})}};
    for (const Key key : {Key::Drive, Key::Reversion, Key::Start})
        lines.emplace_back(key, section->addFormula(key));
    for (const Key key : {Key::Volatility, Key::Scale, Key::Shock})
        section->addFormulaIfUsed(key);
    follow(session, section, [lines, samples](const Scenario& scenario) {
        samples->setText(
            words("%1 samples, joined by straight lines").arg(scenario.supply.times.get().size()));
        for (const auto& [key, line] : lines)
            line->setVisible(scenario.uses(key));
    });
    section->setWanted([](const Scenario& scenario) { return scenario.hasFixedSupply(); });
    return section;
}

Section* functionSection(Session& session, Key key, const QString& symbol, Section::Start start) {
    auto* section = new Section(session, key, symbol, start);
    section->addFunction({key});
    section->addFormula(key, Caption::None);
    section->setWanted(
        [](const Scenario& scenario) { return scenario.hasCrowd() && !scenario.hasNamedGroups(); });
    return section;
}

/// It is there only while one of its keys does something, and removing it puts them all back.
Section* optionalSection(Session& session, const QString& title, const QString& meaning,
                         const std::vector<Key>& keys) {
    auto* section = new Section(session, title, meaning, Section::Start::Open);
    section->setWanted([keys, idle = Scenario{}](const Scenario& scenario) {
        return !(infoOf(keys.front()).belongsToAGroup() && scenario.hasNamedGroups()) &&
               std::ranges::any_of(
                   keys, [&](Key key) { return formatValue(scenario, key) != formatValue(idle, key); });
    });
    section->tuckFieldsAway();
    section->addRemover(words("Remove: %1").arg(title), [keys](Scenario& scenario) {
        const Scenario before = scenario;
        for (const Key key : keys) {
            if (key == Key::Refill)
                scenario.group(0).refill = false;
            else
                *scenario.formula(key) = *Scenario{}.formula(key);
        }
        dropOrphans(before, scenario);
    });
    for (const Key key : keys)
        setTopic(key == Key::Refill
                     ? *section->addRefill()
                     : *section->addFormula(key, keys.size() == 1 ? Caption::None : Caption::Label),
                 key);
    return section;
}

Section* responseSection(Session& session) {
    Section* section = optionalSection(session, labelOf(Key::Response),
                                       words(infoOf(Key::Response).meaning.data()), {Key::Response});
    setTopic(*section, Key::Response);
    return section;
}

Section* partiesSection(Session& session) {
    auto* section =
        new Section(session, words("Producers and consumers"),
                    words("Those who do not store. Each trades where its cost or its worth meets the price."),
                    Section::Start::Open);
    section->setWanted([](const Scenario& scenario) { return scenario.hasParties(); });
    section->alsoHold([](Address address) { return infoOf(address.key).belongsToAParty(); });
    setTopic(*section, Key::Response);
    section->addTable(new PartyTable(session));
    return section;
}

Section* postedPriceSection(Session& session) {
    auto* section = new Section(session, Key::PostedFormula, "ϖ(t)", Section::Start::Open);
    auto* editor = new FormulaEditor(session, Key::PostedFormula, labelOf(Key::PostedFormula));
    editor->setPlaceholderText(words("drawn; or type a formula in t"));
    setTopic(*section, Key::InitialPrice);
    section->addLine(Key::PostedFormula, Caption::None, {editor});
    section->setWanted([](const Scenario& scenario) { return isSetUp(scenario, Experiment::Auction); });
    return section;
}

Section* agentsSection(Session& session) {
    Section* section = functionSection(session, Key::Density, "m₀(x)", Section::Start::Folded);
    setTopic(*section->addFormula(Key::Noise), Key::Noise);
    return section;
}

Section* marketSection(Session& session) {
    auto* section =
        new Section(session, words("Market"), words("How long the market lasts, and what agents can hold."),
                    Section::Start::Folded);
    section->addFormula(Key::Horizon);
    const auto end = [&](const char* name, std::string Scenario::*member) {
        return new FormulaEditor(session, Key::Domain, words(name),
                                 [member](Scenario& scenario) -> std::string& { return scenario.*member; });
    };
    QWidget* domain = section->addLine(
        Key::Domain, Caption::Label,
        {end("Lowest holdings", &Scenario::domainMin), end("Highest holdings", &Scenario::domainMax)});
    QWidget* boundary = section->addLine(
        Key::Boundary, Caption::Label,
        {choiceOf(
            session, words("Boundary"), {words("Open: a window"), words("Walls: no way out")},
            [](auto& s) -> auto& { return s.boundary; })});
    follow(session, section, [=](const Scenario& scenario) {
        for (QWidget* line : {domain, boundary})
            line->setVisible(scenario.hasCrowd());
    });
    return section;
}

} // namespace

Section* groupSection(Session& session, int group) {
    auto* section =
        new Section(session, words("Group"), words("Agents who are alike but for what they hold."),
                    Section::Start::Open, group);
    section->setWanted([group](const Scenario& scenario) {
        return scenario.hasNamedGroups() && group < scenario.groupCount();
    });
    follow(session, section,
           [section, group](const Scenario& scenario) { section->setTitle(nameOfGroup(scenario, group)); });
    section->addShapes({Key::Impact, Key::Potential, Key::Terminal, Key::Density}, true);
    section->tuckFieldsAway();
    section->addRemover(words("Remove this group"),
                        [group](Scenario& scenario) { removeGroup(scenario, group); });
    section->addWidget(nameEditor(
        session, words("Name of the group"), words("What the plots and the result files call this group."),
        [group](const Scenario& scenario) { return scenario.group(group).name; },
        [group](Scenario& scenario, const std::string& name) {
            renameParty(scenario, {PartyKind::Group, group}, name);
        }));
    for (const Key key : {Key::Size, Key::MaxBuy, Key::MaxSell, Key::Efficiency, Key::Usage, Key::Impact,
                          Key::Potential, Key::Terminal, Key::Density, Key::Noise, Key::Decay, Key::BuyTax,
                          Key::SellTax, Key::GroupFixedCost})
        setTopic(*section->addFormula(key), key);
    section->addRefill();
    const auto end = [&](const char* name, std::string GroupSpec::*member) {
        auto* editor = new FormulaEditor(
            session, {Key::GroupDomain, group}, words(name),
            [=](Scenario& scenario) -> std::string& { return scenario.group(group).*member; });
        editor->setPlaceholderText(words("market's"));
        return editor;
    };
    section->addLine(Key::GroupDomain, Caption::Label,
                     {end("Lowest holdings of the group", &GroupSpec::domainMin),
                      end("Highest holdings of the group", &GroupSpec::domainMax)});
    section->addLine(Key::GroupBoundary, Caption::Label,
                     {choiceOf(
                         session, words("Boundary of the group"),
                         {words("Open: a window"), words("Walls: no way out"), words("As the market's")},
                         [group](auto& s) -> auto& { return s.group(group).boundary; })});
    return section;
}

std::vector<Section*> buildSections(Session& session) {
    using Start = Section::Start;
    return {
        exerciseSection(session),
        postedPriceSection(session),
        supplySection(session),
        partiesSection(session),
        responseSection(session),
        functionSection(session, Key::Impact, "l(a)", Start::Open),
        functionSection(session, Key::Potential, "V(x, t)", Start::Open),
        functionSection(session, Key::Terminal, "g(x)", Start::Open),
        agentsSection(session),
        optionalSection(session, words("Limits and losses"),
                        words("How fast agents can trade, what they lose, and what they use up."),
                        {Key::MaxBuy, Key::MaxSell, Key::Efficiency, Key::Usage, Key::Decay, Key::Refill}),
        optionalSection(session, words("Agents' taxes"), words("What the agents pay besides the price."),
                        {Key::BuyTax, Key::SellTax, Key::GroupFixedCost}),
        optionalSection(session, words("Carbon"),
                        words("What producers pay for their emissions, and what harm those do."),
                        {Key::CarbonPrice, Key::CarbonDamage}),
        optionalSection(
            session, words("Cap, floor, interest"),
            words("The band within which an authority keeps the price, and what later money counts for."),
            {Key::PriceCap, Key::CapCost, Key::PriceFloor, Key::FloorWorth, Key::Discount}),
        seriesSection(session),
        measuresSection(session),
        marketSection(session),
        solverSection(session)};
}

} // namespace mfg::ui
