#include "ui/plots/chart_view.h"

namespace mfg::ui {

void ChartView::setChart(Chart chart) {
    chart_ = std::move(chart);
    setAccessibleName(chart_.title);
    update();
}

void ChartView::paintEvent(QPaintEvent* /*event*/) {
    const PlacedChart placed{&chart_, rect()};
    renderer_.paint(*this, {&placed, 1}, {Appearance::theme(), em(), true});
}

} // namespace mfg::ui
