#pragma once

#include "ui/session/document.h"
#include "ui/session/mailbox.h"
#include "ui/session/worker.h"

#include <QLockFile>
#include <QTimer>

namespace mfg::ui {

/// Keeps a copy of unsaved work on disk. A clean exit removes it; after a crash the next start finds it.
class Autosave : public QObject {
    Q_OBJECT

public:
    explicit Autosave(Document& document);
    ~Autosave() override;

    /// Opens the newest copy that a crashed window left, unless the user has started work meanwhile.
    void recover();

signals:
    void recovered();

private:
    void write();

    Document& document_;
    QString path_;
    QLockFile lock_; ///< Held while this window lives, so that other windows leave its copy alone.
    QTimer delay_;
    Mailbox mailbox_;
    Worker worker_;
};

} // namespace mfg::ui
