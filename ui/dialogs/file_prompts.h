#pragma once

#include <QStringList>

#include <functional>

class QWidget;

// File dialogs that return at once and call back if the user chooses something. They start in the folder last
// used.
#include <stop_token>

namespace mfg::ui {

using PathCallback = std::function<void(const QString&)>;

void askForFileToOpen(QWidget* parent, const QString& title, const QString& filter,
                      const PathCallback& chosen);

/// The suggestion's extension is added to a name that has none.
void askForFileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                      const PathCallback& chosen);

/// The suggestion names a browser's zip.
void askForFolder(QWidget* parent, const QString& title, const QString& suggestion,
                  const PathCallback& chosen);

/// Call it off the GUI thread, once a chosen file or folder has been written. A browser then downloads it, a
/// folder as one zip. Returns what to call it in a message. Throws FileError or Cancelled.
QString handOver(const QString& path, const std::stop_token& stop = {});

/// Calls `proceed` if there are no such files, or the user agrees to replace them.
void confirmReplacing(QWidget* parent, const QStringList& files, const std::function<void()>& proceed);

/// A title made safe to use as a file's name.
QString fileStemOf(const QString& title);

} // namespace mfg::ui
