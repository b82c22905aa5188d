#include "app/console.h"

#include <windows.h>
// Those below need that one first.
#include <fcntl.h>
#include <io.h>
#include <shellapi.h>

#include <cstdio>
#include <iostream>

namespace mfg::app {
namespace {

UINT shellsCodePage = 0;

bool leadsSomewhere(std::FILE* stream) {
    return _fileno(stream) >= 0 && _get_osfhandle(_fileno(stream)) >= 0;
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
Console::Console(int /*count*/, char** /*words*/) {
    int count = 0;
    wchar_t** words = CommandLineToArgvW(GetCommandLineW(), &count);
    for (int i = 1; i < count; ++i)
        arguments_.push_back(inUtf8(words[i]));
    LocalFree(static_cast<void*>(words));

    const bool attached = AttachConsole(ATTACH_PARENT_PROCESS) != 0;
    if (attached) {
        shellsCodePage = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
    }
    for (std::FILE* stream : {stdout, stderr}) {
        if (attached && !leadsSomewhere(stream) && std::freopen("CONOUT$", "w", stream) == nullptr)
            continue;
        // A pipe or a file gets the same bytes as on other systems.
        if (leadsSomewhere(stream) && _isatty(_fileno(stream)) == 0)
            _setmode(_fileno(stream), _O_BINARY);
    }
}

Console::~Console() {
    std::cout.flush();
    if (shellsCodePage != 0)
        SetConsoleOutputCP(shellsCodePage);
}

void showError(const std::string& message) {
    if (leadsSomewhere(stderr)) {
        std::cerr << "Error: " << message << '\n';
        return;
    }
    std::wstring wide(message.size() + 1, L'\0');
    MultiByteToWideChar(CP_UTF8, 0, message.c_str(), -1, wide.data(), static_cast<int>(wide.size()));
    MessageBoxW(nullptr, wide.c_str(), L"MFG Price Explorer", MB_ICONERROR);
}

} // namespace mfg::app
