#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <system_error>

// The system's own calls, which unlike the standard streams say why they failed.
namespace mfg::system_files {

/// From and to UTF-8. A path that is made straight from a std::string is in the local code page on Windows.
std::filesystem::path nativePath(const std::string& path);
std::string utf8Of(const std::filesystem::path& path);

/// In the system's words, as UTF-8.
std::string reasonFor(std::error_code error);

/// Hands over at most `most` bytes, piece by piece. Throws std::system_error.
void read(const std::filesystem::path& path, std::int64_t most,
          const std::function<void(std::string_view)>& take);

/// Whether another program has the file open in a way that forbids replacing it, as spreadsheets do on
/// Windows.
bool isHeldOpen(const std::filesystem::path& path);

/// New contents for a file, which are kept apart until replace() and vanish without it.
/// Every call throws std::system_error.
class Replacement {
public:
    /// `draft` is an unused name in the target's folder. A target that is read-only is refused.
    Replacement(std::filesystem::path target, std::filesystem::path draft);
    ~Replacement();

    void write(std::string_view bytes);

    /// Waits until the contents are on the disk, under the draft's name.
    void finish();

    /// Follows finish().
    void replace();

private:
    struct OpenFile;

    std::filesystem::path target_;
    std::filesystem::path draft_;
    std::unique_ptr<OpenFile> file_;
    bool draftExists_ = false;
};

} // namespace mfg::system_files
