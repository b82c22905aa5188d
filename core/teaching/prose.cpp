#include "core/teaching/prose.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace mfg {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;

bool isBlank(char c) {
    return c == ' ' || c == '\n' || c == '\t' || c == '\r';
}

/// The length of the mathematics that `text` starts with, dollars included; 0 if that dollar opens none.
std::size_t lengthOfMath(std::string_view text) {
    text = text.substr(0, std::min(text.find("\n\n"), std::size_t{2000}));
    if (text.starts_with("$$")) {
        const std::size_t close = text.find("$$", 2);
        return close == nowhere || close == 2 ? 0 : close + 2;
    }
    std::size_t close = 1;
    while (close < text.size() && text[close] != '$')
        close += text[close] == '\\' ? 2 : 1;
    if (close >= text.size() || isBlank(text[1]) || isBlank(text[close - 1]))
        return 0;
    return close + 1 < text.size() && text[close + 1] >= '0' && text[close + 1] <= '9' ? 0 : close + 1;
}

/// Of the run of backticks that `text` starts with and, if it is closed, of the code and the closing run.
std::size_t lengthOfCode(std::string_view text) {
    const std::string_view ticks = text.substr(0, text.find_first_not_of('`'));
    const std::size_t close = text.find(ticks, ticks.size());
    return close == nowhere ? ticks.size() : close + ticks.size();
}

std::string withMeasuresReplaced(std::string_view prose, const Scenario& scenario,
                                 const std::function<std::string(const std::string&)>& replacement) {
    std::string text;
    for (const ProsePiece& piece : piecesOf(prose)) {
        const bool isMath = piece.kind != ProsePiece::Kind::Markdown;
        for (std::string_view rest = piece.typed; !rest.empty();) {
            const std::size_t close = rest.starts_with("{{") ? rest.find_first_of("{}", 2) : nowhere;
            const std::string formula = close != nowhere && rest.substr(close).starts_with("}}")
                                            ? std::string(trimmed(rest.substr(2, close - 2)))
                                            : "";
            const bool isMeasure = !formula.empty() && !(isMath && faultOfMeasure(formula, scenario));
            const std::size_t length = isMeasure                        ? close + 2
                                       : rest.front() == '`' && !isMath ? lengthOfCode(rest)
                                                                        : 1;
            text += !isMeasure ? std::string(rest.substr(0, length))
                    : isMath   ? '{' + replacement(formula) + '}'
                               : replacement(formula);
            rest.remove_prefix(length);
        }
    }
    return text;
}

} // namespace

std::vector<ProsePiece> piecesOf(std::string_view prose) {
    using Kind = ProsePiece::Kind;
    std::vector<ProsePiece> pieces;
    std::size_t start = 0;
    for (std::size_t at = 0; at < prose.size();) {
        const std::string_view rest = prose.substr(at);
        const std::size_t math = rest.front() == '$' ? lengthOfMath(rest) : 0;
        if (math == 0) {
            at += rest.front() == '`'                              ? lengthOfCode(rest)
                  : rest.front() == '\\' || rest.starts_with("$$") ? 2
                                                                   : 1;
            continue;
        }
        pieces.push_back({Kind::Markdown, prose.substr(start, at - start)});
        pieces.push_back(
            {rest.starts_with("$$") ? Kind::DisplayMath : Kind::InlineMath, rest.substr(0, math)});
        start = at += math;
    }
    pieces.push_back({Kind::Markdown, prose.substr(start)});
    return pieces;
}

std::vector<std::string> measuresIn(std::string_view prose, const Scenario& scenario) {
    std::vector<std::string> formulas;
    withMeasuresReplaced(prose, scenario,
                         [&](const std::string& formula) { return formulas.emplace_back(formula); });
    return formulas;
}

std::string withMeasures(std::string_view prose, const Scenario& scenario, const Observables& answer,
                         const Observables* baseline) {
    if (prose.find("{{") == nowhere)
        return std::string(prose);
    const MeasureReader reader(scenario.measures, answer, baseline);
    return withMeasuresReplaced(prose, scenario, [&](const std::string& formula) -> std::string {
        const std::optional<double> value = reader(formula).value;
        if (!value)
            return "?";
        const double shown = std::abs(*value) < 1e-6 ? 0 : roundToDigits(*value, 3);
        return (shown < 0 ? "−" : "") + roughly(std::abs(shown), 6);
    });
}

} // namespace mfg
