#include "app/web/browser_window.h"
#include "core/files/link.h"
#include "core/files/presets.h"
#include "ui/style/theme.h"
#include "ui/window/page.h"

#include <QApplication>
#include <QKeyEvent>
#include <QMenu>
#include <QToolButton>

namespace mfg::app {
namespace {

/// A tool button would wait for its menu in a loop of its own, and a page cannot wait.
class MenuOpener : public QObject {
protected:
    bool eventFilter(QObject* watched, QEvent* event) override {
        const bool pressed =
            event->type() == QEvent::MouseButtonPress || event->type() == QEvent::MouseButtonDblClick ||
            (event->type() == QEvent::KeyPress && static_cast<QKeyEvent*>(event)->key() == Qt::Key_Space);
        auto* button = pressed ? qobject_cast<QToolButton*>(watched) : nullptr;
        if (!button || !button->menu() || !button->isEnabled())
            return false;
        button->menu()->popup(button->mapToGlobal(button->rect().bottomLeft()));
        return true;
    }
};

/// So that a reload, or a bookmark, brings back the market that was opened.
void showInAddressBar(const ui::Document& document) {
    const std::optional<std::string> fragment =
        document.path().isEmpty() ? fragmentOf(document.start()) : std::nullopt;
    ui::pageShowFragment(fragment.value_or("").c_str());
}

void start(const QString& link) {
    ui::MainWindow& window = browserWindow();
    ui::Session& session = window.session();
    Scenario scenario = presets().front().scenario;
    QString fault;
    try {
        if (!link.isEmpty())
            scenario = scenarioInLink(link.toStdString());
    } catch (const InputError& error) {
        fault = error.what();
    }
    session.document.open(scenario, {});
    if (!fault.isEmpty())
        session.say(fault, ui::Tone::Error);
    QObject::connect(&session.document, &ui::Document::opened, &window,
                     [&session] { showInAddressBar(session.document); });
    window.recoverUnsavedWork(); // The page has brought back only what belongs here.
    window.setWindowFlag(Qt::FramelessWindowHint);
    window.showFullScreen();
    window.activateWindow();
}

} // namespace

ui::MainWindow& browserWindow() {
    static auto* const window = new ui::MainWindow;
    return *window;
}

MFG_FOR_THE_PAGE void takeSource(const char* pathOrLink) {
    browserWindow().take(pathOrLink);
}

MFG_FOR_THE_PAGE void leftFullScreen() {
    ui::MainWindow::Options options = browserWindow().options();
    options.presenting = false;
    browserWindow().setOptions(options);
}

} // namespace mfg::app

// It returns at once, and the page's own loop keeps the program running.
int main(int argc, char** argv) {
    static int count = 1;
    QCoreApplication::setOrganizationName("mfg-explorer");
    QCoreApplication::setApplicationName("mfg-explorer");
    QCoreApplication::setApplicationVersion(MFG_VERSION);
    (new QApplication(count, argv))->installEventFilter(new mfg::app::MenuOpener);
    QApplication::setWindowIcon(QIcon(":/mfg-explorer.svg"));

    QFont font = QApplication::font();
    font.setPointSizeF(10.5);
    QApplication::setFont(font);
    mfg::ui::Appearance::instance().apply({});
    mfg::app::start(argc > 1 ? argv[1] : "");
    return 0;
}
