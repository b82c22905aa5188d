#pragma once

#include "core/analysis/price_response.h"
#include "core/analysis/price_split.h"
#include "ui/session/frame.h"
#include "ui/session/mailbox.h"
#include "ui/session/worker.h"

#include <QObject>

namespace mfg::ui {

/// The latest response map, which may still be that of an earlier scenario.
struct ResponseState {
    std::shared_ptr<const PriceResponse> map;
    std::optional<double> progress; ///< Set while a newer map is on its way.
    QString failure;
};

struct SplitState {
    FramePtr frame;
    PriceSplit split;
};

/// Results that only some views need, computed off the GUI thread when a view first asks for them.
class Analyses : public QObject {
    Q_OBJECT

public:
    /// Both return what there is now, and announce changed() when there is something newer.
    const ResponseState& response(const Frame& frame);
    const std::shared_ptr<const SplitState>& split(const FramePtr& frame);

    /// For when no pane shows the response map any more.
    void cancelResponse();

signals:
    void changed();

private:
    void postResponse(int request, const std::function<void(ResponseState&)>& update);

    ResponseState response_;
    std::optional<Scenario> responseWanted_;
    int responseRequest_ = 0;
    std::shared_ptr<const SplitState> split_;
    std::weak_ptr<const Frame> splitWanted_;
    Mailbox mailbox_;
    Worker responseWorker_;
    Worker splitWorker_;
};

} // namespace mfg::ui
