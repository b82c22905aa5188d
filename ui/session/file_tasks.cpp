#include "ui/session/file_tasks.h"

#include "core/market/cancellation.h"

namespace mfg::ui {

void FileTasks::start(const QString& activity, Work work) {

    activity_ = activity;
    progress_ = 0;

    // Tasks have their own stop token, so that each one reports back even if it is cancelled while waiting.
    const auto job = [this, work = std::move(work), stop = stop_.get_token()](const Lane::Job& own) {
        const auto onProgress = [&](double done) {
            own.post([this, done] {
                progress_ = done;
                emit changed();
            });
        };
        std::function<void()> afterwards;
        try {
            throwIfStopped(stop);
            afterwards = work({stop, onProgress, own.post});
        } catch (const Cancelled&) {
            afterwards = [this] { emit cancelled(); };
        } catch (const std::exception& error) {
            afterwards = [this, message = QString(error.what())] { emit failed(message); };
        }
        return [this, afterwards] {
            afterwards();
            emit changed();
        };
    };
    lane_.submit(job, Lane::Policy::Queue);
    emit changed();
}

void FileTasks::abandon() {
    cancel();
    lane_.cancel();
    emit changed();
}

void FileTasks::cancel() {
    stop_.request_stop();
    stop_ = {};
}

} // namespace mfg::ui
