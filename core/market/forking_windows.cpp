#include "core/market/forking.h"

namespace mfg {

// Windows does not fork.
void runInForkedChildren(void (* /*action*/)()) {}

} // namespace mfg
