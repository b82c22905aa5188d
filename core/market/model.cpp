#include "core/market/model.h"

#include "core/market/cancellation.h"
#include "core/market/scales.h"
#include "core/market/settings_check.h"
#include "core/market/storage.h"
#include "core/scenario/limits.h"

namespace mfg {
namespace {

double sizeOfChance(Address address, const Scenario& scenario) {
    const Formula formula(address, scenario);
    if (formula.constant() < 0)
        throw formula.error("It cannot be negative.");
    return formula.constant();
}

double accuracyOf(const Scenario& scenario) {
    const SolverSettings& solver = scenario.solver;
    if (trimmed(solver.accuracy).empty())
        return solver.hasUsualGrid() && !solver.usesPaperUpdate() ? SolverSettings::usualAccuracy : 0;
    const Formula accuracy(Key::Accuracy, scenario);
    if (accuracy.constant() < 0 || accuracy.constant() >= 1)
        throw accuracy.error("It must be at least 0 and below 1. It is a share of the price: 0.001 is 0.1%.");
    return accuracy.constant();
}

/// Only the scheme's own passes have a timing. A random supply's news arrives at the start of each step.
bool isCentred(const SolverSettings& solver, bool posted, bool random) {
    const bool wanted =
        solver.timing == Timing::Automatic ? !solver.usesPaperUpdate() : solver.timing == Timing::Centred;
    return wanted && !random && (posted || solver.method == Method::SemiLagrangian);
}

std::optional<double> paceOf(const Scenario& scenario) {
    if (trimmed(scenario.solver.pace).empty())
        return std::nullopt;
    const Formula pace(Key::Pace, scenario);
    if (pace.constant() <= 0 || pace.constant() > (scenario.solver.usesPaperUpdate() ? 3 : 1))
        throw pace.error("It must be above 0 and at most 1, or at most 3 with the paper's update.");
    return pace.constant();
}

double sizeOf(const Scenario& scenario, int group) {
    const Formula size({Key::Size, group}, scenario);
    if (size.constant() < 0 || size.constant() > 1e15)
        throw size.error("It must lie between 0 and 1e15.");
    return size.constant();
}

class ModelBuilder {
public:
    ModelBuilder(const Scenario& scenario, const std::stop_token& stop) : scenario_(scenario), stop_(stop) {
        model_.scenario = scenario;
    }

    Model build() && {
        checkSettings(scenario_);
        const Grid grid = buildGrid(scenario_);
        model_.timeline = Timeline{grid};
        model_.news = checkNews(scenario_, grid.horizon);
        checkBranching(grid, StepTree::sizeFor(grid, model_.news, grid.timeSteps, {}));
        model_.rows = std::make_shared<const StepTree>(model_.timeline, model_.news);
        model_.accuracy = accuracyOf(scenario_);
        model_.pace = paceOf(scenario_);
        model_.outside = OutsideSupply(scenario_, model_.news);
        addPostedPrice();
        addSupply();
        model_.volume = maxNorm(model_.supply.atStarts);
        setScalesOfParties(model_, crowdVolume());
        addEvents();
        addGroups();
        setScales(model_, *model_.rowsCutAtEvents, probedSupply_);
        return std::move(model_);
    }

private:
    void follow(const Formula& formula, bool movesPriceAtOnce, std::initializer_list<double> arguments = {}) {
        for (const auto& signal : formula.signalsInTime(arguments))
            model_.events.follow(signal, movesPriceAtOnce, model_.timeline, stop_);
    }

    void addPostedPrice() {
        const Timeline& timeline = model_.timeline;
        Series posted(timeline.timeSteps);
        if (scenario_.uses(Key::PostedFormula)) {
            Evaluator price(Formula(Key::PostedFormula, scenario_));
            posted = timeline.times(timeline.timeSteps).unaryExpr([&](double t) { return price(t); });
            follow(price.formula(), true);
        } else if (scenario_.uses(Key::PostedValues)) {
            const Polyline samples{scenario_.postedPrice.times.get(), scenario_.postedPrice.values.get()};
            samples.check(Key::PostedTimes, Key::PostedValues);
            for (int k = 0; k < timeline.timeSteps; ++k)
                posted[k] = samples.atRow(timeline, k);
            model_.events.follow(samples.signal(), true, timeline, stop_);
        } else {
            return;
        }
        model_.postedPrice = model_.outside.withinBand(posted);
        model_.postedBeyondBand = (*model_.postedPrice != posted).any();
    }

