#pragma once

#include "core/analysis/accuracy/digest.h"

#include <string>

namespace mfg {

/// Another answer to a market, and what the difference says about the first one's price.
struct SecondOpinion {
    std::string source; ///< What gave it, such as "the method of characteristics".
    Series price;       ///< At the first answer's times.
    double error =
        0; ///< A cautious estimate of the first price's largest error: relative, unless the price is zero.
    double meanError = 0; ///< The same on average, as a share of the mean price.

    bool priceIsZero = false;

    /// How many leading digits of the largest price that leaves.
    int digits() const;

    /// All of it in a sentence or two.
    std::string verdict() const;
};

/// By the method of characteristics where it applies, and otherwise by the scheme, refined well beyond the
/// first answer. Throws InputError or Cancelled.
SecondOpinion seekSecondOpinion(const Solution& solution, const std::stop_token& stop = {});

} // namespace mfg
