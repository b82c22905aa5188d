#pragma once

#include "core/market/offer_curve.h"
#include "core/market/step_tree.h"
#include "core/scenario/formula.h"

#include <stop_token>

namespace mfg {

/// All that is offered besides the fixed supply: by those who respond to the price, and by the authority that
/// keeps it within a band.
class OutsideSupply {
public:
    OutsideSupply() = default;

    /// `volume` is the size of the market's flows. Throws InputError or Cancelled.
    OutsideSupply(const Scenario& scenario, const Timeline& timeline, bool centred, double volume,
                  const std::stop_token& stop);

    explicit operator bool() const { return responds() || hasBand(); }
    bool responds() const { return formula_.has_value(); }
    bool hasBand() const { return std::isfinite(band_.min) || std::isfinite(band_.max); }
    bool variesInTime() const { return responses_.size() > 1; }

    /// From the floor to the cap; endless where there is none.
    Interval band() const { return band_; }
    Series withinBand(const Series& price) const { return price.max(band_.min).min(band_.max); }

    const std::optional<Formula>& formula() const { return formula_; }

    /// The response alone, whatever the band.
    const OfferCurve& responseOn(int row) const { return responses_[indexOf(row)]; }

    /// With the authority.
    const OfferCurve& offerOn(int row) const { return offers_[indexOf(row)]; }

    /// The same as responseOn(), at an instant. It is traced afresh if it varies.
    OfferCurve responseAt(double time) const;

    /// The least and the most that any price brings; endless with a floor or a cap.
    Interval range(int row) const;

    /// What each step's price brings. Within a jump it is what comes nearest to `wanted`.
    Series offeredAt(const StepTree& steps, const Series& price, const Series& wanted) const;

private:
    std::size_t indexOf(int row) const { return variesInTime() ? static_cast<std::size_t>(row) : 0; }

    Interval band_{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};
    double volume_ = 1;
    std::optional<Formula> formula_;
    std::vector<OfferCurve> responses_ = std::vector<OfferCurve>(1);
    std::vector<OfferCurve> offers_ = responses_;
};

} // namespace mfg
