#include "core/io/file_in_use.h"

namespace mfg {

// Here a rename replaces any open file.
bool isHeldOpen(const std::wstring& /*path*/) {
    return false;
}

} // namespace mfg
