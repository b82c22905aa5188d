#include "ui/plots/plot_view.h"

#include "ui/plots/readout.h"

#include <QHelpEvent>
#include <QToolTip>

#include <utility>

namespace mfg::ui {

PlotView::PlotView(Session& session, View view) : session_(session), view_(view) {
    setAttribute(Qt::WA_OpaquePaintEvent);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleName(titleOf(view));
    connect(&session.runner, &SolveRunner::frameChanged, this, [this] {
        invalidate();
        // The quick answer sets the scales, whether or not the refined one comes before the next painting.
        if (const Frame& frame = *session_.runner.frame();
            frame.provisional && frame.isAnswer() && isVisible())
            chart();
    });
    connect(&session.runner, &SolveRunner::answerRefined, this, &PlotView::invalidate);
    connect(&session.runner, &SolveRunner::stateChanged, this, [this] {
        if (chart_.faded != session_.isOutOfDate())
            invalidate();
    });
    connect(&session.playback, &Playback::revealChanged, this, &PlotView::invalidate);
    connect(&session.view, &ViewState::changed, this, &PlotView::invalidate);
    connect(&session.view, &ViewState::cursorMoved, this,
            [this] { viewInfo(view_).form == ViewInfo::Form::AtCursor ? invalidate() : update(); });
    connect(&session.analyses, &Analyses::changed, this, [this] {
        if (viewInfo(view_).need != Need::Nothing)
            invalidate();
    });
    connect(&session.view, &ViewState::mapLookChanged, this, &PlotView::refit);
    connect(&session.lesson, &LessonRun::changed, this, [this] {
        const bool guessWent = chart_.curve(tr("Your guess")) && !session_.lesson.guessOn(view_);
        guessWent || chart_.covered != session_.lesson.covers(view_) ? refit() : invalidate();
    });
    connect(&session, &Session::scenarioArrived, this, &PlotView::refit);
    connect(&Appearance::instance(), &Appearance::changed, this, &PlotView::invalidate);
}

void PlotView::setView(View view) {
    view_ = view;
    probe_.reset();
    setAccessibleName(titleOf(view));
    refit();
}

void PlotView::setDifference(bool difference) {
    difference_ = difference;
    refit();
}

void PlotView::setGroup(int group) {
    if (std::exchange(group_, group) != group)
        refit();
}

void PlotView::forgetScales() {
    steadyX_.forget();
    steadyY_.forget();
    steadyColours_.forget();
}

void PlotView::refit() {
    forgetScales();
    invalidate();
}

void PlotView::setProbe(std::optional<QPointF> point) {
    probe_ = point;
    update();
}

void PlotView::setFrozen(bool frozen) {
    frozen_ = frozen;
    invalidate();
}

void PlotView::invalidate() {
    chartIsStale_ = imageIsStale_ = true;
    update();
}

Picture PlotView::picture() {
    const ViewState& shared = session_.view;
    const Guess* guess = session_.lesson.guessOn(view_);
    const ChartStyle style = chartStyle();
    // Fewer cells than pixels, so that none is lost in drawing.
    const QSize plotArea =
        (size() - QSize(style.size(7), style.size(6))).expandedTo({40, 40}) * devicePixelRatioF();
    return {.frame = session_.runner.frame(),
            .baseline = shared.baseline(),
            .difference = difference_,
            .outOfDate = session_.isOutOfDate(),
            .reveal = session_.playback.reveal(),
            .cursor = shared.cursor().value_or(0.5),
            .zoom = shared.zoom(),
            .agent = shared.agent(),
            .findings = session_.analyses.find(viewInfo(view_).need, session_.runner.frame()),
            .resolution = plotArea.boundedTo({1200, 900}),
            .look = shared.mapLook(),
            .covered = session_.lesson.covers(view_),
            .guess = guess ? std::optional(*guess) : std::nullopt,
            .chosenGroup = group_};
}

const Chart& PlotView::chart() {
    if (std::exchange(chartIsStale_, false)) {
        Chart fresh = buildChart(view_, picture());
        if (fresh.title != chart_.title ||
            fresh.x.symbol != chart_.x.symbol) // Another group, or changes in place of gains.
            forgetScales();
        holdScales(fresh);
        if (fresh.badge.givesIteration &&
            Appearance::theme().presenting) // It would lie on the data, and the bar has it.
            fresh.badge = {};
        chart_ = std::move(fresh);
    }
    return chart_;
}

DataMotion PlotView::motion() const {
    const Frame& frame = *session_.runner.frame();
    if (session_.document.inGesture() || (frame.report && !frame.isAnswer()))
        return DataMotion::Moving;
    const Need need = viewInfo(view_).need;
    const bool awaited = session_.analyses.isAwaited(need) ||
                         (frame.provisional && need != Need::Nothing && need != Need::OtherPrices);
    return frame.report && !awaited ? DataMotion::Resting : DataMotion::Passing;
}

void PlotView::holdScales(Chart& chart) {
    if (!session_.runner.frame() || (!chart.placeholder.isEmpty() && !chart.covered))
        return;
    const DataMotion now = motion();
    if (chart.x.kind == AxisKind::Quantity)
        chart.x.range = steadyX_.follow(chart.x.range, now);
    if (chart.y.kind == AxisKind::Quantity)
        chart.y.range = frozen_ ? chart_.y.range : steadyY_.follow(chart.y.range, now);
    if (!chart.heatmap)
        return;
    Interval& colours = chart.heatmap->scale.range;
    // A finer grid sharpens the density's peaks. The arrowhead says so, and the scale need not jump.
    if (chart.heatmap->colours == ColourMap::Magma && !session_.view.mapLook().peaks &&
        chart.heatmap->scale.spacing != Spacing::Logarithmic)
        colours.max = steadyColours_.topIfNear(colours.max, 2);
    colours = steadyColours_.follow(colours, now, chart.heatmap->ceiling);
    // Headroom must not move zero from the middle of a signed scale or the bottom of a density's.
    if (chart.heatmap->colours == ColourMap::Diverging)
        colours = {std::min(colours.min, -colours.max), std::max(colours.max, -colours.min)};
    else if (chart.heatmap->colours == ColourMap::Magma)
        colours.min = 0;
}

ChartStyle PlotView::chartStyle() const {
    const bool presenting = Appearance::theme().presenting;
    // Text grows with the window, by the same amount in every pane, unless the pane is too small for it.
    const double forTheWindow =
        std::clamp(window()->height() / 720.0, 1.0, presenting ? 1.0 : 1.3) * smallEm();
    return {Appearance::theme(),
            qRound(std::max(10.0, std::min({forTheWindow, width() / 26.0, height() / 13.5}))), false,
            presenting};
}

void PlotView::draw() {
    const QSize pixels = size() * devicePixelRatioF();
    if (!std::exchange(imageIsStale_, false) && image_.size() == pixels)
        return;
    if (image_.size() != pixels)
        image_ = QImage(pixels, QImage::Format_RGB32);
    image_.setDevicePixelRatio(devicePixelRatioF());
    const PlacedChart placed{&chart(), rect()};
    geometry_ = renderer_.paint(image_, {&placed, 1}, chartStyle()).front();
}

const PlotGeometry& PlotView::plotGeometry() {
    draw();
    return geometry_;
}

QStringList PlotView::readout() {
    return probe_ ? readOff(chart(), *probe_) : QStringList();
}

// Over the data, the readout does the explaining.
bool PlotView::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip)
        return QWidget::event(event);
    if (const auto* help = static_cast<QHelpEvent*>(event); !geometry_.area.contains(help->pos()))
        QToolTip::showText(help->globalPos(), explanationOf(view_, session_.document.scenario().units), this);
    return true;
}

void PlotView::paintEvent(QPaintEvent* /*event*/) {
    draw();
    QPainter painter(this);
    painter.drawImage(0, 0, image_);
    const ChartStyle style = chartStyle();
    const FramePtr& frame = session_.runner.frame();
    if (const auto cursor = session_.view.cursor(); cursor && frame)
        paintCursor(painter, chart_, geometry_, *cursor * frame->market().timeline.horizon, style);
    if (probe_) {
        const QPointF anchor = geometry_.toPixel(probe_->x(), probe_->y());
        if (chart_.heatmap && !underMouse())
            paintDot(painter, anchor, Ink::Reference, style);
        paintReadout(painter, readout(), anchor, QRectF(rect()).adjusted(2, 2, -2, -2), style);
    }
}

void PlotView::resizeEvent(QResizeEvent* /*event*/) {
    invalidate();
}

} // namespace mfg::ui
