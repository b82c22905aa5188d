#pragma once

#include "core/analysis/measures/observables.h"
#include "core/scenario/limits.h"

#include <optional>
#include <string>
#include <vector>

namespace mfg {

struct Measured {
    std::optional<double> value = {};
    std::string remark = {};               ///< Why there is no value, or what qualifies it.
    Dimension dimension = Dimension::None; ///< Known only if the formula is a single word.
};

/// Evaluates measures on one answer. It refers to the observables, which must outlive it.
class MeasureReader {
public:
    /// Formulas may use the names of `measures`, and each of those the ones before it. `baseline` may be
    /// null.
    MeasureReader(std::vector<MeasureSpec> measures, const Observables& answer,
                  const Observables* baseline = nullptr);

    /// Throws InputError, with only the rule, for a formula that no answer could give a value.
    Measured checked(const std::string& formula) const;
    /// The same, but such a formula has no value.
    Measured operator()(const std::string& formula) const;
    /// One for each of the measures.
    const std::vector<Measured>& all() const { return values_; }

    /// The same in the baseline; empty if there is none.
    const std::vector<Measured>& allInBaseline() const { return valuesInBaseline_; }

private:
    class Evaluation;

    std::vector<MeasureSpec> measures_;
    const Observables& answer_;
    const Observables* baseline_;
    std::vector<Measured> values_;
    std::vector<Measured> valuesInBaseline_;
};

/// Its remark, as a warning that names the measure.
std::string remarkOn(const MeasureSpec& measure, const Measured& measured);

/// Why a formula is no measure of the scenario, in a sentence or two; nothing if it is one. It may use the
/// first `known` of the scenario's measures.
std::optional<std::string> faultOfMeasure(const std::string& formula, const Scenario& scenario,
                                          std::size_t known = limits::measures);
/// Throws InputError for the first of the scenario's own that has a fault.
void checkMeasures(const Scenario& scenario);

/// That of the scenario's measure with this name, if there is one; otherwise the text itself.
std::string formulaOfMeasure(const std::string& nameOrFormula, const Scenario& scenario);

/// Ready-made ones that suit the scenario.
std::vector<MeasureSpec> suggestedMeasures(const Scenario& scenario);
/// The scenario's own or, if it has none, the mean price.
std::vector<MeasureSpec> measuresToDraw(const Scenario& scenario);

} // namespace mfg
