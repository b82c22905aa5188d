#pragma once

#include "core/market/timeline.h"
#include "core/scenario/scenario.h"

namespace mfg {

/// The observed prices that lie within a horizon.
struct Observations {
    Observations(const ObservedPrice& all, double horizon);

    /// A price at the starts of a timeline's steps, read at these times. The last step's holds to the
    /// horizon.
    Series modelled(const Timeline& timeline, const Series& price) const;

    Series times;
    Series values;
};

/// How well a price explains observations.
struct Agreement {
    Agreement(const Observations& observed, const Timeline& timeline, const Series& price);

    Series leftOver; ///< Observed less modelled.
    double rmse = 0;
    /// The share of the observations' variance that is not left over. Nothing if they have none.
    std::optional<double> rSquared;
};

} // namespace mfg
