#include "app/commands.h"
#include "core/files/link.h"

#include <iostream>

namespace mfg::app {

ExitStatus runLink(const QStringList& arguments) {
    const CommandLine command(arguments, {"site", "set"}, 1, {"no-answers"});
    const std::string site = command.required("site", "ADDRESS").toStdString();
    std::cout << linkTo(command.scenario(), site,
                        command.has("no-answers") ? Answers::LeftOut : Answers::Kept)
              << '\n';
    return ExitStatus::Done;
}

} // namespace mfg::app
