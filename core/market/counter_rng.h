#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

namespace mfg {

/// Random numbers that depend only on a seed and an index, so they are the same in any order of use and with
/// any standard library. Saved seeds rely on that: this mixing must never change.
class CounterRng {
public:
    /// One seed gives unrelated numbers to each.
    enum class Use : std::uint64_t { Supply, Fan, FiniteAgents, Paths, Training, Fit };

    CounterRng(Use use, std::int64_t seed)
        : key_(mix(mix(static_cast<std::uint64_t>(seed)) + static_cast<std::uint64_t>(use))) {}

    /// An unrelated source, such as that of one agent.
    CounterRng branch(std::int64_t index) const {
        CounterRng other = *this;
        other.key_ = mix(~bits(index));
        return other;
    }

    /// Strictly between 0 and 1.
    double uniform(std::int64_t index) const {
        return (static_cast<double>(static_cast<std::int64_t>(bits(index) >> 12U)) + 0.5) * 0x1p-52;
    }

    double normal(std::int64_t index) const {
        return std::sqrt(-2 * std::log(uniform(2 * index))) *
               std::cos(2 * std::numbers::pi * uniform(2 * index + 1));
    }

    /// A Brownian path on [0, 1]. It is built by halving, so every grid sees the same path.
    double brownian(double time, int halvings) const {
        double position = time * normal(0);
        double height = 0.5;
        for (std::int64_t spans = 1; spans < std::int64_t{1} << halvings; spans *= 2) {
            const double place = time * static_cast<double>(spans);
            const double span = std::floor(place);
            position += height * (1 - std::abs(2 * (place - span) - 1)) *
                        normal(spans + static_cast<std::int64_t>(span));
            height /= std::numbers::sqrt2;
        }
        return position;
    }

private:
    std::uint64_t bits(std::int64_t index) const {
        return mix(key_ + 0x9e3779b97f4a7c15U * (static_cast<std::uint64_t>(index) + 1));
    }

    /// The finaliser of Steele, Lea and Flood's SplitMix64.
    static std::uint64_t mix(std::uint64_t word) {
        word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
        word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
        return word ^ (word >> 31U);
    }

    std::uint64_t key_;
};

} // namespace mfg
