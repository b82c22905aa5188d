#include "core/teaching/homework.h"

#include "core/files/scenario_diff.h"
#include "core/market/cancellation.h"
#include "core/scenario/formula.h"
#include "core/teaching/prose.h"

#include <array>
#include <charconv>

namespace mfg {
namespace {

WorkedExercise workOut(const Exercise& exercise, const Report& start, const std::stop_token& stop) {
    const Scenario& lesson = start.market().scenario;
    WorkedExercise worked{withMeasures(exercise.ask, lesson, start.observables)};
    try {
        if (exercise.answer.empty())
            throw InputError("This copy has no answers.");
        const Scenario supposed = afterStep(lesson, {exercise.suppose});
        const Observables answer =
            supposed == lesson ? start.observables : solveScenario(supposed, {stop}).observables;
        throwIfStopped(stop);
        const Measured measured =
            MeasureReader(supposed.measures, answer, &start.observables)(exercise.answer);
        if (!measured.value)
            throw InputError(measured.remark);
        worked.allowance = allowanceOf(exercise, supposed, *measured.value);
        worked.answer = measured.value;
        worked.unit = supposed.units.symbolOf(measured.dimension);
    } catch (const InputError& error) {
        worked.obstacle = error.what();
    }
    return worked;
}

/// GIFT has no exponents.
std::string withoutExponent(double value, double allowance) {
    const int decimals =
        std::clamp(3 - static_cast<int>(std::floor(std::log10(std::max(allowance, 1e-12)))), 0, 15);
    std::array<char, 400> buffer{};
    const double rounded = std::abs(value) < std::pow(10, -decimals) ? 0 : value;
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), rounded,
                                         std::chars_format::fixed, decimals)
                               .ptr};
}

std::string escapedForGift(std::string_view text, bool asHtml) {
    std::string escaped;
    for (const char c : text) {
        if (asHtml && (c == '<' || c == '>' || c == '&'))
            escaped += c == '<' ? "&lt;" : c == '>' ? "&gt;" : "&amp;";
        else if (std::string_view("~=#{}:\\").find(c) != std::string_view::npos)
            escaped += {'\\', c};
        else
            escaped += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
    return escaped;
}

/// Moodle typesets what stands between \( and \).
std::string asGiftHtml(std::string_view prose) {
    std::string html;
    bool bold = false;
    for (const ProsePiece& piece : piecesOf(prose)) {
        if (piece.kind != ProsePiece::Kind::Markdown) {
            html += escapedForGift("\\(" + std::string(piece.content()) + "\\)", true);
            continue;
        }
        std::string text = escapedForGift(piece.typed, true);
        for (std::size_t at = 0; (at = text.find("**", at)) != std::string::npos; bold = !bold)
            text.replace(at, 2, bold ? "</b>" : "<b>");
        html += text;
    }
    return bold ? html + "</b>" : html;
}

} // namespace

double allowanceOf(const Exercise& exercise, const Scenario& scenario, double answer) {
    const auto valueOf = [&](const std::string& name, const std::string& text, double usual) {
        try {
            const double value =
                text.empty() ? usual : Formula(Key::Measure, text, scenario.parameters).constant();
            if (value < 0)
                throw InputError("It must not be negative.");
            return value;
        } catch (const InputError& error) {
            throw InputError(name + " = " + excerpt(text) + ": " + error.rule());
        }
    };
    return std::max(valueOf("tolerance", exercise.tolerance, Exercise::usualTolerance) * std::abs(answer),
                    valueOf("margin", exercise.margin, 0));
}

std::vector<WorkedExercise> workOutExercises(const Report& start, const std::stop_token& stop) {
    std::vector<WorkedExercise> worked;
    for (const Exercise& exercise : start.market().scenario.lesson.exercises)
        worked.push_back(workOut(exercise, start, stop));
    return worked;
}

std::string quizInGift(const std::string& title, const std::vector<WorkedExercise>& exercises) {
    std::string text;
    for (int number = 0; const WorkedExercise& exercise : exercises) {
        text += "::" +
                escapedForGift((title.empty() ? "Exercise" : excerpt(title)) + ' ' + std::to_string(++number),
                               false) +
                "::[html]" + asGiftHtml(exercise.ask);
        text += exercise.unit.empty() ? "" : escapedForGift(" (" + exercise.unit + ')', true);
        text += " {#" + withoutExponent(exercise.answer.value(), exercise.allowance) + ':' +
                withoutExponent(exercise.allowance, exercise.allowance) + "}\n\n";
    }
    return text;
}

} // namespace mfg
