#pragma once

#include "core/scenario/record.h"
#include "core/scenario/view.h"

#include <string>
#include <vector>

namespace mfg {

/// What a step of a lesson can do besides changing the scenario.
enum class LessonAction { Baseline, Search, Check, Equilibrium, Correct, Change, Agent, Pin, Lines };

/// In the order of the enum.
inline constexpr auto lessonActionNames = std::to_array<std::string_view>(
    {"baseline", "search", "check", "equilibrium", "correct", "change", "agent", "pin", "lines"});

/// What one press of a clicker does: commands joined by semicolons, as in "baseline; c=2".
struct LessonStep {
    std::string text;

    /// Each is a setting, as for --set, or the name of an action.
    std::vector<std::string> commands() const;

    /// Why a command is neither; nothing if all are well formed.
    std::optional<std::string> fault() const;

    bool operator==(const LessonStep&) const = default;
};

std::optional<LessonAction> lessonActionNamed(std::string_view name);

/// A question whose answer is a number.
struct Exercise {
    static constexpr double usualTolerance = 0.02;

    std::string ask = {};
    std::string suppose = {};   ///< A step.
    std::string answer = {};    ///< A measure. A student's copy has none.
    std::string tolerance = {}; ///< Relative.
    std::string margin = {};    ///< Absolute, for an answer near zero.

    std::vector<RecordField> fields() {
        return {{"ask", &ask},
                {"suppose", &suppose},
                {"answer", &answer, true},
                {"tolerance", &tolerance, true},
                {"margin", &margin, true}};
    }
    bool operator==(const Exercise&) const = default;
};

/// Four pieces of Markdown, the views to open with, and how to give it.
struct Lesson {
    std::string question;
    std::string predict;
    std::string tryThis;
    std::string explanation;
    std::vector<View> views;
    std::vector<View> cover; ///< Hidden until Try.
    std::string suppose;     ///< A step that is taken under the cover, from a pinned baseline, at Predict.
    std::vector<LessonStep> steps;
    std::string recap;   ///< A step that Explain takes, from the market as it was uncovered.
    std::string time;    ///< Where the cursor stands. Empty: nowhere.
    std::string chapter; ///< A page of the manual, without its extension.
    bool listed = true;  ///< In the gallery.
    std::vector<Exercise> exercises;

    bool hasText() const {
        return !(question.empty() && predict.empty() && tryThis.empty() && explanation.empty());
    }
    bool operator==(const Lesson&) const = default;
};

} // namespace mfg
