#include "core/files/file_batch.h"

#include "core/files/system_files.h"

#include <algorithm>
#include <iterator>

namespace mfg {
namespace {

/// Saving through a link must change the file behind it, and leave the link.
std::filesystem::path behindLinks(std::filesystem::path path) {
    constexpr int mostLinks = 128; // They may form a ring.
    std::error_code ignored;
    for (int links = 0; links < mostLinks && std::filesystem::is_symlink(path, ignored); ++links)
        path = path.parent_path() / std::filesystem::read_symlink(path);
    return path;
}

template <class Action>
void writing(const std::string& path, Action action) {
    try {
        action();
    } catch (const std::system_error& error) {
        throw fileError("write", path, error.code());
    }
}

} // namespace

struct FileBatch::PendingFile {
    std::string path;
    std::unique_ptr<system_files::Replacement> contents;
};

FileBatch::FileBatch() = default;
FileBatch::~FileBatch() = default;

void FileBatch::begin(const std::string& path) {
    if (pathExists(path) && !isFile(path))
        throw fileError("write", path, "It is a folder or a device, not a file");
    writing(path, [&] {
        const std::filesystem::path target = behindLinks(system_files::nativePath(path));
        files_.push_back({path, std::make_unique<system_files::Replacement>(target, target.parent_path() /
                                                                                        uniqueFileName())});
    });
}

void FileBatch::write(std::string_view bytes) {
    writing(files_.back().path, [&] { files_.back().contents->write(bytes); });
}

void FileBatch::add(const std::string& path, std::string_view bytes) {
    begin(path);
    write(bytes);
}

void FileBatch::commit() {
    for (const PendingFile& file : files_)
        writing(file.path, [&] { file.contents->finish(); });
    for (const PendingFile& file : files_)
        if (system_files::isHeldOpen(system_files::nativePath(file.path)))
            throw fileError("write", file.path,
                            "It is open in another program, such as a spreadsheet. Close it there and try "
                            "again; no file was changed");
    for (const PendingFile& file : files_)
        writing(file.path, [&] { file.contents->replace(); });
}

std::vector<std::string> FileBatch::fileNames() const {
    std::vector<std::string> names;
    std::ranges::transform(files_, std::back_inserter(names), [](const PendingFile& file) {
        return system_files::utf8Of(system_files::nativePath(file.path).filename());
    });
    return names;
}

void writeFileAtomically(const std::string& path, std::string_view bytes) {
    FileBatch batch;
    batch.add(path, bytes);
    batch.commit();
}

} // namespace mfg
