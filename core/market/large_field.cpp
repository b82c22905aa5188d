#include "core/market/large_field.h"

#include <memory>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

namespace mfg {

Field allocateField(int rows, int columns) {
    Field field(rows, columns);
#ifdef MADV_HUGEPAGE
    constexpr std::size_t hugePage = std::size_t{2} << 20U;
    void* start = field.data();
    std::size_t bytes = static_cast<std::size_t>(field.size()) * sizeof(double);
    if (bytes >= 4 * hugePage && std::align(hugePage, hugePage, start, bytes) != nullptr)
        madvise(start, bytes - bytes % hugePage, MADV_HUGEPAGE); // Only a hint: failure changes nothing.
#endif
    return field;
}

} // namespace mfg
