#pragma once

#include <filesystem>
#include <string>

namespace mfg {

/// A new folder for this user alone, which is removed with all that it holds.
class TemporaryFolder {
public:
    /// Throws FileError.
    TemporaryFolder();
    TemporaryFolder(const TemporaryFolder&) = delete;
    TemporaryFolder& operator=(const TemporaryFolder&) = delete;
    ~TemporaryFolder();

    std::string path() const;

private:
    std::filesystem::path path_;
};

} // namespace mfg
