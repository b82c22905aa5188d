#pragma once

namespace mfg {

/// Has `action` called in each child that this process forks, as Python's multiprocessing does.
void runInForkedChildren(void (*action)());

} // namespace mfg
