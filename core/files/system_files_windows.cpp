#include "core/files/system_files.h"

#include <windows.h>

#include <algorithm>
#include <array>
#include <utility>

namespace mfg::system_files {
namespace {

void check(BOOL succeeded) {
    if (succeeded == FALSE)
        throw std::system_error(static_cast<int>(GetLastError()), std::system_category());
}

/// Windows takes a long path only in its full form, behind a prefix.
std::wstring nameForSystem(const std::filesystem::path& path) {
    std::wstring full(GetFullPathNameW(path.c_str(), 0, nullptr, nullptr), L'\0');
    full.resize(GetFullPathNameW(path.c_str(), static_cast<DWORD>(full.size()), full.data(), nullptr));
    if (full.size() < MAX_PATH || full.starts_with(LR"(\\?\)"))
        return path.native();
    return full.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + full.substr(1) : LR"(\\?\)" + full;
}

std::string narrowed(std::wstring_view wide) {
    std::string text(3 * wide.size(), '\0');
    text.resize(WideCharToMultiByte(CP_UTF8, 0, wide.data(), static_cast<int>(wide.size()), text.data(),
                                    static_cast<int>(text.size()), nullptr, nullptr));
    return text;
}

// Virus scanners and indexers let go of a file within a moment.
constexpr int attempts = 5;
constexpr DWORD pauseMilliseconds = 40;

} // namespace

class Handle {
public:
    Handle(const std::filesystem::path& path, DWORD access, DWORD sharing, DWORD creation) {
        const std::wstring name = nameForSystem(path);
        handle_ =
            CreateFileW(name.c_str(), access, sharing, nullptr, creation, FILE_ATTRIBUTE_NORMAL, nullptr);
        check(handle_ != INVALID_HANDLE_VALUE);
    }
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;
    ~Handle() { CloseHandle(handle_); }

    HANDLE get() const { return handle_; }

private:
    HANDLE handle_;
};

std::filesystem::path nativePath(const std::string& path) {
    const int size = static_cast<int>(path.size());
    std::wstring wide(path.size(), L'\0');
    wide.resize(MultiByteToWideChar(CP_UTF8, 0, path.data(), size, wide.data(), size));
    return std::filesystem::path(wide).make_preferred();
}

std::string utf8Of(const std::filesystem::path& path) {
    return narrowed(path.native());
}

std::string reasonFor(std::error_code error) {
    if (error.category() != std::system_category())
        return error.message();
    std::array<wchar_t, 1024> text{};
    const DWORD length =
        FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS, nullptr, error.value(), 0,
                       text.data(), static_cast<DWORD>(text.size()), nullptr);
    return length > 0 ? narrowed({text.data(), length}) : "Windows error " + std::to_string(error.value());
}

void read(const std::filesystem::path& path, std::int64_t most,
          const std::function<void(std::string_view)>& take) {
    const Handle file(path, GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, OPEN_EXISTING);
    std::string piece(1 << 16, '\0');
    while (most > 0) {
        const auto wanted = static_cast<DWORD>(std::min<std::int64_t>(most, std::ssize(piece)));
        DWORD count = 0;
        check(ReadFile(file.get(), piece.data(), wanted, &count, nullptr) != FALSE ||
              GetLastError() == ERROR_BROKEN_PIPE);
        if (count == 0)
            return;
        take({piece.data(), count});
        most -= count;
    }
}

bool isHeldOpen(const std::filesystem::path& path) {
    const std::wstring name = nameForSystem(path);
    for (int attempt = 0; attempt < attempts; ++attempt) {
        Sleep(attempt == 0 ? 0 : pauseMilliseconds);
        HANDLE file = CreateFileW(name.c_str(), DELETE, 0, nullptr, OPEN_EXISTING, 0, nullptr);
        if (file != INVALID_HANDLE_VALUE) {
            CloseHandle(file);
            return false;
        }
        if (GetLastError() != ERROR_SHARING_VIOLATION)
            return false;
    }
    return true;
}

struct Replacement::OpenFile : Handle {
    using Handle::Handle;
};

Replacement::Replacement(std::filesystem::path target, std::filesystem::path draft)
    : target_(std::move(target)), draft_(std::move(draft)) {
    if (const DWORD old = GetFileAttributesW(nameForSystem(target_).c_str());
        old != INVALID_FILE_ATTRIBUTES && (old & FILE_ATTRIBUTE_READONLY) != 0)
        throw std::system_error(ERROR_ACCESS_DENIED, std::system_category());
    file_ = std::make_unique<OpenFile>(draft_, GENERIC_WRITE, 0, CREATE_NEW);
    draftExists_ = true;
}

Replacement::~Replacement() {
    file_.reset();
    if (draftExists_)
        DeleteFileW(nameForSystem(draft_).c_str());
}

void Replacement::write(std::string_view bytes) {
    while (!bytes.empty()) {
        const auto wanted = static_cast<DWORD>(std::min<std::size_t>(bytes.size(), 1 << 24));
        DWORD count = 0;
        check(WriteFile(file_->get(), bytes.data(), wanted, &count, nullptr));
        bytes.remove_prefix(count);
    }
}

void Replacement::finish() {
    // Over a network, a full disk may show only now. Some file systems cannot be asked.
    check(FlushFileBuffers(file_->get()) != FALSE || GetLastError() == ERROR_INVALID_FUNCTION ||
          GetLastError() == ERROR_NOT_SUPPORTED);
    file_.reset();
}

void Replacement::replace() {
    const std::wstring from = nameForSystem(draft_);
    const std::wstring to = nameForSystem(target_);
    for (int attempt = 1; MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING) == FALSE;
         ++attempt) {
        check(attempt < attempts);
        Sleep(pauseMilliseconds);
    }
    draftExists_ = false;
}

} // namespace mfg::system_files
