#include "ui/session/file_tasks.h"

#include "core/market/cancellation.h"

namespace mfg::ui {

void FileTasks::start(const QString& activity, Work work) {
    ++pending_;
    activity_ = activity;
    progress_ = 0;
    emit changed();

    // Tasks have their own stop token, so that each one reports back even if it is cancelled while waiting.
    const auto job = [this, work = std::move(work), stop = stop_.get_token()](const std::stop_token&) {
        const auto onProgress = [this](double done) {
            mailbox_.post([this, done] {
                progress_ = done;
                emit changed();
            });
        };
        std::function<void()> afterwards;
        try {
            throwIfStopped(stop);
            afterwards = work({stop, onProgress, mailbox_});
        } catch (const Cancelled&) {
            afterwards = [this] { emit cancelled(); };
        } catch (const std::exception& error) {
            afterwards = [this, message = QString(error.what())] { emit failed(message); };
        }
        mailbox_.post([this, afterwards] {
            --pending_;
            afterwards();
            emit changed();
        });
    };
    worker_.submit(job, Worker::Policy::Queue);
}

void FileTasks::cancel() {
    stop_.request_stop();
    stop_ = {};
}

} // namespace mfg::ui
