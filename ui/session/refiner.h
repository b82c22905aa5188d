#pragma once

#include "ui/session/frame.h"
#include "ui/session/mailbox.h"
#include "ui/session/worker.h"

namespace mfg::ui {

/// Completes a quick answer in the background, one at a time.
class Refiner {
public:
    using Delivery = std::function<void(std::shared_ptr<const Report>)>;

    /// Gives up whatever it was doing. `deliver` is called on the GUI thread.
    void start(std::shared_ptr<const Report> quick, Delivery deliver);
    void cancel();

    bool isBusy() const { return busy_; }

private:
    int latest_ = 0;
    bool busy_ = false;
    Mailbox mailbox_;
    Worker worker_; ///< Last, so that it is joined before anything it uses goes.
};

} // namespace mfg::ui
