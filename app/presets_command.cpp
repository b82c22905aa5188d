#include "app/commands.h"
#include "core/files/presets.h"

#include <iomanip>
#include <iostream>

namespace mfg::app {

ExitStatus runPresets(const QStringList& arguments) {
    const CommandLine noArguments(arguments, {}, 0);
    for (const Preset& preset : presets())
        std::cout << std::left << std::setw(18) << preset.name << ' ' << preset.scenario.title << '\n';
    return ExitStatus::Done;
}

} // namespace mfg::app
