#pragma once

#include "core/edits/sketch.h"
#include "ui/plots/plot_view.h"

namespace mfg::ui {

/// What dragging does to the supply, or to a posted price.
enum class Tool { Pan, Draw, Shock };

/// A plot that answers the mouse and the keyboard.
class InteractivePlot : public PlotView {
    Q_OBJECT

public:
    InteractivePlot(Session& session, int index);

    bool offers(Tool tool) const;
    Tool tool() const { return offers(tool_) ? tool_ : Tool::Pan; }
    void setTool(Tool tool);

    /// About a point given in shares of the visible ranges. A factor below 1 zooms in.
    void zoomBy(double factor, QPointF about = {0.5, 0.5});

protected:
    bool event(QEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void leaveEvent(QEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    struct Press {
        QPointF pixel;
        Zoom zoom;
        bool moved = false;
        std::optional<Handle> handle = {};
    };

    /// The ranges of a zoom that this chart's two axes show; null for an axis that does not zoom.
    std::array<Interval*, 2> zoomedRanges(Zoom& zoom);
    void panFrom(Zoom zoom, QPointF shares);
    QPointF sharesAt(QPointF pixel);
    void pointAt(QPointF point);
    void moveProbe(QPoint direction);
    void startAgent(QPointF point);
    bool takesGuess();
    std::optional<Handle> handleAt(QPointF pixel);
    /// That of the nearest branch, if one is close.
    std::optional<std::string> historyAt(QPointF pixel);
    Qt::CursorShape cursorAt(QPointF pixel);
    bool holdsPen() { return (press_ && press_->handle) || takesGuess() || tool() != Tool::Pan; }
    void beginSketch();
    void sketchTo(QPointF point);
    void togglePen();
    void endSketch();

    Tool tool_ = Tool::Pan;
    std::optional<Press> press_;
    std::function<void(SketchPoint)> sketch_; ///< Set while the pen is down.
    std::optional<Document::Gesture> gesture_;
};

} // namespace mfg::ui
