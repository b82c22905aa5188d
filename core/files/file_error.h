#pragma once

#include <stdexcept>
#include <string>
#include <system_error>

namespace mfg {

/// A file could not be read or written. what() names the file and the cause.
struct FileError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// "Could not ACTION PATH: CAUSE."
FileError fileError(const char* action, const std::string& path, const std::string& cause);
FileError fileError(const char* action, const std::string& path, std::error_code cause);

} // namespace mfg
