#include "core/workbook/zip_writer.h"

#include "core/market/cancellation.h"

#include <zip.h>

#include <limits>
#include <memory>
#include <tuple>

namespace mfg {

void ZipWriter::begin(const std::string& part) {
    files_.begin(pathOfPart(parts_.size()));
    parts_.push_back(part);
}

std::string ZipWriter::pack(std::stop_token stop) {
    files_.commit();
    const std::string path = pathIn(folder_.path(), "workbook.xlsx");
    std::unique_ptr<zip_t, decltype(&zip_discard)> archive(zip_open(path.c_str(), ZIP_CREATE, nullptr),
                                                           zip_discard);
    if (!archive)
        throw FileError("Could not write " + path + '.');
    const auto fault = [&] {
        return FileError("Could not pack the workbook: " + std::string(zip_strerror(archive.get())) + '.');
    };
    for (std::size_t i = 0; i < parts_.size(); ++i) {
        zip_source_t* source = zip_source_file(archive.get(), pathOfPart(i).c_str(), 0, -1);
        const zip_int64_t index = zip_file_add(archive.get(), parts_[i].c_str(), source, 0);
        if (index < 0) {
            zip_source_free(source);
            throw fault();
        }
        constexpr int effort = 3; // Digits gain little from more.
        zip_set_file_compression(archive.get(), static_cast<zip_uint64_t>(index), ZIP_CM_DEFLATE, effort);
    }
    const auto isStopped = [](zip_t*, void* token) {
        return static_cast<int>(static_cast<std::stop_token*>(token)->stop_requested());
    };
    zip_register_cancel_callback_with_state(archive.get(), isStopped, nullptr, &stop);
    if (zip_close(archive.get()) != 0) {
        throwIfStopped(stop);
        throw fault();
    }
    std::ignore = archive.release(); // Closing has freed it.
    return readFile(path, std::numeric_limits<std::int64_t>::max() - 1);
}

} // namespace mfg
