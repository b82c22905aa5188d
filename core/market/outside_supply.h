#pragma once

#include "core/market/offer_curve.h"
#include "core/market/response_tracer.h"
#include "core/market/step_tree.h"

#include <memory>

namespace mfg {

inline Series clampedTo(const Series& values, Interval range) {
    return values.max(range.min).min(range.max);
}

/// All that is offered besides the fixed supply: by those who respond to the price, and by the authority that
/// keeps it within a band.
struct OutsideSupply {
    OutsideSupply() = default;

    /// Throws InputError.
    explicit OutsideSupply(const Scenario& scenario);

    explicit operator bool() const { return response || hasBand(); }
    bool hasBand() const { return std::isfinite(band.min) || std::isfinite(band.max); }
    bool variesInTime() const { return response && response->dependsOnTime(); }
    Series withinBand(const Series& price) const { return clampedTo(price, band); }

    /// The response at an instant, traced afresh. Throws InputError.
    OfferCurve responseAt(double time, Scrutiny scrutiny) const;

    /// From the floor to the cap; endless where there is none.
    Interval band{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    std::optional<Formula> response;
    double volume = 1; ///< The size of the market's flows, to which curves are traced.
};

/// The same in each step of a tree. Copies share their curves.
class OfferSchedule {
public:
    OfferSchedule() = default;

    /// Throws InputError or Cancelled.
    OfferSchedule(const OutsideSupply& outside, std::shared_ptr<const StepTree> steps, bool centred,
                  const std::stop_token& stop);

    /// The response alone, whatever the band.
    const OfferCurve& responseOn(int step) const { return curvesOn(step).response; }

    /// With the authority.
    const OfferCurve& offerOn(int step) const { return curvesOn(step).offer; }

    /// The least and the most that any price brings; endless with a floor or a cap.
    Interval range(int step) const;

    /// What each step's price brings. Within a jump it is what comes nearest to `wanted`.
    Series offeredAt(const Series& price, const Series& wanted) const;

    Interval band() const { return band_; }

private:
    struct Curves {
        OfferCurve response;
        OfferCurve offer;
    };

    const Curves& curvesOn(int step) const {
        return (*curves_)[curves_->size() == 1 ? 0 : static_cast<std::size_t>((*steps_)[step].depth)];
    }

    Interval band_;
    std::shared_ptr<const StepTree> steps_;
    std::shared_ptr<const std::vector<Curves>> curves_; ///< One for each depth, or one for all.
};

} // namespace mfg
