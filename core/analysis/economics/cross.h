#pragma once

#include "core/solve/solution.h"

namespace mfg {

/// A curve through quantities and rising prices.
struct Schedule {
    Series quantity;
    Series price;
};

/// What all groups would buy at one row if only that moment's price were different, and later prices stayed.
/// `price` is the one that the fields answer there.
Schedule demandSchedule(const Market& market, const FieldSet& fields, int row, double price, Interval prices);

/// The fixed supply and the response at one row, without the authority.
Schedule supplySchedule(const Market& market, int row, Interval prices);

} // namespace mfg
