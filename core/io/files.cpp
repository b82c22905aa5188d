#include "core/io/files.h"

#include "core/io/file_in_use.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

#include <filesystem>

namespace mfg {
namespace {

FileError fileError(const char* action, const QString& path, QString cause) {
    cause = cause.trimmed();
    if (cause.endsWith('.')) // As Windows' own messages do.
        cause.chop(1);
    return FileError{
        QString("Could not %1 %2: %3.").arg(action, QDir::toNativeSeparators(path), cause).toStdString()};
}

} // namespace

QByteArray readFile(const QString& path, qint64 limit) {
    QFile file(path);
    if (!file.open(QIODevice::ReadOnly))
        throw fileError("read", path, file.errorString());
    QByteArray bytes;
    while (bytes.size() <= limit) {
        const QByteArray chunk = file.read(std::min<qint64>(limit + 1 - bytes.size(), 1 << 20));
        if (chunk.isEmpty())
            break;
        bytes += chunk;
    }
    if (file.error() != QFileDevice::NoError)
        throw fileError("read", path, file.errorString());
    return bytes;
}

void createFolder(const QString& path) {
    std::error_code error;
    const QByteArray name = path.toUtf8();
    std::filesystem::create_directories(std::u8string(name.begin(), name.end()), error);
    if (error)
        throw fileError("create the folder", path, QString::fromLocal8Bit(error.message().c_str()));
}

FileBatch::FileBatch() = default;
FileBatch::~FileBatch() = default;

void FileBatch::begin(const QString& path) {
    files_.push_back(std::make_unique<QSaveFile>(path));
    if (!files_.back()->open(QIODevice::WriteOnly))
        throw fileError("write", path, files_.back()->errorString());
}

void FileBatch::write(std::string_view bytes) {
    QSaveFile& file = *files_.back();
    // Flushing now makes a full disk fail here, before any file of the batch has been replaced.
    if (file.write(bytes.data(), std::ssize(bytes)) != std::ssize(bytes) || !file.flush())
        throw fileError("write", file.fileName(), file.errorString());
}

void FileBatch::add(const QString& path, std::string_view bytes) {
    begin(path);
    write(bytes);
}

void FileBatch::commit() {
    for (const auto& file : files_)
        if (isHeldOpen(QDir::toNativeSeparators(file->fileName()).toStdWString()))
            throw fileError("write", file->fileName(),
                            "It is open in another program, such as a spreadsheet. Close it there and try "
                            "again; no file was changed");
    for (const auto& file : files_)
        if (!file->commit())
            throw fileError("write", file->fileName(), file->errorString());
}

QStringList FileBatch::fileNames() const {
    QStringList names;
    for (const auto& file : files_)
        names << QFileInfo(file->fileName()).fileName();
    return names;
}

void writeFileAtomically(const QString& path, std::string_view bytes) {
    FileBatch batch;
    batch.add(path, bytes);
    batch.commit();
}

} // namespace mfg
