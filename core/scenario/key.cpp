#include "core/scenario/key.h"

#include "core/scenario/limits.h"
#include "core/scenario/slot.h"

#include <array>

namespace mfg {
namespace {

/// The member of a scenario at the end of a path of members.
template <auto... path>
auto& memberOf(Scenario& scenario) {
    return (scenario.*....*path);
}

template <auto... path>
Slot formulaAt(Scenario& scenario, Address /*address*/) {
    return FormulaSlot{&memberOf<path...>(scenario)};
}

template <auto... path>
Slot proseAt(Scenario& scenario, Address /*address*/) {
    return ProseSlot{&memberOf<path...>(scenario)};
}

template <auto... path>
Slot valueAt(Scenario& scenario, Address /*address*/) {
    return &memberOf<path...>(scenario);
}

template <auto member>
Slot ofGroup(Scenario& scenario, Address address) {
    return FormulaSlot{&(scenario.group(address.group).*member)};
}

template <PartyKind kind, auto member>
Slot ofParty(Scenario& scenario, Address address) {
    return FormulaSlot{&(scenario.party({kind, address.group}).*member)};
}

template <auto member>
Slot ofSeries(Scenario& scenario, Address address) {
    return &(scenario.seriesAt(address.group).*member);
}

template <auto member>
Slot ofOutcome(Scenario& scenario, Address address) {
    return FormulaSlot{&(scenario.outcomeAt(address.group, address.outcome).*member)};
}

Slot gridSteps(int& steps) {
    return CountSlot{&steps,
                     {1, limits::gridNodes},
                     "It must be a positive whole number. The limit is 20 million grid nodes."};
}

using S = Scenario;
using G = GroupSpec;
using P = PartySpec;
using D = Dimension;
using V = Variables;
constexpr Written ifChanged = Written::IfChanged;
constexpr PartyKind producer = PartyKind::Producer;
constexpr PartyKind consumer = PartyKind::Consumer;

// clang-format off
constexpr auto keyTable = std::to_array<KeyInfo>({
    {Key::Title, "", "title", proseAt<&S::title>, "Title", "The market's name.", D::None, V::None, ifChanged},
    {Key::Notes, "", "notes", proseAt<&S::notes>, "Notes",
     "Markdown, shown above the plots.", D::None, V::None, ifChanged},
    {Key::Good, "units", "good", proseAt<&S::units, &Units::good>, "Good",
     "What is traded, such as electricity.", D::None, V::None, ifChanged, 2},
    {Key::QuantityUnit, "units", "quantity", proseAt<&S::units, &Units::quantity>, "Unit of the good",
     "Such as MWh.", D::None, V::None, ifChanged, 2},
    {Key::MoneyUnit, "units", "money", proseAt<&S::units, &Units::money>, "Unit of money",
     "Such as €.", D::None, V::None, ifChanged, 2},
    {Key::TimeUnit, "units", "time", proseAt<&S::units, &Units::time>, "Unit of time",
     "Such as hours.", D::None, V::None, ifChanged, 2},
    {Key::FlowUnit, "units", "flow", proseAt<&S::units, &Units::flow>, "Unit of flow",
     "Only if it has a name of its own, such as MW.", D::None, V::None, ifChanged, 2},

    {Key::CalendarStart, "units", "start", proseAt<&S::units, &Units::start>, "Date of the start",
     "Such as 2024-09-16 06:00. Time then counts hours from there, and the plots show dates and hours.", D::None, V::None, ifChanged, 2},

    {Key::Horizon, "market", "horizon", formulaAt<&S::horizon>, "Horizon",
     "How long the market lasts.", D::Time},
    {Key::Domain, "market", "domain", [](S& s, Address) -> Slot { return EndsSlot{&s.domainMin, &s.domainMax}; }, "Domain",
     "The least and the most that the plots show an agent holding.", D::Quantity},
    {Key::Boundary, "market", "boundary", [](S& s, Address) -> Slot { return ChoiceSlot(s.boundary, boundaryNames); }, "Boundary",
     "Walls keep agents within those holdings, as a battery's size does. An open boundary lets them pass."},
    {Key::Discount, "market", "discount", formulaAt<&S::discount>, "Discount rate",
     "The interest that money earns in a unit of time. Later costs and earnings count for that much less.",
     D::PerTime, V::None, ifChanged, 2},
    {Key::PriceCap, "market", "price_cap", formulaAt<&S::priceCap>, "Price cap",
     "At this price an authority supplies whatever is missing. Agents are never rationed.", D::Price, V::None, ifChanged, 2},
    {Key::PriceFloor, "market", "price_floor", formulaAt<&S::priceFloor>, "Price floor",
     "At this price an authority buys whatever is left over.", D::Price, V::None, ifChanged, 2},

    {Key::CapCost, "market", "cap_cost", formulaAt<&S::capCost>,
     "Cost at the cap", "What each unit that the authority supplies really costs: emergency imports, or the value of the load that is lost.",
     D::Price, V::None, ifChanged, 3},
    {Key::FloorWorth, "market", "floor_worth", formulaAt<&S::floorWorth>,
     "Worth at the floor", "What the authority really gets for each unit that it buys.", D::Price, V::None, ifChanged, 3},
    {Key::CarbonPrice, "market", "carbon_price", formulaAt<&S::carbonPrice>,
     "Carbon price", "What a producer pays the treasury for each unit that it emits.", D::None, V::None, ifChanged, 3},
    {Key::CarbonDamage, "market", "carbon_damage", formulaAt<&S::carbonDamage>,
     "Carbon damage", "The harm that each unit emitted does. It counts in the total, and changes no price.", D::None, V::None, ifChanged, 3},

    {Key::SeriesForm, "series", "form", [](S& s, Address a) -> Slot { return ChoiceSlot(s.seriesAt(a.group).form, seriesFormNames); },
     "Form", "Whether straight lines join the samples, or each holds until the next.", D::None, V::None, ifChanged, 3},
    {Key::SeriesTimes, "series", "times", ofSeries<&SeriesSpec::times>,
     "Times", "When the series was sampled.", D::Time, V::None, Written::Always, 3},
    {Key::SeriesValues, "series", "values", ofSeries<&SeriesSpec::values>,
     "Values", "The samples of the series.", D::None, V::None, Written::Always, 3},

    {Key::Size, "agents", "size", ofGroup<&G::size>, "Size",
     "How many agents the group has. Its demand is that many times its average agent's.", D::None, V::None,
     Written::Always, 2},
    {Key::GroupDomain, "agents", "domain",
     [](S& s, Address a) -> Slot { return EndsSlot{&s.group(a.group).domainMin, &s.group(a.group).domainMax}; }, "Domain",
     "The least and the most that this group's agents hold. Left empty, they are the market's.", D::Quantity, V::None,
     ifChanged, 2},
    {Key::GroupBoundary, "agents", "boundary",
     [](S& s, Address a) -> Slot { return ChoiceSlot(s.group(a.group).boundary, groupBoundaryNames); }, "Boundary",
     "Whether walls keep this group's agents within their holdings.", D::None, V::None, ifChanged, 2},
    {Key::Impact, "agents", "impact", ofGroup<&G::impact>, "Market impact",
     "What it costs, on top of the price, to trade at the rate a. The faster, the dearer.", D::MoneyPerTime, V::Rate},
    {Key::Potential, "agents", "potential", ofGroup<&G::potential>, "Holding cost",
     "What it costs to hold x at the time t: rent, or the discomfort of having too much or too little. "
     "Mathematicians call it the potential.", D::MoneyPerTime, V::HoldingAndTime},
    {Key::Terminal, "agents", "terminal", ofGroup<&G::terminal>, "Terminal cost",
     "What an agent pays for ending with x. It is negative where leftovers are worth something.", D::Money, V::Holding},
    {Key::Density, "agents", "density", ofGroup<&G::density>, "Initial density",
     "How the agents are spread over holdings at the start. It is scaled to add up to 1.", D::Density, V::Holding},
    {Key::Noise, "agents", "noise", ofGroup<&G::noise>, "Private noise",
     "How far luck of its own typically moves an agent's holdings in one unit of time.",
     D::Quantity, V::None, ifChanged},
    {Key::MaxBuy, "agents", "max_buy", ofGroup<&G::maxBuy>, "Buying limit",
     "The fastest that an agent can buy at the time t. Left empty, there is no limit.", D::Flow, V::Time, ifChanged, 2},
    {Key::MaxSell, "agents", "max_sell", ofGroup<&G::maxSell>, "Selling limit",
     "The fastest that an agent can sell at the time t. Left empty, there is no limit.", D::Flow, V::Time, ifChanged, 2},
    {Key::Efficiency, "agents", "efficiency", ofGroup<&G::efficiency>, "Efficiency",
     "The share of the goods that survives the way into storage, and again the way out.", D::None, V::None, ifChanged, 2},
    {Key::Usage, "agents", "usage", ofGroup<&G::usage>, "Usage",
     "How fast an agent uses its holdings up at the time t. Below zero, it produces.", D::Flow, V::Time, ifChanged, 2},

    {Key::Decay, "agents", "decay", ofGroup<&G::decay>,
     "Decay", "The share of the holdings that spoils or leaks in a unit of time. Below zero, they grow.", D::PerTime, V::None, ifChanged, 3},
    {Key::Refill, "agents", "refill", [](S& s, Address a) -> Slot { return &s.group(a.group).refill; },
     "Refill", "The group must end with as much as it began with, so it cannot profit by ending empty.", D::None, V::None, ifChanged, 3},
    {Key::BuyTax, "agents", "buy_tax", ofGroup<&G::buyTax>,
     "Tax on buying", "What an agent pays the treasury on each unit that it buys. Below zero, a subsidy.", D::Price, V::Time, ifChanged, 3},
    {Key::SellTax, "agents", "sell_tax", ofGroup<&G::sellTax>,
     "Tax on selling", "What an agent pays the treasury on each unit that it sells. Below zero, a subsidy.", D::Price, V::Time, ifChanged, 3},
    {Key::GroupFixedCost, "agents", "fixed_cost", ofGroup<&G::fixedCost>,
     "Fixed cost", "What the whole group pays once, at the start. It changes no price.", D::Money, V::None, ifChanged, 3},

    {Key::Cost, "producers", "cost", ofParty<producer, &P::curve>,
     "Cost", "What one more unit costs to make, when it already makes q. It must never fall as q rises.",
     D::Price, V::QuantityAndTime, Written::Always, 3},
    {Key::Capacity, "producers", "capacity", ofParty<producer, &P::limit>,
     "Capacity", "The most that it can sell at the time t. Left empty there is no limit, and the cost must rise.", D::Flow, V::Time, ifChanged, 3},
    {Key::Emissions, "producers", "emissions", ofParty<producer, &P::emissions>,
     "Emissions", "How much it emits for each unit that it sells.", D::None, V::None, ifChanged, 3},
    {Key::ProducerTax, "producers", "tax", ofParty<producer, &P::tax>,
     "Tax", "What it pays the treasury on each unit that it sells. Below zero, a subsidy.", D::Price, V::Time, ifChanged, 3},
    {Key::FixedCost, "producers", "fixed_cost", ofParty<producer, &P::fixedCost>,
     "Fixed cost", "What it pays once, at the start. It changes no price.", D::Money, V::None, ifChanged, 3},

    {Key::Worth, "consumers", "worth", ofParty<consumer, &P::curve>,
     "Worth", "What one more unit is worth to it, when it already takes q. Left empty, it takes its whole load at any price.",
     D::Price, V::QuantityAndTime, ifChanged, 3},
    {Key::Load, "consumers", "load", ofParty<consumer, &P::limit>,
     "Load", "The most that it takes at the time t. Left empty, only the price limits it.", D::Flow, V::Time, ifChanged, 3},
    {Key::ConsumerTax, "consumers", "tax", ofParty<consumer, &P::tax>,
     "Tax", "What it pays the treasury on each unit that it buys. Below zero, a subsidy.", D::Price, V::Time, ifChanged, 3},

    {Key::Drive, "supply", "drive", formulaAt<&S::supply, &SupplySpec::drive>, "Drive",
     "How much the supply is pushed up in a unit of time.", D::Flow, V::Time},
    {Key::Reversion, "supply", "reversion", formulaAt<&S::supply, &SupplySpec::reversion>, "Reversion",
     "How quickly a driven supply falls back toward zero, and how quickly surprises fade.", D::PerTime},
    {Key::Start, "supply", "start", formulaAt<&S::supply, &SupplySpec::start>, "Start",
     "The supply at the beginning.", D::Flow},
    {Key::Volatility, "supply", "volatility", formulaAt<&S::supply, &SupplySpec::volatility>, "Volatility",
     "How far surprises typically move the supply in one unit of time.", D::Flow, V::None, ifChanged},
    {Key::Seed, "supply", "seed", valueAt<&S::supply, &SupplySpec::seed>, "Path",
     "Which of the possible supplies comes.", D::None, V::None, ifChanged},
    {Key::SupplyFormula, "supply", "formula", formulaAt<&S::supply, &SupplySpec::formula>, "Supply",
     "What is offered for each agent at the time t, whatever the price. Below zero, agents must deliver.",
     D::Flow, V::Time},
    {Key::Times, "supply", "times", valueAt<&S::supply, &SupplySpec::times>, "Times of the supply",
     "When the supply was sampled.", D::Time},
    {Key::Values, "supply", "values", valueAt<&S::supply, &SupplySpec::values>, "Supply",
     "What is offered for each agent, as it was drawn or imported.", D::Flow},
    {Key::Scale, "supply", "scale", formulaAt<&S::supply, &SupplySpec::scale>, "Scale",
     "Multiplies the supply.", D::None, V::None, ifChanged},
    {Key::Shock, "supply", "shock", formulaAt<&S::supply, &SupplySpec::shock>, "Shock",
     "Is added to the supply. Everyone sees it coming.", D::Flow, V::Time, ifChanged},
    {Key::Response, "supply", "response", formulaAt<&S::response>, "Responding supply",
     "What producers add at this price, less what consumers take. It must never fall as the price rises.",
     D::Flow, V::PriceAndTime, ifChanged, 2},

    {Key::Path, "supply", "path", proseAt<&S::supply, &SupplySpec::path>, "History",
     "Which outcomes of the news are on show, such as good/poor. Left empty, the likeliest are.", D::None, V::None, ifChanged, 2},
    {Key::NewsTime, "news", "time", [](S& s, Address a) -> Slot { return FormulaSlot{&s.newsAt(a.group).time}; }, "Time",
     "When everyone learns the outcome.", D::Time, V::None, Written::Always, 2},
    {Key::NewsName, "news", "name", [](S& s, Address a) -> Slot { return ProseSlot{&s.newsAt(a.group).name}; },
     "Name", "With a name, its shock is not added to the supply. Producers' and consumers' formulas call it instead, as in harvest(t).",
     D::None, V::None, ifChanged, 3},
    {Key::Chance, "news", "chance", ofOutcome<&OutcomeSpec::chance>, "Chance",
     "How likely the outcome is. The chances of one news add up to 1.", D::None, V::None, Written::Always, 2},
    {Key::OutcomeShock, "news", "shock", ofOutcome<&OutcomeSpec::shock>, "Shock",
     "What the outcome adds to the supply, or what the news's name stands for, from the time of the news on.", D::Flow, V::Time, Written::Always, 2},
    {Key::PostedFormula, "posted_price", "formula", formulaAt<&S::postedPrice, &PostedPrice::formula>, "Posted price",
     "A price that you set. Agents answer it, whether or not the market clears.", D::Price, V::Time},
    {Key::PostedTimes, "posted_price", "times", valueAt<&S::postedPrice, &PostedPrice::times>,
     "Times of the posted price", "When the posted price was sampled.", D::Time},
    {Key::PostedValues, "posted_price", "values", valueAt<&S::postedPrice, &PostedPrice::values>, "Posted price",
     "The posted price, as it was drawn.", D::Price},

    {Key::ObservedTimes, "observed_price", "times", valueAt<&S::observedPrice, &ObservedPrice::times>,
     "Times of the observed price", "When the price was observed.", D::Time, V::None, Written::Always, 2},
    {Key::ObservedValues, "observed_price", "values", valueAt<&S::observedPrice, &ObservedPrice::values>, "Observed price",
     "Prices to hold the model against. They change nothing in the market.", D::Price, V::None, Written::Always, 2},
    {Key::AgentCount, "finite_agents", "count", [](S& s, Address) -> Slot {
         return CountSlot{&s.finiteAgents.count, {FiniteAgents::fewest, FiniteAgents::most},
                          "It must be a whole number from 2 to 100,000."};
     }, "Number of agents", "How many single agents are drawn from the crowd."},
    {Key::AgentSeed, "finite_agents", "seed", valueAt<&S::finiteAgents, &FiniteAgents::seed>, "Random sample",
     "Which agents are drawn."},

    {Key::Method, "solver", "method", [](S& s, Address) -> Slot { return ChoiceSlot(s.solver.method, methodNames); }, "Method",
     "How the market is solved. The semi-Lagrangian scheme solves any market; the others can check it."},
    {Key::Update, "solver", "update", [](S& s, Address) -> Slot { return ChoiceSlot(s.solver.update, updateNames); },
     "Price update", "How the next price to try is chosen. The simple update mends each moment by itself; the "
     "accelerated one learns from its earlier tries."},
    {Key::SpaceSteps, "solver", "space_steps", [](S& s, Address) { return gridSteps(s.solver.spaceSteps); }, "Space steps",
     "Into how many pieces the holdings are cut. More are slower and more accurate."},
    {Key::TimeSteps, "solver", "time_steps", [](S& s, Address) { return gridSteps(s.solver.timeSteps); }, "Time steps",
     "Into how many pieces the horizon is cut. More are slower and more accurate."},
    {Key::Tolerance, "solver", "tolerance", valueAt<&S::solver, &SolverSettings::tolerance>, "Tolerance",
     "How small the gap between demand and supply must be for the market to count as cleared.", D::Flow},
    {Key::MaxIterations, "solver", "max_iterations", [](S& s, Address) -> Slot {
         return CountSlot{&s.solver.maxIterations, {1, limits::gridNodes},
                          "It must be a positive whole number. The limit is 100,000 iterations."};
     }, "Iteration limit", "How many prices are tried before the search gives up."},
    {Key::InitialPrice, "solver", "initial_price", formulaAt<&S::solver, &SolverSettings::initialPrice>, "First guess",
     "The price that the search tries first.", D::Price, V::Time, ifChanged},
    {Key::Pace, "solver", "pace", formulaAt<&S::solver, &SolverSettings::pace>, "Pace",
     "The share of each correction that the price takes, above 0 and usually at most 1. The smaller, the more steps "
     "there are to watch.", D::None, V::None, ifChanged, 2},

    {Key::Timing, "solver", "timing", [](S& s, Address) -> Slot { return ChoiceSlot(s.solver.timing, timingNames); }, "Timing",
     "Whether each time step takes the supply at its start, as the paper does, or is centred, which is far more "
     "accurate.", D::None, V::None, ifChanged, 2},
    {Key::Accuracy, "solver", "accuracy", formulaAt<&S::solver, &SolverSettings::accuracy>, "Accuracy",
     "The solver refines its grid until the price's mean error is below this. With 0 it keeps to the grid given.",
     D::Share, V::None, ifChanged, 2},

    {Key::Measure, "measures", "", [](S& s, Address a) -> Slot { return FormulaSlot{&s.measureAt(a.group).formula}; }, "Measure",
     "A number that is read off the answer, such as price(19) or gain(total).", D::None, V::None, Written::Always, 3},

    {Key::Question, "lesson", "question", proseAt<&S::lesson, &Lesson::question>, "Question",
     "What the lesson is about.", D::None, V::None, ifChanged},
    {Key::Predict, "lesson", "predict", proseAt<&S::lesson, &Lesson::predict>, "Predict",
     "What the class should guess first.", D::None, V::None, ifChanged},
    {Key::Try, "lesson", "try", proseAt<&S::lesson, &Lesson::tryThis>, "Try",
     "Shows the answer, and what to change next.", D::None, V::None, ifChanged},
    {Key::Explanation, "lesson", "explanation", proseAt<&S::lesson, &Lesson::explanation>, "Explain",
     "Why it is so. Hidden until it is asked for.", D::None, V::None, ifChanged},
    {Key::Views, "lesson", "views", [](S& s, Address) -> Slot { return ViewsSlot{&s.lesson.views, true}; }, "Views",
     "What the four panes show.", D::None, V::None, ifChanged},
    {Key::Cover, "lesson", "cover", [](S& s, Address) -> Slot { return ViewsSlot{&s.lesson.cover, false}; }, "Cover until Try",
     "The views that would give the answer away.", D::None, V::None, ifChanged, 2},
    {Key::Suppose, "lesson", "suppose", proseAt<&S::lesson, &Lesson::suppose>, "Suppose",
     "A change whose effect the class predicts, such as c=2.", D::None, V::None, ifChanged, 2},
    {Key::Steps, "lesson", "steps", valueAt<&S::lesson, &Lesson::steps>, "Steps",
     "What a clicker does during Try, such as c=2, one step a line.", D::None, V::None, ifChanged, 2},
    {Key::Recap, "lesson", "recap", proseAt<&S::lesson, &Lesson::recap>, "Recap",
     "A step that Explain takes, after it has gone back to the market that Try began with.", D::None, V::None, ifChanged, 3},
    {Key::LessonTime, "lesson", "time", formulaAt<&S::lesson, &Lesson::time>, "Time cursor",
     "The time that the cross and the other plots of one moment show.", D::Time, V::None, ifChanged, 3},
    {Key::Chapter, "lesson", "chapter", proseAt<&S::lesson, &Lesson::chapter>, "Chapter",
     "The page of the manual that Explain links to, such as book-price.", D::None, V::None, ifChanged, 3},
    {Key::Listed, "lesson", "listed", valueAt<&S::lesson, &Lesson::listed>, "Listed",
     "Whether the gallery shows the lesson.", D::None, V::None, ifChanged, 3},
    {Key::Exercises, "lesson", "exercises", [](S& s, Address) -> Slot { return RecordsSlot(s.lesson.exercises, limits::exercises); }, "Exercises",
     "Questions whose answers are numbers. Type one to learn whether it is right.", D::None, V::None, ifChanged, 3},

    {Key::WindowViews, "window", "views", [](S& s, Address) -> Slot { return ViewsSlot{&s.window.views, true}; }, "Views",
     "What the four panes showed when the file was saved.", D::None, V::None, ifChanged, 3},
    {Key::WindowSubjects, "window", "subjects", valueAt<&S::window, &SavedWindow::subjects>, "Subjects",
     "The group or the measure that each pane shows.", D::None, V::None, ifChanged, 3},
    {Key::WindowSlider, "window", "slider", proseAt<&S::window, &SavedWindow::slider>, "Slider",
     "The slider that measures are drawn against.", D::None, V::None, ifChanged, 3},
    {Key::WindowBaselines, "window", "baselines", [](S& s, Address) -> Slot { return RecordsSlot(s.window.baselines, limits::baselines); }, "Baselines",
     "The markets that were pinned for comparison.", D::None, V::None, ifChanged, 3},
});
// clang-format on

constexpr bool tableFollowsTheEnum() {
    for (std::size_t i = 0; i < keyTable.size(); ++i)
        if (static_cast<std::size_t>(keyTable[i].key) != i)
            return false;
    return true;
}
static_assert(tableFollowsTheEnum());

} // namespace

std::span<const KeyInfo> allKeys() {
    return keyTable;
}

const KeyInfo& infoOf(Key key) {
    return keyTable.at(static_cast<std::size_t>(key));
}

Holder KeyInfo::holder() const {
    if (section == "agents")
        return Holder::Group;
    for (const Holder each :
         {Holder::NamedSeries, Holder::Producer, Holder::Consumer, Holder::News, Holder::Measure})
        if (section == tableOf(each))
            return each;
    return Holder::Market;
}

std::string_view tableOf(Holder holder) {
    constexpr auto tables = std::to_array<std::string_view>(
        {"", "series", "groups", "producers", "consumers", "news", "measures"});
    return tables.at(static_cast<std::size_t>(holder));
}

std::string pathOf(Key key, std::string_view owner) {
    const KeyInfo& info = infoOf(key);
    if (info.holder() != Holder::Market && !owner.empty())
        return std::string(tableOf(info.holder())) + '.' + std::string(owner) +
               (info.name.empty() ? "" : ".") + std::string(info.name);
    return std::string(info.section) + (info.section.empty() ? "" : ".") + std::string(info.name);
}

std::string withLabels(std::string text) {
    for (const KeyInfo& info : keyTable) {
        const std::string path = pathOf(info.key);
        for (std::size_t at = 0;
             !info.section.empty() && !info.name.empty() && (at = text.find(path, at)) != std::string::npos;)
            text.replace(at, path.size(), info.label);
    }
    return text;
}

} // namespace mfg
