#pragma once

#include <cstddef>
#include <cstdint>

namespace mfg::limits {

inline constexpr std::int64_t gridNodes = 20'000'000;
inline constexpr std::int64_t scenarioBytes = std::int64_t{16} * 1024 * 1024;
inline constexpr std::int64_t importBytes = std::int64_t{256} * 1024 * 1024;
inline constexpr std::size_t linkCharacters = 16'000; ///< After its #.
inline constexpr std::size_t linkBytes = 1'000'000;   ///< Once unpacked.
inline constexpr int importColumns = 5000;
inline constexpr int importCells = 30'000'000; ///< Of a workbook or JSON, once unpacked.

inline constexpr std::size_t parameters = 200;
inline constexpr int groups = 8;
inline constexpr int parties = 64; ///< Producers and consumers together.
inline constexpr int series = 64;
inline constexpr int news = 32;
inline constexpr int measures = 32;
inline constexpr int baselines = 4;
inline constexpr int exercises = 50;
inline constexpr int histories = 256;
inline constexpr int iterations = 100'000;

/// Costs are multiplied and squared on the way to a price; below this bound nothing overflows.
inline constexpr double magnitude = 1e60;

} // namespace mfg::limits
