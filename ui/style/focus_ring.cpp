#include "ui/style/focus_ring.h"

#include "ui/style/theme.h"

#include <QAbstractButton>
#include <QApplication>
#include <QPainter>
#include <QPointer>
#include <QWidget>

namespace mfg::ui {
namespace {

/// A child of the control, so that it moves, scrolls and hides with it.
class FocusRing : public QWidget {
public:
    explicit FocusRing(QWidget* control) : QWidget(control) {
        setObjectName("focusRing");
        setAttribute(Qt::WA_TransparentForMouseEvents);
        control->installEventFilter(this);
        setGeometry(control->rect());
        show();
    }

protected:
    bool eventFilter(QObject* /*control*/, QEvent* event) override {
        if (event->type() == QEvent::Resize)
            setGeometry(parentWidget()->rect());
        return false;
    }

    void paintEvent(QPaintEvent* /*event*/) override {
        const double width = height() > em(6) ? 4 : 2;
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        const bool onAccent = parentWidget()->property("primary").toBool();
        painter.setPen(QPen(onAccent ? Appearance::theme().text() : Appearance::theme().accent(), width));
        painter.drawRoundedRect(QRectF(rect()).adjusted(width / 2, width / 2, -width / 2, -width / 2), 4, 4);
    }
};

} // namespace

void showTheFocusEverywhere() {
    QObject::connect(qApp, &QApplication::focusChanged, qApp,
                     [ring = QPointer<FocusRing>()](QWidget*, QWidget* focused) mutable {
                         if (ring) {
                             ring->hide();
                             ring->deleteLater();
                         }
                         // A plot that is merely clicked needs no frame, and the background takes the focus
                         // only to hold it.
                         const bool wanted = focused && !focused->isWindow() &&
                                             (focused->focusPolicy() & Qt::TabFocus) != 0 &&
                                             (!focused->inherits("mfg::ui::PlotView") ||
                                              focused->window()->testAttribute(Qt::WA_KeyboardFocusChange));
                         ring = wanted ? new FocusRing(focused) : nullptr;
                     });
}

} // namespace mfg::ui
