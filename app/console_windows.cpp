#include "app/console.h"

#include <windows.h>
// Those below need that one first.
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

#include <cstdio>
#include <iostream>
#include <sstream>

namespace mfg::app {
namespace {

std::wstring inUtf16(const std::string& text) {
    std::wstring wide(text.size(), L'\0');
    const int size = static_cast<int>(text.size());
    wide.resize(
        static_cast<std::size_t>(MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size)));
    return wide;
}

/// A console shows every script only if it is given UTF-16.
class ConsoleBuffer : public std::stringbuf {
public:
    explicit ConsoleBuffer(HANDLE screen) : screen_(screen) {}

private:
    int sync() override {
        const std::wstring text = inUtf16(str());
        str({});
        DWORD written = 0;
        return text.empty() ||
                       WriteConsoleW(screen_, text.data(), static_cast<DWORD>(text.size()), &written, nullptr)
                   ? 0
                   : -1;
    }

    HANDLE screen_;
};

bool errorsAreSeen = false;

/// Returns whether the stream leads anywhere.
bool connect(std::ostream& stream, std::FILE* file, DWORD standardHandle, HANDLE screen) {
    const bool hasConsole = screen != INVALID_HANDLE_VALUE; // NOLINT(performance-no-int-to-ptr)
    HANDLE handle = GetStdHandle(standardHandle);
    DWORD mode = 0;
    const bool isRedirected = GetFileType(handle) != FILE_TYPE_UNKNOWN && GetConsoleMode(handle, &mode) == 0;
    if (isRedirected && _fileno(file) >= 0)
        _setmode(_fileno(file), _O_BINARY); // A pipe or a file gets the same bytes as on other systems.
    else if (hasConsole)
        stream.rdbuf(new ConsoleBuffer(screen)); // The standard streams outlive every owner.
    return isRedirected || hasConsole;
}

std::string inUtf8(const wchar_t* text) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, nullptr, 0, nullptr, nullptr);
    std::string bytes(static_cast<std::size_t>(size), '\0');
    WideCharToMultiByte(CP_UTF8, 0, text, -1, bytes.data(), size, nullptr, nullptr);
    bytes.pop_back();
    return bytes;
}

} // namespace

// The narrow arguments are in a code page that cannot spell every name.
std::vector<std::string> connectToConsole(int /*count*/, char** /*words*/) {
    std::vector<std::string> arguments;
    int count = 0;
    wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
    for (int i = 1; i < count; ++i)
        arguments.push_back(inUtf8(words[i]));
    LocalFree(static_cast<void*>(words));

    AttachConsole(ATTACH_PARENT_PROCESS);
    HANDLE screen = CreateFileW(L"CONOUT$", GENERIC_READ | GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_WRITE,
                                nullptr, OPEN_EXISTING, 0, nullptr);
    connect(std::cout, stdout, STD_OUTPUT_HANDLE, screen);
    errorsAreSeen = connect(std::cerr, stderr, STD_ERROR_HANDLE, screen);
    return arguments;
}

void showError(const std::string& message) {
    if (errorsAreSeen)
        std::cerr << "Error: " << message << '\n';
    else
        MessageBoxW(nullptr, inUtf16(message).c_str(), L"MFG Price Explorer", MB_ICONERROR);
}

} // namespace mfg::app
