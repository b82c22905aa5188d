#pragma once

#include "core/scenario/scenario.h"

namespace mfg {

/// A term capacity*step(price - cost) of the response. Each part is a number or a parameter's name.
struct Station {
    std::string cost;
    std::string capacity;

    bool operator==(const Station&) const = default;
};

/// The response's formula as a sum.
struct ResponseTerms {
    std::vector<Station> stations;
    std::vector<std::string> others;

    explicit ResponseTerms(std::string_view formula);
    std::string formula() const;
};

/// Gives a formula that stands for one number a new value: by moving its slider if it is just a parameter's
/// name, and otherwise by replacing it.
void assignNumber(Scenario& scenario, std::string& formula, double value);

/// The value of a number or of a parameter's name; nothing for any other formula.
std::optional<double> plainNumberIn(const Scenario& scenario, const std::string& formula);

} // namespace mfg
