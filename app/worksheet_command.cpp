#include "app/commands.h"
#include "app/graphics.h"
#include "ui/text/worksheet.h"

#include <QApplication>

#include <iostream>

namespace mfg::app {

ExitStatus runWorksheet(const QStringList& arguments) {
    const CommandLine command(arguments, {"out", "set"}, 1);
    const std::string folder = command.required("out", "DIR").toStdString();
    const ui::Worksheet sheet = ui::prepareWorksheet(command.scenario());
    const auto application = startGraphics(Screen::None);
    ui::writeWorksheet(ui::printWorksheet(sheet), folder);
    if (sheet.exercises.empty())
        printWarnings({"The lesson has no exercises, so the quiz is empty."});
    std::cout << "The worksheet, its key, the students' copy and the quiz are in " << folder << '\n';
    return ExitStatus::Done;
}

} // namespace mfg::app
