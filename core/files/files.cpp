#include "core/files/files.h"

#include "core/files/system_files.h"

#include <algorithm>
#include <random>

namespace mfg {

void readFile(const std::string& path, std::int64_t limit, const TextSink& sink) {
    try {
        system_files::read(system_files::nativePath(path), limit + 1, sink);
    } catch (const std::system_error& error) {
        throw fileError("read", path, error.code());
    }
}

std::string readFile(const std::string& path, std::int64_t limit) {
    std::string bytes;
    readFile(path, limit, [&](std::string_view piece) { bytes += piece; });
    return bytes;
}

void createFolder(const std::string& path) {
    std::error_code error;
    std::filesystem::create_directories(system_files::nativePath(path), error);
    if (error)
        throw fileError("create the folder", path, error);
}

bool isFile(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(system_files::nativePath(path), ignored);
}

bool pathExists(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(system_files::nativePath(path), ignored);
}

std::vector<std::string> fileNamesIn(const std::string& folder) {
    std::vector<std::string> names;
    std::error_code error;
    for (std::filesystem::directory_iterator entry(system_files::nativePath(folder), error), end;
         !error && entry != end; entry.increment(error))
        if (std::error_code ignored; entry->is_regular_file(ignored))
            names.push_back(system_files::utf8Of(entry->path().filename()));
    std::ranges::sort(names);
    return names;
}

std::string pathIn(const std::string& folder, const std::string& name) {
    return folder.empty() || folder.ends_with('/') ? folder + name : folder + '/' + name;
}

std::string uniqueFileName() {
    std::random_device random;
    return "mfg-" + std::to_string(random()) + '-' + std::to_string(random()) + ".tmp";
}

} // namespace mfg
