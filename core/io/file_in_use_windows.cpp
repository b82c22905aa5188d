#include "core/io/file_in_use.h"

#include <windows.h>

namespace mfg {

bool isHeldOpen(const std::wstring& path) {
    // Virus scanners and indexers let go within a moment.
    for (int attempt = 0; attempt < 5; ++attempt) {
        Sleep(attempt == 0 ? 0 : 40);
        HANDLE file = CreateFileW(path.c_str(), DELETE, 0, nullptr, OPEN_EXISTING, 0, nullptr);
        if (file != INVALID_HANDLE_VALUE) {
            CloseHandle(file);
            return false;
        }
        if (GetLastError() != ERROR_SHARING_VIOLATION)
            return false;
    }
    return true;
}

} // namespace mfg
