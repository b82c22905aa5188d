#include "app/graphics.h"

#include "core/import/qt_bytes.h"
#include "core/scenario/input_error.h"

#include <QApplication>
#include <QIcon>
#include <QLoggingCategory>
#include <QOperatingSystemVersion>

namespace mfg::app {
namespace {

/// Windows and macOS can always draw, and only their own platforms find all their fonts.
bool drawsThroughAServer() {
    return QOperatingSystemVersion::currentType() == QOperatingSystemVersion::Unknown;
}

void choosePlatform(Screen screen) {
    if (screen == Screen::None) // A platform remarks on each thing that it lacks.
        QLoggingCategory::setFilterRules("default.warning=false\nqt.qpa.*.warning=false");
    if (screen == Screen::None && drawsThroughAServer()) {
        qputenv("QT_QPA_PLATFORM", "offscreen");
    } else if (QOperatingSystemVersion::currentType() == QOperatingSystemVersion::Windows) {
        // With FreeType, text measures as it does in the tests of the layout.
        qputenv("QT_QPA_PLATFORM", "windows:fontengine=freetype");
    }
}

} // namespace

bool hasDisplay() {
    return !drawsThroughAServer() || !qEnvironmentVariableIsEmpty("DISPLAY") ||
           !qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY") || !qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM");
}

std::unique_ptr<QApplication> startGraphics(Screen screen) {
    choosePlatform(screen);
    QHashSeed::setDeterministicGlobalSeed(); // The order of the fonts in a PDF follows a hash table.
    // Qt keeps referring to its arguments.
    static int count = 1;
    static std::string name = "mfg-explorer";
    static std::array<char*, 2> arguments{name.data(), nullptr};
    auto application = std::make_unique<QApplication>(count, arguments.data());
    QApplication::setDesktopFileName("mfg-explorer");
    QApplication::setWindowIcon(QIcon(":/mfg-explorer.svg"));
    ui::Appearance::instance().apply({});
    return application;
}

std::vector<ui::FigureFormat> figureFormats(const CommandLine& command) {
    std::vector<ui::FigureFormat> formats;
    QStringList names = command.has("figures")
                            ? command.required("figures", "png,pdf,svg").toLower().remove(' ').split(',')
                            : QStringList();
    names.removeDuplicates();
    for (const QString& name : names) {
        if (!ui::figureExtensions.contains(name))
            throw InputError("--figures " + excerpt(name.toStdString()) +
                             ": Each format must be png, pdf or svg.");
        formats.push_back(static_cast<ui::FigureFormat>(ui::figureExtensions.indexOf(name)));
    }
    return formats;
}

void addFigure(FileBatch& batch, const QString& stem, const std::vector<ui::Chart>& charts,
               const std::vector<ui::FigureFormat>& formats) {
    for (const ui::FigureFormat format : formats)
        batch.add((stem + '.' + ui::figureExtensions.at(static_cast<int>(format))).toStdString(),
                  viewOf(ui::encodeFigure({charts}, ui::slideSize, format)));
}

} // namespace mfg::app
