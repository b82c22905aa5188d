#pragma once

#include "core/analysis/measures/measure.h"

#include <string>
#include <string_view>
#include <vector>

namespace mfg {

// The text of lessons and notes is Markdown, with mathematics between dollars and measures between double
// braces.

struct ProsePiece {
    enum class Kind { Markdown, InlineMath, DisplayMath };

    Kind kind;
    std::string_view typed;

    /// Without its dollars.
    std::string_view content() const {
        const auto dollars = static_cast<std::size_t>(kind);
        return typed.substr(dollars, typed.size() - 2 * dollars);
    }
};

/// By Pandoc's rule, mathematics has no space just inside its dollars and no digit just after them, so "$5 to
/// $10" is money. There is none in code.
std::vector<ProsePiece> piecesOf(std::string_view prose);

/// The formulas between {{ and }}. Within mathematics, such braces count only if they hold a measure of the
/// scenario.
std::vector<std::string> measuresIn(std::string_view prose, const Scenario& scenario);
/// Each replaced by its value to three digits, or by "?" if it has none.
std::string withMeasures(std::string_view prose, const Scenario& scenario, const Observables& answer,
                         const Observables* baseline = nullptr);

} // namespace mfg
