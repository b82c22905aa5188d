#pragma once

#include "core/market/grid.h"

namespace mfg {

/// An uninitialised field. Large ones ask for huge pages, which are quicker to touch and to give back.
Field allocateField(int rows, int columns);

} // namespace mfg
