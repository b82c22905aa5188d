#pragma once

#include "core/model/scenario.h"

namespace mfg::ui {

/// An axis range that changes as seldom as it can, so that change in the data is seen as change.
class SteadyRange {
public:
    /// In motion the range only grows, and only when the data would leave it. At rest it is also refitted
    /// when the data has shrunk to a small part of it.
    Interval follow(Interval wanted, bool inMotion);

    void forget() { held_.reset(); }

private:
    std::optional<Interval> held_;
};

} // namespace mfg::ui
