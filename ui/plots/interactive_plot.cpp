#include "ui/plots/interactive_plot.h"

#include "ui/style/controls.h"

#include <QApplication>
#include <QMouseEvent>
#include <QPinchGesture>

namespace mfg::ui {
namespace {

constexpr double zoomStep = 0.8;

/// An arrow key moves by this share of the visible range.
constexpr double keyStep = 0.02;

double clampTo(Interval range, double value) {
    return std::clamp(value, range.min, range.max);
}

QPoint directionOf(int key) {
    switch (key) {
    case Qt::Key_Left: return {-1, 0};
    case Qt::Key_Right: return {1, 0};
    case Qt::Key_Up: return {0, 1};
    case Qt::Key_Down: return {0, -1};
    default: return {};
    }
}

} // namespace

InteractivePlot::InteractivePlot(Session& session, int index) : PlotView(session, index) {
    setMouseTracking(true);
    grabGesture(Qt::PinchGesture);
    setFocusPolicy(Qt::StrongFocus);
    setAccessibleDescription(
        tr("Arrow keys read off values; with Shift they pan. Plus and minus zoom. Enter starts an agent."));
    connect(&session.document, &Document::settleRequested, this, &InteractivePlot::endSketch);
}

bool InteractivePlot::offers(Tool tool) const {
    if (session().lesson.isAsking()) // A stroke is then a guess, and must not change the market.
        return false;
    return (view() == View::Market && !session().document.scenario().hasParties()) ||
           (view() == View::Price && tool == Tool::Draw &&
            isSetUp(session().document.scenario(), Experiment::Auction));
}

void InteractivePlot::setTool(Tool tool) {
    endSketch();
    tool_ = tool;
    setCursor(tool == Tool::Pan ? Qt::ArrowCursor : Qt::CrossCursor);
}

std::array<Interval*, 2> InteractivePlot::zoomedRanges(Zoom& zoom) {
    const auto rangeOf = [&](const Axis& axis) -> Interval* {
        if (axis.kind == AxisKind::Time)
            return &zoom.time;
        return axis.kind == AxisKind::Holdings ? &zoom.holdings : nullptr;
    };
    return {rangeOf(chart().x), chart().y.kind == chart().x.kind ? nullptr : rangeOf(chart().y)};
}

void InteractivePlot::zoomBy(double factor, QPointF about) {
    Zoom zoom = session().view->zoom;
    const auto [horizontal, vertical] = zoomedRanges(zoom);
    for (const auto& [range, share] : {std::pair{horizontal, about.x()}, {vertical, about.y()}}) {
        if (!range)
            continue;
        const double width = std::max(range->width() * factor, ViewState::deepestZoom);
        const double start = range->min + share * (range->width() - width);
        *range = {start, start + width};
    }
    session().view.set(&WindowState::zoom, zoom);
}

void InteractivePlot::panFrom(Zoom zoom, QPointF shares) {
    const auto [horizontal, vertical] = zoomedRanges(zoom);
    for (const auto& [range, share] : {std::pair{horizontal, shares.x()}, {vertical, shares.y()}})
        if (range)
            *range = {range->min + share * range->width(), range->max + share * range->width()};
    session().view.set(&WindowState::zoom, zoom);
}

void InteractivePlot::pointAt(QPointF point) {
    setProbe(point);
    const FramePtr& frame = session().runner.frame();
    if (frame && chart().x.kind == AxisKind::Time && !session().view.isPlayingTime())
        session().view.setCursor(point.x() / frame->market().timeline.horizon);
}

void InteractivePlot::startAgent(QPointF point) {
    if (viewInfo(view()).form == ViewInfo::Form::FieldMap && !chart().covered)
        session().view.set(&WindowState::agent, AgentStart{point.x(), point.y(), 0, group()});
}

bool InteractivePlot::takesGuess() {
    return chart().covered && chart().takesAGuess;
}

std::optional<Handle> InteractivePlot::handleAt(QPointF pixel) {
    const PlotGeometry geometry = plotGeometry();
    for (const Handle& handle : chart().handles) {
        const QPointF gap = geometry.toPixel(handle.place, handle.place) - pixel;
        if (std::abs(handle.isUpright() ? gap.x() : gap.y()) <= em(0.55) && geometry.area.contains(pixel))
            return handle;
    }
    return std::nullopt;
}

std::optional<std::string> InteractivePlot::historyAt(QPointF pixel) {
    const PlotGeometry geometry = plotGeometry();
    std::optional<std::string> nearest;
    double least = em(0.9);
    for (const Curve& curve : chart().curves) {
        for (Eigen::Index n = 1; !curve.history.empty() && n < curve.x.size(); ++n) {
            const QPointF from = geometry.toPixel(curve.x[n - 1], curve.y[n - 1]);
            const QPointF along = geometry.toPixel(curve.x[n], curve.y[n]) - from;
            const double share = std::clamp(
                QPointF::dotProduct(pixel - from, along) / QPointF::dotProduct(along, along), 0.0, 1.0);
            if (const double distance = QLineF(pixel, from + share * along).length(); distance < least) {
                least = distance;
                nearest = curve.history;
            }
        }
    }
    return nearest;
}

Qt::CursorShape InteractivePlot::cursorAt(QPointF pixel) {
    if (const std::optional<Handle> handle = handleAt(pixel))
        return handle->isUpright() ? Qt::SizeHorCursor : Qt::SizeVerCursor;
    if (tool() != Tool::Pan)
        return Qt::CrossCursor;
    return historyAt(pixel) ? Qt::PointingHandCursor : Qt::ArrowCursor;
}

void InteractivePlot::beginSketch() {
    const FramePtr& frame = session().runner.frame();
    if (sketch_ || !frame)
        return;
    if (takesGuess()) {
        sketch_ = [this, across = chart().x.range,
                   last = std::optional<SketchPoint>()](SketchPoint point) mutable {
            point.value = clampTo(chart().y.range, point.value);
            session().lesson.drawGuess(view(), across, last.value_or(point), point);
            last = point;
        };
    } else if (const std::optional<Handle> dot = press_ ? press_->handle : std::nullopt;
               dot && !dot->slider.empty()) {
        sketch_ = [this, name = dot->slider](SketchPoint point) {
            session().document.edit(tr("Change %1").arg(name.c_str()), [&](Scenario& scenario) {
                if (Parameter* slider = scenario.findParameter(name);
                    slider && session().analyses.curve.state().result)
                    slider->assign(roundedWithin(session().analyses.curve.state().result->range, point.time));
            });
        };
        gesture_.emplace(session().document);
    } else if (const std::optional<Handle> handle = press_ ? press_->handle : std::nullopt) {
        const std::shared_ptr<Sketch> stroke =
            handle->isUpright() ? beginMovingFork(handle->address.group, frame->market().timeline)
                                : beginMovingBound(handle->address.key, frame->market().outside.band,
                                                   chart().y.range.width());
        sketch_ = [this, stroke, fork = handle->isUpright()](SketchPoint point) {
            session().document.edit(fork ? tr("Drag the news") : tr("Drag the cap or the floor"),
                                    [&](Scenario& scenario) { stroke->moveTo(point, scenario); });
        };
        gesture_.emplace(session().document);
    } else {
        const std::shared_ptr<Sketch> stroke =
            view() == View::Price ? beginDrawingPrice(frame->market().agents().grid, frame->price())
                                  : (tool() == Tool::Draw ? beginDrawing : beginShock)(frame->log.market);
        sketch_ = [this, stroke](SketchPoint point) {
            session().document.edit(tool() == Tool::Draw ? tr("Draw") : tr("Drag a shock"),
                                    [&](Scenario& scenario) { stroke->moveTo(point, scenario); });
        };
        gesture_.emplace(session().document);
    }
    setFrozen(true);
}

void InteractivePlot::sketchTo(QPointF point) {
    if (sketch_)
        sketch_({point.x(), point.y()});
}

void InteractivePlot::endSketch() {
    if (!sketch_)
        return;
    sketch_ = nullptr;
    gesture_.reset();
    setFrozen(false);
}

void InteractivePlot::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !plotGeometry().area.contains(event->position()))
        return;
    press_ = {event->position(), session().view->zoom, false, handleAt(event->position())};
    endSketch();
}

