#pragma once

#include "core/scenario/scenario.h"

#include <array>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace mfg {

// A measure is a formula in the parameters and in words that read numbers off an answer. This finds the
// words.

enum class MeasureWord {
    Price,
    MeanPrice,
    MinPrice,
    MaxPrice,
    Holdings,
    Bought,
    Sold,
    Emissions,
    Gain,
    Baseline
};

struct MeasureWordInfo {
    std::string_view name;
    std::string_view example;
    std::size_t arguments;
    Dimension dimension;
};

/// In the order of the enum.
inline constexpr auto measureWords = std::to_array<MeasureWordInfo>({
    {"price", "price(0.5)", 1, Dimension::Price},
    {"mean_price", "mean_price", 0, Dimension::Price},
    {"min_price", "min_price", 0, Dimension::Price},
    {"max_price", "max_price", 0, Dimension::Price},
    {"holdings", "holdings(agents, 0.5)", 2, Dimension::Quantity},
    {"bought", "bought(homes)", 1, Dimension::Quantity},
    {"sold", "sold(farms)", 1, Dimension::Quantity},
    {"emissions", "emissions", 0, Dimension::None},
    {"gain", "gain(total)", 1, Dimension::Money},
    {"baseline", "baseline(mean_price)", 1, Dimension::None},
});

/// A name in a measure's text that no parameter has.
struct MeasureTerm {
    std::string_view name;
    std::optional<MeasureWord> word;
    std::vector<std::string_view> arguments =
        {};                       ///< Empty unless the word takes some, and its bracket is closed.
    std::string_view text = name; ///< With the arguments.
};

/// The text with each outermost term replaced.
std::string withTermsReplaced(std::string_view formula, const Scenario& scenario,
                              const std::function<std::string(const MeasureTerm&)>& replacement);

/// The name between quotes of any kind; nothing if there are none.
std::optional<std::string_view> withoutQuotes(std::string_view argument);
/// A party's name as a measure must spell it.
std::string asPartyArgument(const std::string& name);

/// Rewrites, in all the scenario's measures, each argument that names a party, or else each that is a time.
enum class MeasureArgument { Party, Time };
void rewriteMeasures(Scenario& scenario, MeasureArgument kind,
                     const std::function<std::string(std::string_view)>& rewrite);

} // namespace mfg
