#include "app/console.h"

#include <algorithm>
#include <iostream>

namespace mfg::app {

std::vector<std::string> connectToConsole(int count, char** words) {
    return {words + std::min(count, 1), words + count};
}

void showError(const std::string& message) {
    std::cerr << "Error: " << message << '\n';
}

} // namespace mfg::app
