#include "ui/window/host.h"
#include "ui/window/page.h"

#include <array>

namespace mfg::ui {

bool isInBrowser() {
    return true;
}

void fillScreen(QWidget& /*window*/, bool filled) {
    pageFillScreen(filled);
}

QString siteAddress() {
    std::array<char, 4096> address{};
    pageAddress(address.data(), address.size());
    return address.data();
}

} // namespace mfg::ui
