#pragma once

#include "core/market/timeline.h"
#include "core/scenario/formula.h"

#include <stop_token>
#include <vector>

namespace mfg {

/// How the market's data pass the boundary between two steps.
enum class Join {
    Continuous,
    Jump,      ///< At the instant itself they have their new value, …
    JumpAfter, ///< … or still their old one.
};

/// A time, counted in rows, at which one step must end and the next begin.
struct TimeCut {
    double place;
    Join join;

    bool operator==(const TimeCut&) const = default;
};

/// What the market's data do that even steps would miss.
struct DataEvents {
    /// The probes are this close, so whatever lasts a fiftieth of a row meets one.
    static constexpr int probesPerRow = 64;

    /// With more rows than this, there are only as many probes as for this many.
    static constexpr int mostRowsProbed = 50'000;

    /// No one formula cuts the timeline more often.
    static constexpr int mostCutsPerRow = 16;

    std::vector<TimeCut> cuts; ///< Rising.
    bool tooMany = false;      ///< Some formula needs more cuts than it may have, and got only its largest.

    /// Adds the jumps of a function of time, and halves the steps on which it is far from straight.
    /// `movesPriceAtOnce` is false for a holding cost, whose jumps only bend the price. Throws Cancelled.
    void follow(const Signal& signal, bool movesPriceAtOnce, const Timeline& timeline,
                const std::stop_token& stop);

    /// Whether some cuts are so close that steps of two rows would be no coarser between them.
    bool areDense(const Timeline& timeline) const;
};

} // namespace mfg
