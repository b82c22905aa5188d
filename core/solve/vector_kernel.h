#pragma once

/// Marks a function that is called through vectorised().
#define MFG_VECTOR_KERNEL [[gnu::always_inline]] inline

namespace mfg {

#if defined(__x86_64__) && defined(__GNUC__) && !defined(MFG_NO_WIDE_VECTORS)
template <auto kernel, class... Arguments>
[[gnu::target("avx512f")]] auto withAvx512(Arguments... arguments) {
    return kernel(arguments...);
}

template <auto kernel, class... Arguments>
[[gnu::target("avx2")]] auto withAvx2(Arguments... arguments) {
    return kernel(arguments...);
}

template <auto kernel, class... Arguments>
[[gnu::noinline]] auto withBaseline(Arguments... arguments) {
    return kernel(arguments...);
}

template <auto kernel, class Result, class... Arguments>
auto widestOf(Result (* /*signature*/)(Arguments...)) {
    return __builtin_cpu_supports("avx512f") ? withAvx512<kernel, Arguments...>
           : __builtin_cpu_supports("avx2")  ? withAvx2<kernel, Arguments...>
                                             : withBaseline<kernel, Arguments...>;
}

/// The kernel, compiled for the widest vectors that this processor has. None of the copies uses fused
/// multiply-add, so that they agree.
template <auto kernel>
auto vectorised() {
    return widestOf<kernel>(decltype(kernel){});
}
#else
template <auto kernel>
auto vectorised() {
    return kernel;
}
#endif

inline void prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address, 0, 2);
#endif
}

/// floor() for values that fit an int, in a form that vectorises without SSE4.
inline int floorToInt(double value) {
    const auto truncated = static_cast<double>(static_cast<int>(value));
    return static_cast<int>(truncated > value ? truncated - 1 : truncated);
}

/// The end of the run of equal numbers that starts at `first`.
inline int endOfRun(const int* numbers, int first, int end) {
    constexpr int block = 16;
    const int number = numbers[first];
    int i = first + 1;
    if (i + block <= end && numbers[i + block - 1] == number) {
        for (; i + block <= end; i += block) {
            int differences = 0;
#pragma GCC unroll 1
            for (int lane = 0; lane < block; ++lane)
                differences |= numbers[i + lane] ^ number;
            if (differences != 0)
                break;
        }
    }
    while (i < end && numbers[i] == number)
        ++i;
    return i;
}

} // namespace mfg
