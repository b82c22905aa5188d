#pragma once

#include <QByteArray>
#include <QStringList>

#include <memory>
#include <stdexcept>
#include <string_view>
#include <vector>

class QSaveFile;

namespace mfg {

/// A file could not be read or written. what() names the file and the cause.
struct FileError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// At most `limit` + 1 bytes of a file, so that the caller can refuse a larger one. Throws FileError.
QByteArray readFile(const QString& path, qint64 limit);

/// Throws FileError.
void createFolder(const QString& path);

/// Files that replace their old versions only at commit(). Until then, a failure leaves the old ones whole.
class FileBatch {
public:
    FileBatch();
    ~FileBatch();

    /// All of these throw FileError.
    void begin(const QString& path);
    void write(std::string_view bytes);
    void add(const QString& path, std::string_view bytes);
    void commit();

    QStringList fileNames() const;

private:
    std::vector<std::unique_ptr<QSaveFile>> files_;
};

/// Throws FileError.
void writeFileAtomically(const QString& path, std::string_view bytes);

inline std::string_view viewOf(const QByteArray& bytes) {
    return {bytes.constData(), static_cast<std::size_t>(bytes.size())};
}

} // namespace mfg
