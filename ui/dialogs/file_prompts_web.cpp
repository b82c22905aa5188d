#include "core/files/files.h"
#include "core/workbook/zip_writer.h"
#include "ui/dialogs/file_prompts.h"
#include "ui/window/page.h"

#include <QDir>
#include <QPointer>
#include <QRegularExpression>
#include <QWidget>

namespace mfg::ui {
namespace {

PathCallback& whenPicked() {
    static PathCallback callback;
    return callback;
}

/// The browser chooses the place, so a file is written in memory under the suggested name.
void chooseInMemory(QWidget* parent, const QString& folder, const QString& name, const PathCallback& chosen) {
    QDir().mkpath(folder);
    QMetaObject::invokeMethod(
        parent, [chosen, path = folder + name] { chosen(path); }, Qt::QueuedConnection);
}

} // namespace

extern "C" [[gnu::used, gnu::visibility("default")]] void filePicked(const char* path) {
    if (const PathCallback chosen = std::exchange(whenPicked(), nullptr))
        chosen(path);
}

void askForFileToOpen(QWidget* parent, const QString& /*title*/, const QString& filter,
                      const PathCallback& chosen) {
    whenPicked() = [chosen, owner = QPointer<QWidget>(parent)](const QString& path) {
        if (owner)
            chosen(path);
    };
    pagePickFile(qUtf8Printable(filter.section('(', 1).remove('*').remove(')').replace(' ', ',')));
}

void askForFileToSave(QWidget* parent, const QString& /*title*/, const QString& suggestion,
                      const PathCallback& chosen) {
    chooseInMemory(parent, "/saved/", QFileInfo(suggestion).fileName(), chosen);
}

void askForFolder(QWidget* parent, const QString& /*title*/, const QString& suggestion,
                  const PathCallback& chosen) {
    static int count = 0;
    chooseInMemory(parent, QString("/folders/%1/%2").arg(++count).arg(suggestion), {}, chosen);
}

QString handOver(const QString& path, const std::stop_token& stop) {
    constexpr std::int64_t anySize = std::int64_t{1} << 31U;
    const QFileInfo written(path);
    const std::string name = (written.fileName() + (written.isDir() ? ".zip" : "")).toStdString();
    ZipWriter zip;
    for (const std::string& file : fileNamesIn(path.toStdString())) {
        zip.begin(file);
        readFile(pathIn(path.toStdString(), file), anySize,
                 [&](std::string_view piece) { zip.write(piece); });
    }
    const std::string bytes = written.isDir() ? zip.pack(stop) : readFile(path.toStdString(), anySize);
    pageDownload(name.c_str(), bytes.data(), bytes.size());
    // They take up memory. A scenario stays, because its window watches it.
    if (written.isDir())
        QDir(path).removeRecursively();
    else if (written.suffix() != "toml")
        QFile::remove(path);
    return QObject::tr("%1 in your downloads").arg(name.c_str());
}

} // namespace mfg::ui
