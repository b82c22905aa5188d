#include "tests/driver/window_driver.h"
#include "tests/support/registry.h"

#include <QApplication>

int main(int argc, char** argv) {
    const mfg::test::Sandbox sandbox;
    const QApplication application(argc, argv);
    mfg::ui::Appearance::instance().apply({});
    return mfg::test::runTests(argc, argv);
}
