#include "core/edits/measure_edits.h"

#include "core/edits/additions.h"
#include "core/scenario/input_error.h"
#include "core/scenario/names.h"

#include <algorithm>
#include <utility>

namespace mfg {

void setMeasure(Scenario& scenario, const std::string& name, const std::string& formula) {
    const auto found = std::ranges::find(scenario.measures, name, &MeasureSpec::name);
    if (found == scenario.measures.end() && formula.empty())
        throw InputError("measures." + excerpt(name) +
                         " = : There is no such measure to remove. Give it a formula.");
    if (formula.empty())
        scenario.measures.erase(found);
    else if (found == scenario.measures.end())
        scenario.measures.push_back({name, formula});
    else
        found->formula = formula;
    checkNames(scenario);
}

int addMeasure(Scenario& scenario, MeasureSpec measure) {
    const std::string stem = measure.name;
    for (int number = 2; std::ranges::count(scenario.measures, measure.name, &MeasureSpec::name) > 0;
         ++number)
        measure.name = stem + ' ' + std::to_string(number);
    setMeasure(scenario, measure.name, measure.formula);
    return scenario.countOf(Holder::Measure) - 1;
}

void renameMeasure(Scenario& scenario, int index, const std::string& name) {
    const std::string old = std::exchange(scenario.measureAt(index).name, name);
    checkNames(scenario);
    moveComments(scenario, "measures." + old, "measures." + name);
}

} // namespace mfg
