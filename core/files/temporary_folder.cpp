#include "core/files/temporary_folder.h"

#include "core/files/files.h"
#include "core/files/system_files.h"

namespace mfg {

TemporaryFolder::TemporaryFolder() {
    std::error_code error;
    path_ = std::filesystem::temp_directory_path(error) / uniqueFileName();
    if (!error && !std::filesystem::create_directory(path_, error) && !error)
        error = std::make_error_code(std::errc::file_exists);
    if (error)
        throw fileError("create", "a temporary folder", error);
    // Some file systems have no permissions, so this may fail.
    std::filesystem::permissions(path_, std::filesystem::perms::owner_all, error);
}

TemporaryFolder::~TemporaryFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string TemporaryFolder::path() const {
    return system_files::utf8Of(path_);
}

} // namespace mfg
