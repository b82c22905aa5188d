#include "core/scenario/measure_words.h"

#include "core/formula/parser.h"
#include "core/formula/text.h"
#include "core/scenario/formula.h"

#include <algorithm>

namespace mfg {
namespace {

bool startsAName(char c) {
    return (lowerCase(c) >= 'a' && lowerCase(c) <= 'z') || c == '_';
}

/// Adds to a term the arguments in the brackets that follow it.
void readArguments(std::string_view rest, MeasureTerm& term) {
    const std::size_t open = rest.find_first_not_of(' ', term.name.size());
    if (open == std::string_view::npos || rest[open] != '(')
        return;
    std::vector<std::string_view> arguments;
    int depth = 0;
    for (std::size_t start = open + 1, at = open; at < rest.size(); ++at) {
        depth += rest[at] == '(' ? 1 : rest[at] == ')' ? -1 : 0;
        if (depth == 0 || (depth == 1 && rest[at] == ',')) {
            arguments.push_back(trimmed(rest.substr(start, at - start)));
            start = at + 1;
        }
        if (depth == 0) {
            term.arguments = std::move(arguments);
            term.text = rest.substr(0, at + 1);
            return;
        }
    }
}

std::string withArgumentsRewritten(std::string_view formula, const Scenario& scenario, MeasureArgument kind,
                                   const std::function<std::string(std::string_view)>& rewrite) {
    return withTermsReplaced(formula, scenario, [&](const MeasureTerm& term) {
        std::string arguments;
        for (std::size_t n = 0; n < term.arguments.size(); ++n) {
            const bool isTime = term.word == MeasureWord::Price || n == 1;
            const bool isParty = !isTime && term.word != MeasureWord::Baseline;
            const std::string inner =
                isParty ? std::string(term.arguments[n])
                        : withArgumentsRewritten(term.arguments[n], scenario, kind, rewrite);
            arguments += (n == 0 ? "(" : ", ") +
                         ((kind == MeasureArgument::Time ? isTime : isParty) ? rewrite(inner) : inner);
        }
        return std::string(term.name) + arguments + (arguments.empty() ? "" : ")");
    });
}

} // namespace

std::string withTermsReplaced(std::string_view formula, const Scenario& scenario,
                              const std::function<std::string(const MeasureTerm&)>& replacement) {
    std::string text;
    while (!formula.empty()) {
        if (!startsAName(formula.front())) {
            text += formula.front();
            formula.remove_prefix(1);
            continue;
        }
        const auto length =
            std::ranges::find_if(formula, [](char c) { return !startsAName(c) && (c < '0' || c > '9'); }) -
            formula.begin();
        MeasureTerm term{formula.substr(0, static_cast<std::size_t>(length)), {}};
        const bool isParameter = resolveParameter(term.name, scenario.parameters) != nullptr;
        if (const auto word =
                std::ranges::find(measureWords, term.name, &MeasureWordInfo::name) - measureWords.begin();
            word < std::ssize(measureWords) && !isParameter) {
            term.word = static_cast<MeasureWord>(word);
            if (measureWords.at(static_cast<std::size_t>(word)).arguments > 0)
                readArguments(formula, term);
        }
        text += isParameter ? std::string(term.text) : replacement(term);
        formula.remove_prefix(term.text.size());
    }
    return text;
}

std::optional<std::string_view> withoutQuotes(std::string_view argument) {
    for (const auto& [open, close] :
         {std::pair<std::string_view, std::string_view>{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}})
        if (argument.size() >= open.size() + close.size() && argument.starts_with(open) &&
            argument.ends_with(close))
            return argument.substr(open.size(), argument.size() - open.size() - close.size());
    return std::nullopt;
}

std::string asPartyArgument(const std::string& name) {
    return name == "total" || name == "treasury" || name == "authority" || name == "damage"
               ? '\'' + name + '\''
               : name;
}

void rewriteMeasures(Scenario& scenario, MeasureArgument kind,
                     const std::function<std::string(std::string_view)>& rewrite) {
    for (MeasureSpec& measure : scenario.measures)
        if (measure.formula.size() <= mostFormulaCharacters)
            measure.formula = withArgumentsRewritten(measure.formula, scenario, kind, rewrite);
}

} // namespace mfg
