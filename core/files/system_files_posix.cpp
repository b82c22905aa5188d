#include "core/files/system_files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <utility>

namespace mfg::system_files {
namespace {

/// Repeats a call that a signal interrupts, and throws if it fails.
template <class Call>
auto checked(Call call) {
    for (;;) {
        if (const auto result = call(); result >= 0)
            return result;
        if (errno != EINTR)
            throw std::system_error(errno, std::generic_category());
    }
}

constexpr mode_t forEveryone = 0666; // The umask narrows it.

/// A file without a name leaves nothing behind if the program is killed. Negative where there are none.
int openNameless([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef O_TMPFILE
    if (access("/proc/self/fd", F_OK) == 0) // Only through this can it get a name later.
        return open(folder.empty() ? "." : folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, forEveryone);
#endif
    return -1;
}

} // namespace

struct Descriptor {
    int number = -1;

    Descriptor() = default;
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor() {
        if (number >= 0)
            close(number);
    }
};

std::filesystem::path nativePath(const std::string& path) {
    return path;
}

std::string utf8Of(const std::filesystem::path& path) {
    return path.native();
}

std::string reasonFor(std::error_code error) {
    return error.message();
}

void read(const std::filesystem::path& path, std::int64_t most,
          const std::function<void(std::string_view)>& take) {
    Descriptor file;
    file.number = checked([&] { return open(path.c_str(), O_RDONLY | O_CLOEXEC); });
    std::string piece(1 << 16, '\0');
    while (most > 0) {
        const auto wanted = static_cast<std::size_t>(std::min<std::int64_t>(most, std::ssize(piece)));
        const ssize_t count = checked([&] { return ::read(file.number, piece.data(), wanted); });
        if (count == 0)
            return;
        take({piece.data(), static_cast<std::size_t>(count)});
        most -= count;
    }
}

// Here a rename replaces any open file.
bool isHeldOpen(const std::filesystem::path& /*path*/) {
    return false;
}

struct Replacement::OpenFile : Descriptor {};

Replacement::Replacement(std::filesystem::path target, std::filesystem::path draft)
    : target_(std::move(target)), draft_(std::move(draft)), file_(std::make_unique<OpenFile>()) {
    struct stat old = {};
    const bool replaces = stat(target_.c_str(), &old) == 0;
    if (replaces)
        checked([&] { return access(target_.c_str(), W_OK); });
    else if (errno != ENOENT)
        throw std::system_error(errno, std::generic_category());
    file_->number = openNameless(draft_.parent_path());
    if (file_->number < 0) {
        file_->number = checked(
            [&] { return open(draft_.c_str(), O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, forEveryone); });
        draftExists_ = true;
    }
    if (replaces) // Some file systems have no permissions, so this may fail.
        fchmod(file_->number, old.st_mode & 0777);
}

Replacement::~Replacement() {
    if (draftExists_)
        unlink(draft_.c_str());
}

void Replacement::write(std::string_view bytes) {
    while (!bytes.empty())
        bytes.remove_prefix(static_cast<std::size_t>(
            checked([&] { return ::write(file_->number, bytes.data(), bytes.size()); })));
}

void Replacement::finish() {
    // Over a network, a full disk may show only now. Some file systems cannot be asked.
    checked([&] { return fsync(file_->number) == 0 || errno == EINVAL || errno == ENOTSUP ? 0 : -1; });
    if (!draftExists_) {
        const std::string nameless = "/proc/self/fd/" + std::to_string(file_->number);
        checked(
            [&] { return linkat(AT_FDCWD, nameless.c_str(), AT_FDCWD, draft_.c_str(), AT_SYMLINK_FOLLOW); });
        draftExists_ = true;
    }
    file_.reset();
}

void Replacement::replace() {
    std::filesystem::rename(draft_, target_);
    draftExists_ = false;
}

} // namespace mfg::system_files
