#include "ui/panels/sections.h"

#include "ui/panels/section_parts.h"
#include "ui/panels/solver_section.h"
#include "ui/style/controls.h"

#include <QApplication>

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
    for (const Key key : {Key::Drive, Key::Reversion, Key::Start, Key::Volatility, Key::Scale, Key::Shock})
        lines.emplace_back(key, section->addFormula(key));
    follow(session, section, [lines, samples](const Scenario& scenario) {
        samples->setText(
            words("%1 samples, joined by straight lines").arg(scenario.supply.times.get().size()));
        for (const auto& [key, line] : lines) {
            // These three appear once they do something, and do not vanish under the user's fingers.
            const bool idle = (key == Key::Volatility || key == Key::Scale || key == Key::Shock) &&
                              *scenario.formula(key) == *Scenario{}.formula(key);
            line->setVisible(scenario.uses(key) &&
                             (!idle || line->isAncestorOf(QApplication::focusWidget())));
        }
    });
    return section;
}

Section* functionSection(Session& session, Key key, const QString& symbol, Section::Start start) {
    auto* section = new Section(session, key, symbol, start);
    section->addFunction({key});
    section->addFormula(key, Caption::None);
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
    section->addLine(
        Key::Domain, Caption::Label,
        {end("Lowest holdings", &Scenario::domainMin), end("Highest holdings", &Scenario::domainMax)});
    section->addLine(Key::Boundary, Caption::Label,
                     {choiceOf(
                         session, words("Boundary"), {words("Open: a window"), words("Walls: no way out")},
                         [](auto& s) -> auto& { return s.boundary; })});
    return section;
}

} // namespace

std::vector<Section*> buildSections(Session& session) {
    using Start = Section::Start;
    return {postedPriceSection(session),
            supplySection(session),
            functionSection(session, Key::Impact, "l(a)", Start::Open),
            functionSection(session, Key::Potential, "V(x, t)", Start::Open),
            functionSection(session, Key::Terminal, "g(x)", Start::Open),
            agentsSection(session),
            marketSection(session),
            solverSection(session)};
}

} // namespace mfg::ui
