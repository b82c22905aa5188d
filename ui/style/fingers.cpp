#include "ui/style/fingers.h"

#include <QAbstractButton>
#include <QAbstractScrollArea>
#include <QApplication>
#include <QMouseEvent>
#include <QPointer>
#include <QScroller>
#include <QTimer>

namespace mfg::ui {
namespace {

/// The event passes up to the first widget that has something to say.
void explain(QWidget& widget, QPoint place) {
    QHelpEvent help(QEvent::ToolTip, place, widget.mapToGlobal(place));
    QApplication::sendEvent(&widget, &help);
}

class Fingers : public QObject {
public:
    Fingers() : QObject(qApp) {
        held_.setSingleShot(true);
        held_.setInterval(600);
        connect(&held_, &QTimer::timeout, this, [this] {
            if (auto* button = qobject_cast<QAbstractButton*>(pressed_))
                button->setDown(false); // So that letting go is no click.
            if (pressed_)
                explain(*pressed_, pressed_->mapFromGlobal(start_));
            explained_ = true;
        });
    }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        auto* widget = watched->isWidgetType() ? static_cast<QWidget*>(watched) : nullptr;
        if (!widget)
            return false;
        if (auto* area =
                event->type() == QEvent::Polish ? qobject_cast<QAbstractScrollArea*>(widget) : nullptr)
            QScroller::grabGesture(area->viewport(), QScroller::TouchGesture);
        if (event->type() == QEvent::KeyPress &&
            static_cast<QKeyEvent*>(event)->keyCombination() == (Qt::SHIFT | Qt::Key_F1)) {
            explain(*widget, widget->rect().center());
            return true;
        }
        const bool ofMouse = event->type() == QEvent::MouseButtonPress ||
                             event->type() == QEvent::MouseMove ||
                             event->type() == QEvent::MouseButtonRelease;
        if (ofMouse)
            follow(*widget, *static_cast<QMouseEvent*>(event));
        return false;
    }

private:
    void follow(QWidget& widget, const QMouseEvent& event) {
        if (event.pointingDevice()->type() != QInputDevice::DeviceType::TouchScreen)
            return;
        const QPoint place = event.globalPosition().toPoint();
        if (event.type() == QEvent::MouseButtonPress && !held_.isActive()) {
            pressed_ = &widget;
            start_ = place;
            explained_ = false;
            held_.start();
        } else if (event.type() == QEvent::MouseButtonRelease) {
            held_.stop();
            if (std::exchange(explained_,
                              false)) // Letting go closes it, just as the finger stops covering it.

                QTimer::singleShot(400, &widget,
                                   [&widget, place] { explain(widget, widget.mapFromGlobal(place)); });
        } else if ((place - start_).manhattanLength() > QApplication::startDragDistance()) {
            held_.stop();
            explained_ = false;
        }
    }

    QTimer held_;
    QPointer<QWidget> pressed_;
    QPoint start_;
    bool explained_ = false;
};

} // namespace

void welcomeFingers() {
    qApp->installEventFilter(new Fingers);
}

} // namespace mfg::ui
