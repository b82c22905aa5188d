#include "core/files/file_error.h"

#include "core/files/system_files.h"

namespace mfg {

FileError fileError(const char* action, const std::string& path, const std::string& cause) {
    const std::string shown = system_files::utf8Of(system_files::nativePath(path));
    return FileError{std::string("Could not ") + action + ' ' + shown + ": " + cause + '.'};
}

FileError fileError(const char* action, const std::string& path, std::error_code cause) {
    const std::string reason = system_files::reasonFor(cause);
    // Windows ends its messages with a full stop and a line break.
    return fileError(action, path, reason.substr(0, reason.find_last_not_of(". \r\n") + 1));
}

} // namespace mfg
