#include "core/edits/time_rescaling.h"

#include "core/formula/text.h"
#include "core/formula/tokens.h"
#include "core/scenario/measure_words.h"
#include "core/scenario/parameter_use.h"

#include <cmath>

namespace mfg {
namespace {

bool isWord(TokenKind kind) {
    return kind == TokenKind::Number || kind == TokenKind::Name;
}

bool bindsLoosely(TokenKind kind) {
    return kind == TokenKind::Plus || kind == TokenKind::Minus || kind == TokenKind::Compare;
}

/// The formula with t/factor for t, and factor times its rate for that. Named news is rescaled itself, so it
/// is called at the new time.
std::string withSlowerVariables(const std::string& formula, const std::string& factor,
                                const std::string& rate, const std::vector<NewsSpec>& news) {
    const std::string slowerTime = "(t/" + factor + ')';
    const std::string fasterRate = '(' + factor + '*' + rate + ')';
    std::vector<bool> callsNews; // For each bracket that is open.
    std::string name;
    std::string text;
    bool changed = false;
    TokenKind last = TokenKind::Open;
    for (const Token& token : tokenize(formula)) {
        const bool afterValue = isWord(last) || last == TokenKind::Close;
        const bool loose = bindsLoosely(token.kind);
        const bool variable = token.kind == TokenKind::Name && (token.text == "t" || token.text == rate);
        text += afterValue && (isWord(token.kind) || loose) ? " " : "";
        text += !variable ? token.text : token.text == "t" ? slowerTime : fasterRate;
        if (token.kind == TokenKind::Open) {
            callsNews.push_back(last == TokenKind::Name &&
                                std::ranges::count(news, name, &NewsSpec::name) > 0);
            text += callsNews.back() ? factor + "*(" : "";
        } else if (token.kind == TokenKind::Close && !callsNews.empty()) {
            text += callsNews.back() ? ")" : "";
            callsNews.pop_back();
        }
        name = token.text;
        text += (afterValue && loose) || token.kind == TokenKind::Comma ? " " : "";
        changed = changed || variable;
        last = token.kind;
    }
    return changed ? text : formula;
}

/// The power of the factor by which a key's value changes.
double powerOfTimeIn(Key key) {
    switch (key) {
    case Key::Noise: return -0.5;
    case Key::Volatility: return -1.5;
    case Key::Drive: return -2;
    default: break;
    }
    switch (infoOf(key).dimension) {
    case Dimension::Time: return 1;
    case Dimension::PerTime:
    case Dimension::Flow:
    case Dimension::MoneyPerTime: return -1;
    default: return 0;
    }
}

NumberList multiplied(const NumberList& list, double factor) {
    std::vector<double> numbers = list.get();
    for (double& number : numbers)
        number *= factor;
    return NumberList(std::move(numbers));
}

} // namespace

void rescaleTime(Scenario& scenario, double old, double horizon) {
    if (horizon == old)
        return;
    const Scenario before = scenario;
    const double factor = roundToDigits(horizon / old, 14);
    for (const Address address : before.addresses()) {
        std::string* formula = scenario.formula(address);
        if (!formula || trimmed(*formula).empty() || *formula == "0" || !before.uses(address.key) ||
            address.key == Key::Measure)
            continue;
        const bool isCalled =
            address.key == Key::OutcomeShock && !scenario.newsAt(address.group).name.empty();
        const double power = isCalled ? 0 : powerOfTimeIn(address.key);
        const double change = roundToDigits(std::pow(factor, std::abs(power)), 14);
        if (const std::optional<double> number = parseNumber(*formula)) {
            *formula = roughly(*number * std::pow(factor, power), 12);
            continue;
        }
        *formula = withSlowerVariables(
            *formula, formatNumber(factor),
            infoOf(address.key).variables == Variables::QuantityAndTime ? "q" : "a", scenario.news);
        if (power != 0)
            *formula = '(' + *formula + (power > 0 ? ")*" : ")/") + formatNumber(change);
    }
    scenario.horizon = formatNumber(horizon);
    rewriteMeasures(scenario, MeasureArgument::Time, [&](std::string_view time) {
        return '(' + std::string(time) + ")*" + formatNumber(factor);
    });
    for (NumberList* times :
         {&scenario.supply.times, &scenario.postedPrice.times, &scenario.observedPrice.times})
        *times = multiplied(*times, factor);
    scenario.supply.values = multiplied(scenario.supply.values, 1 / factor);
    dropOrphans(before, scenario);
}

} // namespace mfg