    void addSupply() {
        SupplyCurve curve(scenario_, model_.timeline, model_.events, stop_);
        const double volatility = sizeOfChance(Key::Volatility, scenario_);
        model_.centred = isCentred(scenario_.solver, model_.postedPrice.has_value(), volatility > 0);
        RowSupply& supply = model_.supply;
        supply = curve.onRows(
            model_.timeline,
            model_.centred || (model_.accuracy > 0 && volatility == 0 && model_.isSearched()), stop_);
        if (volatility > 0) {
            const SupplyRisk& risk = model_.risk.emplace(
                model_.timeline, Formula(Key::Reversion, scenario_).constant(), supply.scale * volatility);
            supply.surprises =
                risk.deviationAfter(risk.drawShocks({CounterRng::Use::Supply, scenario_.supply.seed}, stop_));
            if (!(supply.surprises.abs() <= limits::magnitude).all())
                throw Formula(Key::Volatility, scenario_)
                    .error("The shocks grow without bound. Use a larger reversion.");
        }
        supply.atStarts = model_.rows->spread(supply.expected + supply.surprises) +
                          model_.shocksOn(*model_.rows, true, stop_);
        supply.total = model_.alongShownPath(supply.atStarts);
        model_.supplyCurve = std::make_shared<const SupplyCurve>(std::move(curve));
    }

    /// Follows every other formula in time, and then looks at the supply in each step that the events make.
    void addEvents() {
        for (const Fork& fork : model_.news.forks)
            for (const Fork::Outcome& outcome : fork.outcomes)
                if (fork.addsToSupply)
                    follow(outcome.shock, true);
        if (model_.outside.response)
            follow(*model_.outside.response, true, {1, 30, 1000});
        for (const Party& party : model_.outside.parties) {
            for (const Party::Terms& terms : party.allTerms()) {
                const double volume = model_.outside.volume;
                for (const std::optional<Formula>& formula :
                     {terms.marginal, terms.limit, std::optional(terms.tax)})
                    if (formula)
                        follow(*formula, true, {0.03 * volume, 0.3 * volume, volume});
            }
        }
        for (int index = 0; index < scenario_.groupCount(); ++index) {
            if (sizeOf(scenario_, index) == 0)
                continue;
            for (const Formula& formula : Frictions(scenario_, index).formulas())
                follow(formula, true);
            const Interval domain = buildGrid(scenario_, index).domain;
            const auto across = [&](double share) { return std::lerp(domain.min, domain.max, share); };
            follow(Formula({Key::Potential, index}, scenario_), false,
                   {across(0.03), across(0.27), across(0.48), across(0.71), across(0.97)});
        }
        model_.rowsCutAtEvents = std::make_shared<const StepTree>(
            model_.timeline, News{}, model_.timeline.timeSteps, model_.events.cuts);
        SupplyCurve curve = *model_.supplyCurve;
        probedSupply_ = Series::NullaryExpr(model_.rowsCutAtEvents->size(), [&](Eigen::Index k) {
            return curve(model_.rowsCutAtEvents->spanOf(static_cast<int>(k)).centre());
        });
    }

    /// The flow that would fill every group's domain once.
    double crowdVolume() const {
        double capacity = 0;
        for (int index = 0; index < scenario_.groupCount(); ++index)
            capacity += sizeOf(scenario_, index) * buildGrid(scenario_, index).domain.width() /
                        model_.timeline.horizon;
        if (capacity < 1e-30 && (capacity > 0 || !scenario_.hasParties()))
            throw Formula(Key::Size, scenario_).error("At least one group must have a size above 0.");
        return capacity;
    }

    void addGroups() {
        const double capacity = crowdVolume();
        model_.volume = std::max(model_.volume, maxNorm(probedSupply_));
        model_.outside.volume = std::max(model_.outside.volume, model_.volume + capacity);
        for (int index = 0; index < scenario_.groupCount(); ++index)
            model_.groupModels.push_back(buildGroup(index, capacity));
    }

