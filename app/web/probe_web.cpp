// Tells the page, and the tests that drive it, what the window shows. To a browser it is only a picture.
#include "app/web/browser_window.h"
#include "ui/style/controls.h"

#include <QApplication>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QMenu>

namespace mfg::app {
namespace {

const char* keptAsText(const QJsonDocument& document) {
    static QByteArray text;
    return (text = document.toJson(QJsonDocument::Compact)).constData();
}

QJsonObject controlAt(const QWidget& widget, QRect place, QString name, const QString& text) {
    const QPoint corner = widget.mapToGlobal(place.topLeft());
    return {{"name", name.remove('&')},
            {"text", text},
            {"x", corner.x()},
            {"y", corner.y()},
            {"width", place.width()},
            {"height", place.height()},
            {"takesFocus", widget.focusPolicy() != Qt::NoFocus}};
}

int framesShown() {
    static int count = 0;
    [[maybe_unused]] static const auto counting =
        QObject::connect(&browserWindow().session().runner, &ui::SolveRunner::frameChanged, [] { ++count; });
    return count;
}

} // namespace

MFG_FOR_THE_PAGE const char* describeState() {
    ui::Session& session = browserWindow().session();
    const ui::FramePtr& frame = session.runner.frame();
    QJsonObject state{{"title", QString::fromStdString(session.document.scenario().title)},
                      {"drawn", frame != nullptr || session.runner.refusal()},
                      {"settled", session.isSettled() && !session.runner.isBusy() && !session.tasks.isBusy()},
                      {"frames", framesShown()},
                      {"part", ui::labelOf(session.lesson.state().beat.part)},
                      {"presenting", browserWindow().options().presenting},
                      {"dark", browserWindow().options().dark},
                      {"guessed", !session.lesson.state().guesses.empty()},
                      {"zoomed", session.view->zoom != ui::Zoom{}},
                      {"baselines", static_cast<int>(session.view->baselines.size())}};
    if (frame && frame->report) {
        QJsonArray price;
        for (const double value : frame->price())
            price.append(value);
        state["price"] = price;
        state["seconds"] = frame->report->total.seconds;
    }
    return keptAsText(QJsonDocument(state));
}

MFG_FOR_THE_PAGE const char* describeControls() {
    QJsonArray controls;
    for (const QWidget* widget : QApplication::allWidgets()) {
        if (!widget->isVisible() || widget->visibleRegion().isEmpty())
            continue;
        const QString text = widget->property("text").toString();
        const QString name =
            widget->accessibleName().isEmpty() ? widget->objectName() : widget->accessibleName();
        if (!name.isEmpty() || !text.isEmpty())
            controls.append(controlAt(*widget, widget->rect(), name.isEmpty() ? text : name, text));
        if (const auto* menu = qobject_cast<const QMenu*>(widget))
            for (QAction* action : menu->actions())
                if (action->isVisible())
                    controls.append(controlAt(*menu, menu->actionGeometry(action), action->text(), {}));
    }
    return keptAsText(QJsonDocument(controls));
}

} // namespace mfg::app
