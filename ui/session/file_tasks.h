#pragma once

#include "ui/session/mailbox.h"
#include "ui/session/worker.h"

#include <QObject>

namespace mfg::ui {

/// What a task may use while it runs, off the GUI thread.
struct TaskContext {
    std::stop_token stop;
    std::function<void(double)> onProgress;
    Mailbox& guiThread;
};

/// Reads and writes files off the GUI thread, one task at a time, with progress and cancel.
class FileTasks : public QObject {
    Q_OBJECT

public:
    ~FileTasks() override { cancel(); }

    /// `work` returns what to do afterwards on the GUI thread. If it throws, failed() gives the message.
    using Work = std::function<std::function<void()>(const TaskContext&)>;
    void start(const QString& activity, Work work);

    void cancel();
    bool isBusy() const { return pending_ > 0; }
    const QString& activity() const { return activity_; }
    double progress() const { return progress_; }

signals:
    void changed();
    void failed(const QString& message);
    void cancelled();

private:
    int pending_ = 0;
    QString activity_;
    double progress_ = 0;
    std::stop_source stop_;
    Mailbox mailbox_;
    Worker worker_;
};

} // namespace mfg::ui
