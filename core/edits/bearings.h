#pragma once

#include "core/market/market.h"

namespace mfg {

/// What a solved market suggests as the size of anything new.
struct Bearings {
    /// `rates` holds the demand of each group's average agent.
    Bearings(const Market& market, const Series& price, const std::vector<Series>& rates);

    /// Between the lowest price at 0 and the highest at 1, rounded to what a slider would show.
    double priceAt(double share) const;

    /// A tax that shows, and leaves most of the trade.
    double usualTax() const;

    double horizon;
    double flow; ///< The largest that is supplied or bought.
    double meanPrice;
    Interval prices; ///< Never a single one.
    Interval band;
    double
        spareGoods; ///< How much more or less all storage could surely take. Endless if others can step in.
    std::vector<double> limits; ///< For each group, one that binds and should still let the market clear.
};

// Sliders for what is added. Each returns its name, which has a number after it if the one wanted is taken.

std::string sliderFor(Scenario& scenario, const std::string& name, const std::string& label, double value,
                      Interval range);

/// From zero to three times its value.
std::string sliderFrom0(Scenario& scenario, const std::string& name, const std::string& label, double size);

/// Over a little more than the market's prices.
std::string priceSlider(Scenario& scenario, const std::string& name, const std::string& label,
                        const Bearings& market, double value);

} // namespace mfg