void InteractivePlot::mouseMoveEvent(QMouseEvent* event) {
    const PlotGeometry geometry = plotGeometry();
    const QPointF point = geometry.toData(event->position());
    const QPointF moved = press_ ? event->position() - press_->pixel : QPointF();
    // A click, even an unsteady one, must not draw.
    if (press_ && !press_->moved &&
        moved.manhattanLength() > QApplication::startDragDistance() * (holdsPen() ? 1 : 0.5)) {
        press_->moved = true;
        if (holdsPen())
            beginSketch();
        sketchTo(geometry.toData(press_->pixel));
    }
    if (press_ && sketch_)
        sketchTo(point);
    else if (press_ && press_->moved && !holdsPen())
        panFrom(press_->zoom, {-moved.x() / geometry.area.width(), moved.y() / geometry.area.height()});
    if (!press_)
        setCursor(cursorAt(event->position()));
    if (!press_ && geometry.area.contains(event->position()))
        pointAt(point);
    else
        setProbe({});
}

void InteractivePlot::mouseReleaseEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !press_)
        return;
    if (!press_->moved) // A finger cannot hover, so a tap reads off the values.
        pointAt(plotGeometry().toData(press_->pixel));
    if (!press_->moved && holdsPen())
        session().say(press_->handle ? tr("Hold the button down and drag to move it.")
                                     : tr("Hold the button down and drag to draw."),
                      Tone::Plain);
    else if (const std::optional<std::string> history =
                 press_->moved ? std::nullopt : historyAt(press_->pixel))
        session().showHistory(*history);
    else if (!press_->moved)
        startAgent(plotGeometry().toData(press_->pixel));
    press_.reset();
    endSketch();
}

