#pragma once

// Marks a function to be compiled for AVX-512, AVX2 and the baseline; the loader picks one. None uses
// fused multiply-add, so that they agree. The sanitizers cannot run code that early in a process.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) &&     \
    !defined(__SANITIZE_ADDRESS__)
#define MFG_VECTOR_KERNEL __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define MFG_VECTOR_KERNEL
#endif

namespace mfg {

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
