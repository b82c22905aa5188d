#include "ui/session/mailbox.h"

#include <QCoreApplication>

namespace mfg::ui {

void Mailbox::post(std::function<void()> letter) {
    const std::scoped_lock lock(mutex_);
    letters_.push_back(std::move(letter));
    QCoreApplication::postEvent(this, new QEvent(QEvent::User));
}

void Mailbox::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(mutex_);
    const std::function<void()> letter = std::move(letters_.front());
    letters_.pop_front();
    lock.unlock();
    letter();
}

} // namespace mfg::ui
