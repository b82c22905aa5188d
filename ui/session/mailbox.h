#pragma once

#include <QObject>

#include <deque>
#include <functional>
#include <mutex>

namespace mfg::ui {

/// Runs, on the GUI thread and in order, what other threads post. Whatever is unread when it goes is dropped.
/// A queued Qt call would do the same, but ThreadSanitizer cannot see Qt's locks and could check nothing.
class Mailbox : public QObject {
public:
    void post(std::function<void()> letter);

protected:
    void customEvent(QEvent* event) override;

private:
    std::mutex mutex_;
    std::deque<std::function<void()>> letters_;
};

} // namespace mfg::ui
