#pragma once

#include <array>
#include <optional>
#include <string_view>

namespace mfg {

/// What a pane can show. A lesson chooses its own.
enum class View {
    Price,
    Market,
    Cross,
    Trades,
    Gains,
    Measure,
    Density,
    Value,
    Rate,
    DensityProfile,
    ValueProfile,
    RateProfile,
    PriceByIteration,
    Convergence,
    Split,
    PriceAgainstSupply,
    Response,
    ErrorByStep,
    ErrorByTime,
    AgentHistogram,
    AgentDemand,
    AgentMiss,
    PriceFan,
    SupplyFan,
};

/// In scenario files, file names and settings; in the order of the enum.
inline constexpr auto viewNames = std::to_array<std::string_view>({"price",
                                                                   "market",
                                                                   "cross",
                                                                   "trades",
                                                                   "gains",
                                                                   "measure",
                                                                   "density",
                                                                   "value",
                                                                   "rate",
                                                                   "density-profile",
                                                                   "value-profile",
                                                                   "rate-profile",
                                                                   "price-by-iteration",
                                                                   "convergence",
                                                                   "split",
                                                                   "price-against-supply",
                                                                   "response",
                                                                   "error-by-step",
                                                                   "error-by-time",
                                                                   "agent-histogram",
                                                                   "agent-demand",
                                                                   "agent-miss",
                                                                   "price-fan",
                                                                   "supply-fan"});

/// The four views of the first screen and of the overview figure.
inline constexpr std::array overviewViews{View::Price, View::Market, View::Density, View::Value};

inline std::string_view nameOf(View view) {
    return viewNames.at(static_cast<std::size_t>(view));
}

inline std::optional<View> viewNamed(std::string_view name) {
    for (std::size_t i = 0; i < viewNames.size(); ++i)
        if (viewNames[i] == name)
            return static_cast<View>(i);
    return std::nullopt;
}

} // namespace mfg
