#include "core/scenario/names.h"

#include "core/formula/text.h"
#include "core/scenario/formula.h"
#include "core/scenario/input_error.h"
#include "core/scenario/limits.h"

#include <algorithm>

namespace mfg {
namespace {

/// Groups count only if they have names.
std::vector<PartyId> namedPartiesIn(const Scenario& scenario) {
    std::vector<PartyId> all;
    for (int group = 0; scenario.hasNamedGroups() && group < scenario.groupCount(); ++group)
        all.push_back({PartyKind::Group, group});
    std::ranges::copy(scenario.parties(), std::back_inserter(all));
    return all;
}

std::string givenNameOf(const Scenario& scenario, PartyId party) {
    return party.kind == PartyKind::Group ? scenario.group(party.index).name : scenario.party(party).name;
}

std::optional<std::string> faultOfFileName(const std::string& name) {
    const auto allowed = [](char c) {
        return (lowerCase(c) >= 'a' && lowerCase(c) <= 'z') || (c >= '0' && c <= '9') || c == '_' ||
               c == '-' || c == ' ' || static_cast<unsigned char>(c) >= 0x80;
    };
    if (name.empty() || countCharacters(name) > 40 || trimmed(name) != name ||
        !std::ranges::all_of(name, allowed))
        return "A name has up to 40 letters, digits, hyphens, underscores and inner spaces, because files "
               "and columns are named after it.";
    return std::nullopt;
}

} // namespace

std::string tableOfParty(PartyId party) {
    return std::string(tableOf(
        party.kind == PartyKind::Group ? Holder::Group : infoOf(PartyKeys::of(party.kind).curve).holder()));
}

std::optional<std::string> faultOfPartyName(const Scenario& scenario, PartyId party) {
    const std::string name = givenNameOf(scenario, party);
    if (auto fault = faultOfFileName(name))
        return fault;
    const auto isAlike = [&](const std::string& other) {
        return std::ranges::equal(other, name, {}, lowerCase, lowerCase);
    };
    for (const PartyId other : namedPartiesIn(scenario))
        if (other != party && isAlike(scenario.nameOf(other)))
            return "There is already " + tableOfParty(other) + '.' + scenario.nameOf(other) +
                   ". Two parties' names must differ in more than their capitals; rename one.";
    if (scenario.hasCrowd() && !scenario.hasNamedGroups() && isAlike("agents"))
        return "Results call the crowd by that name; choose another.";
    return std::nullopt;
}

std::optional<std::string> faultOfOutcomeName(const NewsSpec& news, const std::string& name) {
    const auto forbidden = [](char c) {
        return c == '/' || c == '=' || c == ';' || static_cast<unsigned char>(c) < ' ';
    };
    if (name.empty() || countCharacters(name) > 40 || trimmed(name) != name ||
        std::ranges::any_of(name, forbidden))
        return "An outcome's name has from 1 to 40 characters, none of them / = or ; and no space at either "
               "end.";
    if (std::ranges::count(news.outcomes, name, &OutcomeSpec::name) > 1)
        return "The outcomes of one news must have different names.";
    return std::nullopt;
}

std::optional<std::string> faultOfCalledName(const Scenario& scenario, const std::string& name) {
    if (name == "q" || name == "price")
        return "Formulas already give that name a meaning; choose another.";
    if (resolveParameter(name, scenario.parameters))
        return "A parameter has that name too. Rename one of them.";
    if (std::ranges::count(calledNamesIn(scenario), name) > 1)
        return "Another series or news has that name too. Rename one of them.";
    return faultOfParameterName(name);
}

std::optional<std::string> faultOfMeasureName(const Scenario& scenario, const std::string& name) {
    if (std::ranges::count_if(scenario.measures, [&](const MeasureSpec& measure) {
            return std::ranges::equal(measure.name, name, {}, lowerCase, lowerCase);
        }) > 1)
        return "Another measure has that name too. Rename one of them.";
    return faultOfFileName(name);
}

std::vector<std::string> calledNamesIn(const Scenario& scenario) {
    std::vector<std::string> names;
    std::ranges::transform(scenario.series, std::back_inserter(names), &SeriesSpec::name);
    for (const NewsSpec& news : scenario.news)
        if (!news.name.empty())
            names.push_back(news.name);
    return names;
}

void checkNames(const Scenario& scenario) {
    for (const PartyId party : namedPartiesIn(scenario))
        if (const auto fault = faultOfPartyName(scenario, party))
            throw InputError(tableOfParty(party) + '.' + inQuotes(givenNameOf(scenario, party)) + ": " +
                             *fault);
    for (const SeriesSpec& series : scenario.series)
        if (const auto fault = faultOfCalledName(scenario, series.name))
            throw InputError("series." + inQuotes(series.name) + ": " + *fault);
    if (std::ssize(scenario.measures) > limits::measures)
        throw InputError("measures: There are " + std::to_string(scenario.measures.size()) +
                         "; the limit is " + std::to_string(limits::measures) + '.');
    for (const MeasureSpec& measure : scenario.measures)
        if (const auto fault = faultOfMeasureName(scenario, measure.name))
            throw InputError("measures." + inQuotes(measure.name) + ": " + *fault);
    for (int index = 0; const NewsSpec& news : scenario.news) {
        if (const auto fault = news.name.empty() ? std::nullopt : faultOfCalledName(scenario, news.name))
            throw InputError(Key::NewsName, inQuotes(news.name), *fault, {},
                             scenario.ownerOf({Key::NewsName, index}));
        ++index;
    }
}

} // namespace mfg
