#pragma once

#include "core/files/file_batch.h"
#include "core/files/temporary_folder.h"

#include <stop_token>

namespace mfg {

/// Builds a zip archive. Its parts may not fit in memory, so they wait on the disk. Every call throws
/// FileError.
class ZipWriter {
public:
    void begin(const std::string& part);
    void write(std::string_view bytes) { files_.write(bytes); }

    /// The archive's bytes. Also throws Cancelled.
    std::string pack(std::stop_token stop);

private:
    std::string pathOfPart(std::size_t index) const { return pathIn(folder_.path(), std::to_string(index)); }

    TemporaryFolder folder_;
    FileBatch files_;
    std::vector<std::string> parts_;
};

} // namespace mfg
