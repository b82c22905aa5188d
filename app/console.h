#pragma once

#include <string>
#include <vector>

namespace mfg::app {

/// Makes the standard streams take UTF-8 to the console that the program was started from, if any. Returns
/// the arguments in UTF-8, without the program's name.
std::vector<std::string> connectToConsole(int count, char** words);

/// To standard error; in a box if nobody could see that, as after a double click.
void showError(const std::string& message);

} // namespace mfg::app
