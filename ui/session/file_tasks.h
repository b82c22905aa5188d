#pragma once

#include "ui/session/lane.h"

#include <QObject>

namespace mfg::ui {

/// What a task may use while it runs, off the GUI thread.
struct TaskContext {
    std::stop_token stop;
    std::function<void(double)> onProgress;
    std::function<void(Lane::Delivery)> onGuiThread;
};

/// Reads and writes files off the GUI thread, one task at a time, with progress and cancel.
class FileTasks : public QObject {
    Q_OBJECT

public:
    ~FileTasks() override { cancel(); }

    /// `work` returns what to do afterwards on the GUI thread. If it throws, failed() gives the message.
    using Work = std::function<std::function<void()>(const TaskContext&)>;
    void start(const QString& activity, Work work);

    /// Asks the tasks to stop. One that gets done all the same, such as a save, still reports that.
    void cancel();
    /// Stops them, and nothing more is heard of them.
    void abandon();
    bool isBusy() const { return lane_.isBusy(); }
    const QString& activity() const { return activity_; }
    double progress() const { return progress_; }

signals:
    void changed();
    void failed(const QString& message);
    void cancelled();

private:
    QString activity_;
    double progress_ = 0;
    std::stop_source stop_;
    Lane lane_;
};

} // namespace mfg::ui
