#include "ui/window/host.h"

#include <QSettings>
#include <QWidget>

namespace mfg::ui {

bool isInBrowser() {
    return false;
}

void fillScreen(QWidget& window, bool filled) {
    if (filled)
        window.showFullScreen();
    else
        window.showNormal();
}

QString siteAddress() {
    return QSettings().value("site").toString();
}

} // namespace mfg::ui
