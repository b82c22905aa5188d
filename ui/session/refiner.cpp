#include "ui/session/refiner.h"

#include "core/market/cancellation.h"

namespace mfg::ui {

void Refiner::start(std::shared_ptr<const Report> quick, Delivery deliver) {
    busy_ = true;
    const auto job = [this, quick = std::move(quick), deliver = std::move(deliver),
                      number = ++latest_](const std::stop_token& stop) {
        std::shared_ptr<const Report> report = quick;
        try {
            report = std::make_shared<const Report>(completed(*quick, stop));
        } catch (const Cancelled&) {
            throw;
        } catch (const std::exception&) {
            // The quick answer stands, and says that it is unchecked.
        }
        mailbox_.post([this, report, deliver, number] {
            if (number != latest_)
                return;
            busy_ = false;
            deliver(report);
        });
    };
    worker_.submit(job, Worker::Policy::Interrupt);
}

void Refiner::cancel() {
    ++latest_;
    if (std::exchange(busy_, false))
        worker_.cancel();
}

} // namespace mfg::ui
