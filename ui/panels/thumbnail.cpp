#include "ui/panels/thumbnail.h"

#include "ui/plots/picture.h"

#include <QPainter>

namespace mfg::ui {
namespace {

constexpr int sampleCount = 61;

template <class Values>
Series thinned(const Values& values) {
    return Series::LinSpaced(sampleCount, 0, static_cast<double>(values.size() - 1))
        .unaryExpr([&](double place) {
            const double below = std::floor(place);
            const auto index = static_cast<Eigen::Index>(below);
            return std::lerp(values[index], values[std::min(index + 1, values.size() - 1)], place - below);
        });
}

Series samplesOf(const Market& market, Key key, double cursor) {
    const SampledCosts& costs = *market.agents().costs;
    const int first = costs.padding.left;
    const int count = market.agents().grid.columns();
    switch (key) {
    case Key::Impact:
        return Series::LinSpaced(sampleCount, -market.agents().typicalRate(), market.agents().typicalRate())
            .unaryExpr([&](double rate) { return market.agents().impact.cost(rate); });
    case Key::Potential:
        return thinned(
            costs
                .potentialAt(static_cast<int>(
                    (costs.times.tail(costs.times.size() - 1) <= cursor * market.timeline.horizon).count()))
                .segment(first, count));
    case Key::Terminal: return thinned(costs.terminal.segment(first, count));
    case Key::Density: return thinned(market.agents().initialMass / market.agents().grid.dx());
    default: return thinned(market.supply.total);
    }
}

Ink inkOfFunction(Key key) {
    switch (key) {
    case Key::Impact: return Ink::Impact;
    case Key::Potential:
    case Key::Terminal: return Ink::Value;
    case Key::Density: return Ink::Density;
    default: return Ink::Supply;
    }
}

} // namespace

Thumbnail::Thumbnail(Session& session, Key key) : session_(session), key_(key) {
    setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Preferred);
    connect(&session.runner, &SolveRunner::frameChanged, this, &Thumbnail::resample);
    connect(&session, &Session::scenarioArrived, this, [this] {
        steady_.forget();
        samples_.resize(0);
        resample();
    });
    if (key == Key::Potential)
        connect(&session.view, &ViewState::cursorMoved, this, &Thumbnail::resample);
}

QSize Thumbnail::sizeHint() const {
    return {em(4), em(2)};
}

void Thumbnail::resample() {
    const FramePtr& frame = session_.runner.frame();
    if (!frame)
        return;
    const Series fresh = samplesOf(frame->market(), key_, session_.view->cursor.value_or(0));
    if (fresh.size() == samples_.size() && (fresh == samples_).all())
        return;
    samples_ = fresh;

    // Were it refitted at every move, a slider that only scales the function would seem to do nothing.
    range_ = steady_.follow(paddedRange({samples_.minCoeff(), samples_.maxCoeff()}),
                            session_.document.inGesture() ? DataMotion::Moving : DataMotion::Resting);
    update();
}

void Thumbnail::paintEvent(QPaintEvent* /*event*/) {
    const Theme& theme = Appearance::theme();
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(theme.rule());
    painter.setBrush(theme.paper());
    painter.drawRoundedRect(QRectF(rect()).adjusted(0.5, 0.5, -0.5, -0.5), 5, 5);

    const QRectF area = QRectF(rect()).adjusted(4, 2, -4, -2);
    QPolygonF line;
    for (Eigen::Index n = 0; n < samples_.size(); ++n)
        line << QPointF(area.left() + area.width() * static_cast<double>(n) / (sampleCount - 1),
                        area.bottom() - area.height() * (samples_[n] - range_.min) / range_.width());
    painter.setPen(QPen(theme.colourOf(inkOfFunction(key_)), em() / 8.0));
    painter.drawPolyline(line);
}

} // namespace mfg::ui
