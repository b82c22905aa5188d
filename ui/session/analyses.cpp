#include "ui/session/analyses.h"

namespace mfg::ui {

const ResponseState& Analyses::response(const Frame& frame) {
    if (responseWanted_ == frame.scenario)
        return response_;
    response_.progress = 0;
    if (frame.fidelity != Fidelity::Full) { // A hundred solves would slow the drag; wait for its end.
        cancelResponse();
        return response_;
    }
    responseWanted_ = frame.scenario;
    const auto job = [this, scenario = frame.scenario,
                      request = ++responseRequest_](const std::stop_token& stop) {
        const auto showProgress = [&](double done) {
            postResponse(request, [done](ResponseState& state) { state.progress = done; });
        };
        ResponseState result;
        try {
            result.map =
                std::make_shared<const PriceResponse>(measurePriceResponse(scenario, stop, showProgress));
        } catch (const InputError& error) {
            result.failure = QString::fromStdString(error.rule());
        }
        postResponse(request, [result](ResponseState& state) { state = result; });
    };
    responseWorker_.submit(job, Worker::Policy::Interrupt);
    return response_;
}

void Analyses::postResponse(int request, const std::function<void(ResponseState&)>& update) {
    mailbox_.post([this, request, update] {
        if (request != responseRequest_)
            return;
        update(response_);
        emit changed();
    });
}

void Analyses::cancelResponse() {
    ++responseRequest_;
    responseWanted_.reset();
    responseWorker_.cancel();
}

const std::shared_ptr<const SplitState>& Analyses::split(const FramePtr& frame) {
    if (splitWanted_.lock() == frame)
        return split_;
    splitWanted_ = frame;
    const auto job = [this, frame](const std::stop_token& stop) {
        auto result = std::make_shared<const SplitState>(
            SplitState{frame, splitPrice(frame->market(), *frame->fields, frame->answeredPrice(), stop)});
        mailbox_.post([this, result] {
            split_ = result;
            emit changed();
        });
    };
    splitWorker_.submit(job, Worker::Policy::Follow);
    return split_;
}

} // namespace mfg::ui
