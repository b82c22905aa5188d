#pragma once

#include "core/market/party.h"

namespace mfg {

inline Series clampedTo(const Series& values, Interval range) {
    return values.max(range.min).min(range.max);
}

/// All that is offered besides the fixed supply: by producers and consumers, by those without names who
/// respond to the price, and by the authority that keeps it within a band. Together, all but the authority
/// are called the response.
struct OutsideSupply {
    OutsideSupply() = default;
    /// Throws InputError.
    OutsideSupply(const Scenario& scenario, const News& news);

    explicit operator bool() const { return responds() || hasBand(); }
    bool responds() const { return response || !parties.empty(); }
    bool hasBand() const { return std::isfinite(band.min) || std::isfinite(band.max); }
    bool variesInTime() const;
    Series withinBand(const Series& price) const { return clampedTo(price, band); }

    /// What the formula for those without names offers at a time, traced afresh. Throws InputError.
    OfferCurve responseAt(double time, Scrutiny scrutiny) const;

    /// From the floor to the cap; endless where there is none.
    Interval band{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    std::optional<double> capCost;
    std::optional<double> floorWorth;
    double carbonDamage = 0;
    std::optional<Formula> response; ///< Of those without names.
    std::vector<Party> parties;      ///< In the order of Scenario::parties().
    double volume = 1;               ///< The size of the market's flows, to which curves are traced.
    double partyVolume = 0;          ///< About the most that parties would trade if nobody stored.
};

/// Shares a quantity among some whose offers at one price are `ranges`. Those with a choice take the margin
/// in proportion to what each could add.
Series shareOut(const std::vector<Interval>& ranges, double total);

/// What a curve offers at a price, or at any that differs from it only by rounding.
Interval quantitiesNear(const OfferCurve& curve, double price);

/// The outside supply in each step of a tree. Copies share their curves.
class OfferSchedule {
public:
    OfferSchedule() = default;
    /// Throws InputError or Cancelled.
    OfferSchedule(const OutsideSupply& outside, std::shared_ptr<const StepTree> steps, bool centred,
                  const std::stop_token& stop);

    /// The whole response, whatever the band.
    const OfferCurve& responseOn(int step) const { return curvesOn(step).response; }
    /// With the authority.
    const OfferCurve& offerOn(int step) const { return curvesOn(step).offer; }
    /// One for each party, and last that of those without names.
    const std::vector<PartyOffer>& partsOn(int step) const { return curvesOn(step).parts; }
    /// What each of those sells, if together they sell `quantity` at about this price.
    Series salesOn(int step, double price, double quantity) const;
    /// The least and the most that any price brings; endless with a floor or a cap.
    Interval range(int step) const;
    /// What each step's price brings. Within a jump it is what comes nearest to `wanted`.
    Series offeredAt(const Series& price, const Series& wanted) const;
    Interval band() const { return band_; }

private:
    struct Curves {
        std::vector<PartyOffer> parts;
        OfferCurve response;
        OfferCurve offer;
    };

    static void appendCurves(std::vector<Curves>& curves, const OutsideSupply& outside, Instant history,
                             const std::vector<Interval>& spans, bool centred, const std::stop_token& stop);
    const Curves& curvesOn(int step) const {
        return (*curves_)[curves_->size() == 1
                              ? 0
                              : static_cast<std::size_t>(
                                    std::ssize(*curves_) == steps_->size() ? step : (*steps_)[step].depth)];
    }

    Interval band_;
    std::shared_ptr<const StepTree> steps_;
    std::shared_ptr<const std::vector<Curves>>
        curves_; ///< One for all steps, one for each depth or, if news changes them, one for each step.
};

} // namespace mfg
