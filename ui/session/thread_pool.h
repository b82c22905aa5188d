#pragma once

#include <functional>

namespace mfg::ui {

/// Runs a task on another thread, at once. Two threads wait for work. Further ones are started as they are
/// needed and end with their work, so that no long analysis can hold up a solve.
void runOnPool(std::function<void()> task);

} // namespace mfg::ui
