#pragma once

#include "core/files/files.h"

namespace mfg {

/// Files that replace their old versions only at commit(). Until then, a failure leaves the old ones whole.
class FileBatch {
public:
    FileBatch();
    ~FileBatch();

    /// All of these throw FileError.
    void begin(const std::string& path);
    void write(std::string_view bytes);
    void add(const std::string& path, std::string_view bytes);
    void commit();

    /// Without their folders, in the order in which they were begun.
    std::vector<std::string> fileNames() const;

private:
    struct PendingFile;
    std::vector<PendingFile> files_;
};

/// Throws FileError.
void writeFileAtomically(const std::string& path, std::string_view bytes);

} // namespace mfg
