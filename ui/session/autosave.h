#pragma once

#include "ui/session/session.h"

#include <QLockFile>
#include <QTimer>

namespace mfg::ui {

/// Keeps a copy of unsaved work and of the baseline on disk. A clean exit removes it; after a crash the next
/// start finds it.
class Autosave : public QObject {
    Q_OBJECT

public:
    explicit Autosave(Session& session);
    ~Autosave() override;

    /// Opens the newest copy that a crashed window left, unless the user has started work meanwhile.
    void recover();

signals:
    void recovered();

private:
    void write();

    /// On the worker. `taken` says, on the GUI thread, whether the copy was opened.
    void recoverBaseline(const QString& copy, const std::shared_ptr<const bool>& taken,
                         const std::stop_token& stop);

    Document& document_;
    ViewState& view_;

    QString path_;
    QLockFile lock_; ///< Held while this window lives, so that other windows leave its copy alone.
    QTimer delay_;
    Mailbox mailbox_;
    Worker worker_;
};

} // namespace mfg::ui
