#include "core/edits/response_terms.h"

#include "core/scenario/formula.h"

namespace mfg {
namespace {

std::vector<std::string_view> summandsOf(std::string_view formula) {
    // A sum inside |…| or beside a comparison cannot be taken apart.
    std::vector<std::string_view> parts;
    std::size_t start = 0;
    for (std::size_t at = 0, depth = 0; at < formula.size(); ++at) {
        const char c = formula[at];
        depth += c == '(' ? 1 : 0;
        depth -= c == ')' && depth > 0 ? 1 : 0;
        if (depth == 0 && (std::string_view("|<>=").find(c) != std::string_view::npos ||
                           formula.substr(at).starts_with("≤") || formula.substr(at).starts_with("≥")))
            return {formula};
        const std::string_view before = trimmed(formula.substr(start, at - start));
        const bool isSign = before.empty() ||
                            std::string_view("*/^-").find(before.back()) != std::string_view::npos ||
                            (at >= 2 && (formula[at - 1] == 'e' || formula[at - 1] == 'E') &&
                             formula[at - 2] >= '.' && formula[at - 2] <= '9');
        if (c == '+' && depth == 0 && !isSign) {
            parts.push_back(before);
            start = at + 1;
        }
    }
    parts.push_back(trimmed(formula.substr(start)));
    return parts;
}

std::optional<Station> stationIn(std::string_view term) {
    constexpr std::string_view middle = "*step(price-";
    std::string text(term);
    std::erase(text, ' ');
    const std::size_t at = text.find(middle);
    if (at == std::string::npos || !text.ends_with(')'))
        return std::nullopt;
    Station station{text.substr(at + middle.size(), text.size() - at - middle.size() - 1),
                    text.substr(0, at)};
    if (station.cost.starts_with("(-") && station.cost.ends_with(')'))
        station.cost = station.cost.substr(1, station.cost.size() - 2);
    const auto isPlain = [](const std::string& part) {
        return parseNumber(part) || (part != "price" && !faultOfParameterName(part));
    };
    return isPlain(station.cost) && isPlain(station.capacity) ? std::optional(station) : std::nullopt;
}

} // namespace

ResponseTerms::ResponseTerms(std::string_view formula) {
    for (const std::string_view term : summandsOf(formula)) {
        if (const std::optional<Station> station = stationIn(term))
            stations.push_back(*station);
        else if (!term.empty() && term != "0")
            others.emplace_back(term);
    }
}

std::string ResponseTerms::formula() const {
    std::string text;
    const auto add = [&](const std::string& term) { text += (text.empty() ? "" : " + ") + term; };
    for (const Station& station : stations)
        add(station.capacity + "*step(price - " +
            (station.cost.starts_with('-') ? '(' + station.cost + ')' : station.cost) + ')');
    const bool alone = stations.empty() && others.size() == 1;
    for (const std::string& term : others)
        add(alone || summandsOf(term + " + 1").size() == 2 ? term : '(' + term + ')');
    return text.empty() ? "0" : text;
}

void assignNumber(Scenario& scenario, std::string& formula, double value) {
    if (const Parameter* parameter = resolveParameter(trimmed(formula), scenario.parameters))
        scenario.findParameter(parameter->name)->assign(value);
    else
        formula = formatNumber(value);
}

std::optional<double> plainNumberIn(const Scenario& scenario, const std::string& formula) {
    const Parameter* parameter = resolveParameter(formula, scenario.parameters);
    return parameter ? parameter->value.value() : parseNumber(formula);
}

} // namespace mfg
