#include "app/console.h"

#include <algorithm>
#include <iostream>

namespace mfg::app {

Console::Console(int count, char** words) : arguments_(words + std::min(count, 1), words + count) {}

Console::~Console() {
    std::cout.flush();
}

void showError(const std::string& message) {
    std::cerr << "Error: " << message << '\n';
}

} // namespace mfg::app
