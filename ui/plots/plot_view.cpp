#include "ui/plots/plot_view.h"

#include "ui/plots/readout.h"
#include "ui/style/spoken_values.h"

#include <QHelpEvent>
#include <QToolTip>

#include <utility>

namespace mfg::ui {

PlotView::PlotView(Session& session, int index) : session_(session), index_(index), shown_(state()) {
    setAttribute(Qt::WA_OpaquePaintEvent);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setAccessibleName(titleOf(view()));
    connect(&session.view, &ViewState::panesChanged, this, &PlotView::followPane);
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
            [this] { viewInfo(view()).form == ViewInfo::Form::AtCursor ? invalidate() : update(); });
    connect(&session.analyses, &Analyses::changed, this, [this] {
        if (needOf(view()) != Need::Nothing || state().change)
            invalidate();
    });
    connect(&session.view, &ViewState::mapLookChanged, this, &PlotView::refit);
    connect(&session.lesson, &LessonRun::changed, this, [this] {
        const bool guessWent = chart_.curve(Role::Guess) && !session_.lesson.guessOn(view());
        guessWent || chart_.covered != session_.lesson.covers(view()) ? refit() : invalidate();
    });
    connect(&session, &Session::scenarioArrived, this, &PlotView::refit);
    connect(&Appearance::instance(), &Appearance::changed, this, &PlotView::invalidate);
}

void PlotView::followPane() {
    if (std::exchange(shown_, state()) == state())
        return;
    probe_.reset();
    setAccessibleName(titleOf(view()));
    refit();
}

void PlotView::forgetScales() {
    holdings_.reset();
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
    setSpokenValue(*this, {readout().join(", ")});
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
    const Guess* guess = session_.lesson.guessOn(view());
    const ChartStyle style = chartStyle();
    // Fewer cells than pixels, so that none is lost in drawing.
    const QSize plotArea =
        (size() - QSize(style.size(7), style.size(6))).expandedTo({40, 40}) * devicePixelRatioF();
    std::vector<Ghost> ghosts = ghostsOf(shared->baselines);
    std::erase_if(ghosts, [](const Ghost& ghost) { return !ghost.frame; });
    return {.frame = session_.runner.frame(),
            .ghosts = ghosts,
            .difference = state().change,
            .outOfDate = session_.isOutOfDate(),
            .reveal = session_.playback.reveal(),
            .cursor = shared->cursor.value_or(0.5),
            .zoom = shared->zoom,
            .agent = shared->agent,
            .findings = session_.analyses.findings(),
            .resolution = plotArea.boundedTo({1200, 900}),
            .look = shared->look,
            .covered = session_.lesson.covers(view()),
            .guess = guess ? std::optional(*guess) : std::nullopt,
            .subject = state().subject,
            .allLines = state().allLines,
            .holdings = holdings_};
}

const Chart& PlotView::chart() {
    if (std::exchange(chartIsStale_, false)) {
        Picture shown = picture();
        if (shown.frame && showsOneGroup(view())) {
            const Interval crowded = shown.crowdedHoldings();
            const Interval domain = shown.grid().domain;
            const bool holds = holdings_ && motion() != DataMotion::Resting &&
                               domain.contains(holdings_->min) && domain.contains(holdings_->max);
            holdings_ = shown.holdings =
                holds ? including(*holdings_, Eigen::Array2d(crowded.min, crowded.max)) : crowded;
        }
        Chart fresh = buildChart(view(), shown);
        // Another group, or changes in place of gains; and each iteration's change is far smaller than the
        // last.
        if (fresh.title != chart_.title || fresh.x.symbol != chart_.x.symbol ||
            (state().change && fresh.heatmap &&
             (shown.frame->isMidway() || !chart_.heatmap ||
              fresh.heatmap->scale.label != chart_.heatmap->scale.label))) {
            forgetScales();
            holdings_ = shown.holdings;
        }
        holdScales(fresh);
        if (Appearance::theme().presenting && fresh.badge.givesIteration)
            fresh.badge = {}; // It would lie on the data, and the bar has it.
        const bool linesChanged = fresh.hasMoreLines != chart_.hasMoreLines;
        chart_ = std::move(fresh);
        if (linesChanged)
            emit moreLinesChanged();
    }
    return chart_;
}

DataMotion PlotView::motion() const {
    const Frame& frame = *session_.runner.frame();
    if (session_.document.inGesture() || frame.isMidway())
        return DataMotion::Moving;
    const Need need = needOf(view());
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
    if (chart.heatmap->colours == ColourMap::Magma && !session_.view->look.peaks &&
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
        QToolTip::showText(help->globalPos(), explanationOf(view(), session_.document.scenario().units),
                           this);
    return true;
}

void PlotView::paintEvent(QPaintEvent* /*event*/) {
    draw();
    QPainter painter(this);
    painter.drawImage(0, 0, image_);
    const ChartStyle style = chartStyle();
    const FramePtr& frame = session_.runner.frame();
    if (const auto cursor = session_.view->cursor; cursor && frame)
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
