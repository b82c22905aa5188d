#include "core/edits/news_edits.h"

#include "core/edits/plain_numbers.h"
#include "core/edits/rounding.h"
#include "core/formula/tokens.h"
#include "core/scenario/limits.h"
#include "core/scenario/names.h"
#include "core/scenario/parameter_use.h"

#include <utility>

namespace mfg {
namespace {

void checkRoomFor(double histories, std::size_t news) {
    if (histories > limits::histories || news > limits::news)
        throw InputError("A market can have at most 256 histories and 32 news.");
}

/// Changes the names in the history on show, if one is chosen.
void editPath(Scenario& scenario, const std::function<void(std::vector<std::string>&)>& edit) {
    std::string& path = scenario.supply.path;
    std::vector<std::string> names;
    for (std::size_t start = 0, end = 0; start < path.size(); start = end + 1) {
        end = std::min(path.find('/', start), path.size());
        names.push_back(path.substr(start, end - start));
    }
    path.clear();
    if (names.empty() || names.size() != scenario.news.size())
        return;
    edit(names);
    for (const std::string& name : names)
        path += (path.empty() ? "" : "/") + name;
}

void appendNews(Scenario& scenario, NewsSpec news) {
    checkRoomFor(scenario.historyCount() * static_cast<double>(news.outcomes.size()),
                 scenario.news.size() + 1);
    editPath(scenario, [&](std::vector<std::string>& names) { names.push_back(news.outcomes.front().name); });
    scenario.news.push_back(std::move(news));
}

/// Rewrites each call of `name` in parties' formulas. `rewrite` gets what stands between its brackets.
void rewriteCalls(Scenario& scenario, const std::string& name,
                  const std::function<std::string(const std::string&)>& rewrite) {
    const auto isInAName = [](char c) { return (lowerCase(c) >= 'a' && lowerCase(c) <= 'z') || c == '_'; };
    for (const Address address : scenario.addresses()) {
        if (name.empty() || !infoOf(address.key).belongsToAParty())
            continue;
        std::string& text = *scenario.formula(address);
        for (std::size_t at = text.size(); at > 0 && (at = text.rfind(name, at - 1)) != std::string::npos;) {
            const std::size_t open = text.find_first_not_of(' ', at + name.size());
            if (open == std::string::npos || text[open] != '(' || (at > 0 && isInAName(text[at - 1])))
                continue;
            std::size_t close = open;
            for (int depth = 1; depth > 0 && ++close < text.size();)
                depth += text[close] == '(' ? 1 : text[close] == ')' ? -1 : 0;
            text.replace(at, close + 1 - at, rewrite(text.substr(open + 1, close - open - 1)));
        }
        if (text.ends_with(" + (0)"))
            text.resize(text.size() - 6);
    }
}

/// The curve that news moves in a market without a fixed supply: the last producer's cost, or else a
/// consumer's worth.
std::string* curveForNews(Scenario& scenario) {
    if (scenario.hasFixedSupply())
        return nullptr;
    if (!scenario.producers.empty())
        return &scenario.producers.back().curve;
    const auto found =
        std::ranges::find_if(scenario.consumers, [](const PartySpec& party) { return !party.curve.empty(); });
    return found == scenario.consumers.end() ? nullptr : &found->curve;
}

} // namespace

void addNews(Scenario& scenario, const Bearings& market) {
    std::vector<double> times{0, market.horizon};
    for (int index = 0; index < std::ssize(scenario.news); ++index)
        times.push_back(
            std::clamp(Formula({Key::NewsTime, index}, scenario).constant(), 0.0, market.horizon));
    std::ranges::sort(times);
    Interval gap{0, 0};
    for (std::size_t n = 1; n < times.size(); ++n)
        gap = times[n] - times[n - 1] >= gap.width() ? Interval{times[n - 1], times[n]} : gap;

    const double time = roundedFinerThan(gap.width() / 10, gap.centre());
    std::string* curve = curveForNews(scenario);
    const double size =
        curve ? market.usualTax()
              : roundToDigits(std::min(market.flow / 5, 0.6 * market.spareGoods / market.horizon) /
                                  scenario.historyCount(),
                              1);
    const std::string when = addParameter(
        scenario, {"when", time, 0, roundToDigits(0.98 * market.horizon, 6), "Time of the news"});
    const std::string chance = addParameter(scenario, {"odds", 0.6, 0, 1, "Chance of good news"});
    const std::string shock =
        addParameter(scenario, {"stake", size, 0, roundToDigits(3 * size, 6), "Size of the news"});
    NewsSpec news{when, {{"good", chance, shock}, {"poor", "1 - " + chance, '-' + shock}}};
    if (curve && !scenario.producers.empty())
        std::swap(news.outcomes[0].shock, news.outcomes[1].shock); // A lower cost is the good news.
    appendNews(scenario, news);
    if (!curve)
        return;
    std::string& name = scenario.news.back().name = "news";
    for (int number = 2; faultOfCalledName(scenario, name); ++number)
        name = "news" + std::to_string(number);
    *curve =
        (curve->find_first_of("<>=") == std::string::npos ? *curve : asFactor(*curve)) + " + " + name + "(t)";
}

void renameNews(Scenario& scenario, int news, const std::string& name) {
    const std::string old = std::exchange(scenario.newsAt(news).name, name);
    if (const std::optional<std::string> fault =
            name.empty() ? std::nullopt : faultOfCalledName(scenario, name)) {
        scenario.newsAt(news).name = old;
        throw InputError("Name = " + inQuotes(excerpt(name)) + ": " + *fault);
    }
    rewriteCalls(scenario, old,
                 [&](const std::string& time) { return name.empty() ? "(0)" : name + '(' + time + ')'; });
}

void removeNews(Scenario& scenario, int news) {
    const Scenario before = scenario;
    editPath(scenario, [&](std::vector<std::string>& names) { names.erase(names.begin() + news); });
    renameNews(scenario, news, "");
    scenario.news.erase(scenario.news.begin() + news);
    for (int later = news + 1; later <= std::ssize(before.news); ++later)
        moveComments(scenario, "news." + std::to_string(later),
                     later == news + 1 ? "removed news" : "news." + std::to_string(later - 1));
    dropOrphans(before, scenario);
}

void addOutcome(Scenario& scenario, int news) {
    std::vector<OutcomeSpec>& outcomes = scenario.newsAt(news).outcomes;
    const auto count = static_cast<double>(outcomes.size());
    checkRoomFor(scenario.historyCount() / count * (count + 1), scenario.news.size());
    std::string name = "other";
    for (int number = 2; std::ranges::count(outcomes, name, &OutcomeSpec::name) > 0; ++number)
        name = "other" + std::to_string(number);
    outcomes.push_back({name, "0", "0"});
}

void removeOutcome(Scenario& scenario, int news, int outcome) {
    const Scenario before = scenario;
    std::vector<OutcomeSpec>& outcomes = scenario.newsAt(news).outcomes;
    if (outcomes.size() == 1)
        throw InputError("News needs at least one outcome.");
    const OutcomeSpec gone = scenario.outcomeAt(news, outcome);
    outcomes.erase(outcomes.begin() + outcome);
    OutcomeSpec& heir = scenario.outcomeAt(news, std::max(outcome - 1, 0));
    const std::optional<double> own = parseNumber(heir.chance);
    const std::optional<double> added = parseNumber(gone.chance);
    if (outcomes.size() == 1)
        heir.chance = "1";
    else if (added != 0.0)
        heir.chance = own && added ? roughly(*own + *added, 12) : heir.chance + " + " + asFactor(gone.chance);
    editPath(scenario, [&](std::vector<std::string>& names) {
        if (std::string& name = names[static_cast<std::size_t>(news)]; name == gone.name)
            name = heir.name;
    });
    dropOrphans(before, scenario);
}

void renameOutcome(Scenario& scenario, int news, int outcome, const std::string& name) {
    const std::string old = std::exchange(scenario.outcomeAt(news, outcome).name, name);
    if (const std::optional<std::string> fault = faultOfOutcomeName(scenario.newsAt(news), name)) {
        scenario.outcomeAt(news, outcome).name = old;
        throw InputError("Name = " + inQuotes(excerpt(name)) + ": " + *fault);
    }
    const std::string table = "news." + std::to_string(news + 1) + '.';
    moveComments(scenario, table + old, table + name);
    editPath(scenario, [&](std::vector<std::string>& names) {
        if (std::string& shown = names[static_cast<std::size_t>(news)]; shown == old)
            shown = name;
    });
}

// All the surprises of a stretch come as one, in its middle.
void turnVolatilityIntoNews(Scenario& scenario) {
    const int count =
        std::clamp(static_cast<int>(std::log2(limits::histories / scenario.historyCount())), 1, 4);
    const double stretch = Formula(Key::Horizon, scenario).constant() / count;
    const SupplySpec supply = scenario.supply;
    const std::string size = (supply.scale == "1" ? "" : asFactor(supply.scale) + '*') +
                             asFactor(supply.volatility) + '*' + roughly(std::sqrt(stretch));
    for (int n = 0; n < count; ++n) {
        const std::string time = roughly((n + 0.5) * stretch, 6);
        std::string shock = size;
        shock += "*exp(-" + asFactor(supply.reversion) + "*(t - " + time + "))";
        appendNews(scenario, {time, {{"more", "0.5", shock}, {"less", "0.5", '-' + shock}}});
    }
    scenario.supply.volatility = "0";
    if (supply.form != SupplyForm::Drive)
        scenario.supply.reversion = SupplySpec{}.reversion;
    scenario.solver.method = Method::SemiLagrangian;
    scenario.solver.update = PriceUpdate::Accelerated;
}

} // namespace mfg
