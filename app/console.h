#pragma once

#include <string>
#include <vector>

namespace mfg::app {

/// While it lives, the standard streams carry UTF-8 to the console that the program was started from, if any.
class Console {
public:
    Console(int count, char** words);
    ~Console();
    Console(const Console&) = delete;
    Console& operator=(const Console&) = delete;

    /// In UTF-8, without the program's name.
    const std::vector<std::string>& arguments() const { return arguments_; }

private:
    std::vector<std::string> arguments_;
};

/// To standard error; in a box if nobody could see that, as after a double click.
void showError(const std::string& message);

} // namespace mfg::app