QPointF InteractivePlot::sharesAt(QPointF pixel) {
    const QRectF area = plotGeometry().area;
    return {(pixel.x() - area.left()) / area.width(), (area.bottom() - pixel.y()) / area.height()};
}

void InteractivePlot::wheelEvent(QWheelEvent* event) {
    zoomBy(std::pow(zoomStep, event->angleDelta().y() / 120.0), sharesAt(event->position()));
}

void InteractivePlot::moveProbe(QPoint direction) {
    const Axis x = chart().x;
    const Axis y = chart().y;
    const QPointF from = probe().value_or(plotGeometry().toData(plotGeometry().area.center()));
    const auto moved = [](const Axis& axis, double value, int steps) {
        const double step = axis.kind == AxisKind::Count ? 1 : keyStep * axis.range.width();
        const double factor = std::pow(axis.range.max / axis.range.min, keyStep * steps);
        return clampTo(axis.range,
                       axis.kind == AxisKind::Logarithmic ? value * factor : value + steps * step);
    };
    pointAt({moved(x, from.x(), direction.x()), moved(y, from.y(), direction.y())});
}

/// With a tool in hand, Enter puts the pen down on the curve and lifts it; the arrows move it.
void InteractivePlot::togglePen() {
    const Curve* curve = chart().curve(Role::Drawable);
    if (sketch_ || !(curve || takesGuess())) {
        endSketch();
        return;
    }
    QPointF start = probe().value_or(
        QPointF(takesGuess() ? chart().x.range.min : chart().x.range.centre(), chart().y.range.centre()));
    if (!takesGuess()) {
        Eigen::Index step = 0;
        (curve->x - start.x()).abs().minCoeff(&step);
        start.setY(curve->y[step]);
    }
    pointAt(start);
    beginSketch();
    sketchTo(start);
}

// While the pen is down, the arrows move it and not the presentation.
bool InteractivePlot::event(QEvent* event) {
    if (event->type() == QEvent::ShortcutOverride && sketch_ &&
        !directionOf(static_cast<QKeyEvent*>(event)->key()).isNull()) {
        event->accept();
        return true;
    }
    if (auto* pinch =
            event->type() == QEvent::Gesture
                ? static_cast<QPinchGesture*>(static_cast<QGestureEvent*>(event)->gesture(Qt::PinchGesture))
                : nullptr) {
        press_.reset();
        endSketch();
        if (pinch->changeFlags().testFlag(QPinchGesture::ScaleFactorChanged))
            zoomBy(1 / pinch->scaleFactor(), sharesAt(mapFromGlobal(pinch->centerPoint())));
        return true;
    }
    return PlotView::event(event);
}

void InteractivePlot::keyPressEvent(QKeyEvent* event) {
    const QPoint direction = directionOf(event->key());
    if (!direction.isNull() && event->modifiers().testFlag(Qt::ShiftModifier)) {
        panFrom(session().view->zoom, QPointF(direction) / 10);
    } else if (!direction.isNull()) {
        moveProbe(direction);
        sketchTo(probe().value_or(QPointF()));
    } else if (event->key() == Qt::Key_Plus || event->key() == Qt::Key_Equal ||
               event->key() == Qt::Key_Minus) {
        zoomBy(event->key() == Qt::Key_Minus ? 1 / zoomStep : zoomStep);
    } else if ((event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) && holdsPen()) {
        togglePen();
    } else if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter) {
        moveProbe({});
        startAgent(probe().value_or(QPointF()));
    } else {
        PlotView::keyPressEvent(event);
    }
}

void InteractivePlot::leaveEvent(QEvent* /*event*/) {
    if (!sketch_)
        setProbe({});
}

void InteractivePlot::focusOutEvent(QFocusEvent* /*event*/) {
    endSketch();
    setProbe({});
}

void InteractivePlot::hideEvent(QHideEvent* /*event*/) {
    press_.reset();
    endSketch();
}

} // namespace mfg::ui