    GroupModel buildGroup(int index, double capacity) const {
        const Grid grid = buildGrid(scenario_, index);
        const Frictions frictions(scenario_, index);
        std::vector<TradeConstraints> atRows = frictions.onSpans(StepTree(model_.timeline).spans(), false);
        std::vector<Interval> middles = model_.rowsCutAtEvents->spans();
        for (Interval& span : middles)
            span.min = span.centre();
        std::vector<TradeConstraints> seen = frictions.onSpans(middles, false);
        seen.insert(seen.end(), atRows.begin(), atRows.end());
        Interval reach{0, 0};
        double usage = 0;
        double tax = 0;
        for (const TradeConstraints& each : seen) {
            tax = std::max({tax, std::abs(each.buyTax), std::abs(each.sellTax)});
            reach = {std::min(reach.min, -each.maxSell), std::max(reach.max, each.maxBuy)};
            usage = std::max(usage, std::abs(each.usage));
        }
        usage += std::max({0.0, frictions.decay() * grid.domain.min, -frictions.decay() * grid.domain.max});
        const bool constrained = std::ranges::count(seen, TradeConstraints{}) < std::ssize(seen);

        // Groups are taken to share the supply as they do the storage.
        const double leisurely = grid.domain.width() / grid.horizon;
        const double share = capacity > 0 ? leisurely / capacity : 0;
        double typical = std::max({share * model_.volume, leisurely, usage});
        if (const double fastest = std::max(-reach.min, reach.max); fastest > 0)
            typical = std::min(typical, fastest);
        const RateScales rates{
            std::max(std::min(share * model_.volume, typical) / 10, typical / 1000), typical,
            std::max(4 * typical, (2 * widestPaddingInWindows + 1) * grid.domain.width() / grid.dt())};
        return {index,
                sizeOf(scenario_, index),
                grid,
                scenario_.boundaryOf(index),
                Formula({Key::Density, index}, scenario_),
                Formula({Key::Potential, index}, scenario_),
                Formula({Key::Terminal, index}, scenario_),
                Noise{sizeOfChance({Key::Noise, index}, scenario_)},
                frictions,
                std::move(atRows),
                reach,
                constrained,
                usage,
                rates,
                Impact(Formula({Key::Impact, index}, scenario_), rates,
                       constrained ? std::optional(reach) : std::nullopt),
                share,
                tax,
                scenario_.group(index).refill,
                Formula({Key::GroupFixedCost, index}, scenario_).constant()};
    }

    const Scenario& scenario_;
    const std::stop_token& stop_;
    Model model_;
    Series probedSupply_; ///< In the middles of the rows cut at the events, where scales are measured.
};

} // namespace

std::optional<std::string> Model::beyondThePaper() const {
    if (!outside.parties.empty())
        return "producers or consumers";
    if (groupCount() > 1 || groupModels.front().size != 1)
        return "groups";
    if (groupModels.front().refills)
        return "agents who must refill";
    if (groupModels.front().largestTax > 0 || groupModels.front().frictions.decay() != 0)
        return "taxes or decay";
    if (groupModels.front().constrained)
        return "limits, losses or usage";
    if (outside)
        return outside.response ? "a supply that answers the price" : "a price cap or floor";
    if (news)
        return "news";
    return timeline.discount != 0 ? std::optional("discounting") : std::nullopt;
}

std::vector<int> Model::refillingGroups() const {
    std::vector<int> indices;
    for (const GroupModel& group : groupModels)
        if (group.refills && group.size > 0)
            indices.push_back(group.index);
    return indices;
}

std::vector<Instant> Model::shownInstants() const {
    std::vector<Instant> instants;
    for (const int row : rows->rowsOf(news.shown))
        instants.push_back(rows->startOf(row));
    return instants;
}

std::string Model::historyAt(const Step& step) const {
    std::string names;
    for (std::size_t fork = 0; fork < static_cast<std::size_t>(step.known); ++fork)
        names += (fork == 0 ? " in the history " : "/") +
                 scenario.news[static_cast<std::size_t>(news.forks[fork].index)]
                     .outcomes[static_cast<std::size_t>(news.outcomeOn(step.path, fork).index)]
                     .name;
    return names;
}

Series Model::shocksOn(const StepTree& steps, bool atStart, const std::stop_token& stop) const {
    Series sum = Series::Zero(steps.size());
    for (std::size_t n = 0; n < news.forks.size(); ++n) {
        std::vector<Series> shocks;
        for (const Fork::Outcome& outcome : news.forks[n].outcomes) {
            throwIfStopped(stop);
            shocks.push_back(news.forks[n].shockOver(outcome, steps.spans(), atStart));
        }
        for (int k = 0; k < steps.size(); ++k)
            if (steps[k].known > static_cast<int>(n))
                sum[k] +=
                    shocks[static_cast<std::size_t>(news.path(steps[k].path).outcomes[n])][steps[k].depth];
    }
    return sum;
}

Model buildModel(const Scenario& scenario, const std::stop_token& stop) {
    return ModelBuilder(scenario, stop).build();
}

} // namespace mfg
