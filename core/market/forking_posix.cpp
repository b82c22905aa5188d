#include "core/market/forking.h"

#include <pthread.h>

namespace mfg {

void runInForkedChildren(void (*action)()) {
    pthread_atfork(nullptr, nullptr, action);
}

} // namespace mfg
