#pragma once

#include <exception>
#include <stop_token>

namespace mfg {

/// Unwinds long work whose stop token has fired. It is an outcome, not a failure.
struct Cancelled : std::exception {
    const char* what() const noexcept override { return "cancelled"; }
};

inline void throwIfStopped(const std::stop_token& stop) {
    if (stop.stop_requested())
        throw Cancelled{};
}

} // namespace mfg
