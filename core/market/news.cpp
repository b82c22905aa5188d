#include "core/market/news.h"

#include "core/market/quadrature.h"
#include "core/scenario/limits.h"

#include <algorithm>

namespace mfg {
namespace {

Fork checkFork(const Scenario& scenario, int index, double horizon) {
    const Formula time({Key::NewsTime, index}, scenario);
    if (time.constant() < 0 || time.constant() >= horizon)
        throw time.error("It is outside the horizon: news must come from t = 0 on, and before t = " +
                         roughly(horizon) + '.');

    Fork fork{index, time.constant(), {}, scenario.news[static_cast<std::size_t>(index)].name.empty()};
    const auto count = static_cast<int>(scenario.news[static_cast<std::size_t>(index)].outcomes.size());
    double total = 0;
    std::string sum;
    for (int outcome = 0; outcome < count; ++outcome) {
        const Formula chance({Key::Chance, index, outcome}, scenario);
        const Formula shock({Key::OutcomeShock, index, outcome}, scenario);
        if (chance.constant() < -1e-12 || chance.constant() > 1 + 1e-12)
            throw chance.error("A chance must lie between 0 and 1.");
        total += chance.constant();
        sum += (sum.empty() ? "" : " + ") + roughly(chance.constant(), 7);
        if (chance.constant() > 1e-12) // Rounding may leave 1 - p - q a hair beside zero.
            fork.outcomes.push_back({outcome, chance.constant(), shock});
    }
    if (std::abs(total - 1) > 1e-6)
        throw Formula({Key::Chance, index, std::max(count - 1, 0)}, scenario)
            .error("The chances of one news must add up to 1, but " + excerpt(sum) + " is " +
                   roughly(total, 7) + '.');
    for (Fork::Outcome& outcome : fork.outcomes)
        outcome.chance /= total;
    return fork;
}

/// `forks` are in the scenario's order, which is that of a history's name.
std::vector<NewsPath> pathsThrough(const std::vector<Fork>& forks, const Scenario& scenario) {
    std::vector<NewsPath> paths(1);
    for (const Fork& fork : forks) {
        std::vector<NewsPath> longer;
        for (const NewsPath& start : paths) {
            for (int n = 0; const Fork::Outcome& outcome : fork.outcomes) {
                NewsPath& path = longer.emplace_back(start);
                path.name += (start.outcomes.empty() ? "" : "/") +
                             scenario.news[static_cast<std::size_t>(fork.index)]
                                 .outcomes[static_cast<std::size_t>(outcome.index)]
                                 .name;
                path.chance *= outcome.chance;
                path.outcomes.push_back(n++);
            }
        }
        paths = std::move(longer);
    }
    return paths;
}

bool namesAHistory(std::string_view path, const Scenario& scenario) {
    for (const NewsSpec& news : scenario.news) {
        const std::size_t end = &news == &scenario.news.back() ? path.size() : path.find('/');
        if (end == std::string_view::npos ||
            std::ranges::count(news.outcomes, path.substr(0, end), &OutcomeSpec::name) == 0)
            return false;
        path.remove_prefix(std::min(end + 1, path.size()));
    }
    return !scenario.news.empty();
}

void chooseShownPath(News& news, const Scenario& scenario) {
    const std::string& wanted = scenario.supply.path;
    auto found = std::ranges::find(news.paths, wanted, &NewsPath::name);
    if (found == news.paths.end()) {
        found = std::ranges::max_element(news.paths, {}, &NewsPath::chance);
        news.shownHasNoChance = !wanted.empty();
    }
    if (news.shownHasNoChance && !namesAHistory(wanted, scenario))
        throw InputError(Key::Path, inQuotes(wanted),
                         news ? "There is no such history. Name one outcome of each news, as in " +
                                    inQuotes(excerpt(found->name)) + '.'
                              : "This market has no news, so it has no histories to choose from.");
    news.shown = static_cast<int>(found - news.paths.begin());
}

} // namespace

Series Fork::shockOver(const Outcome& outcome, const std::vector<Interval>& spans, bool atStart) const {
    Evaluator shock(outcome.shock);
    Series added = Series::Zero(std::ssize(spans));
    for (Eigen::Index n = 0; const Interval span : spans) {
        const Interval known{std::max(span.min, time), span.max};
        if (addsToSupply && known.width() > 1e-6 * span.width()) {
            const double first = shock(known.min);
            added[n] = atStart ? first
                               : meanOverSpan(shock, known, tolerance::quadrature * std::abs(first) + 1e-14,
                                              halvingsOfAStep) *
                                     known.width() / span.width();
        }
        ++n;
    }
    return added;
}

News checkNews(const Scenario& scenario, double horizon) {
    if (scenario.historyCount() > limits::histories)
        throw InputError("news: " + std::to_string(scenario.news.size()) + " news with these outcomes make " +
                         roughly(scenario.historyCount(), 7) +
                         " histories; the limit is 256. Use fewer news or outcomes.");
    News news;
    for (int index = 0; index < std::ssize(scenario.news); ++index)
        news.forks.push_back(checkFork(scenario, index, horizon));
    news.paths = pathsThrough(news.forks, scenario);
    std::ranges::stable_sort(news.forks, {}, &Fork::time);
    for (NewsPath& path : news.paths) {
        const std::vector<int> asWritten = path.outcomes;
        std::ranges::transform(news.forks, path.outcomes.begin(), [&](const Fork& fork) {
            return asWritten[static_cast<std::size_t>(fork.index)];
        });
    }
    chooseShownPath(news, scenario);
    return news;
}

Scenario withHistoryNamed(Scenario scenario) {
    if (scenario.news.empty() || !scenario.supply.path.empty())
        return scenario;
    try {
        const News news = checkNews(scenario, std::numeric_limits<double>::max());
        scenario.supply.path = news.path(news.shown).name;
    } catch (const InputError&) { // Whoever solves it reports that.
    }
    return scenario;
}

Scenario withForesight(Scenario scenario, const News& news, int path) {
    for (std::size_t fork = 0; fork < news.forks.size(); ++fork) {
        OutcomeSpec certain = scenario.outcomeAt(news.forks[fork].index, news.outcomeOn(path, fork).index);
        certain.chance = "1";
        scenario.newsAt(news.forks[fork].index).outcomes = {certain};
    }
    scenario.supply.path.clear();
    return scenario;
}

} // namespace mfg
