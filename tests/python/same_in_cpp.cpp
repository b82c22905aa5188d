// For bench.py: reads presets' names, and answers each with the seconds that a solve and its price took.
#include "mfg/price_model.h"

#include <chrono>
#include <iostream>

int main() try {
    for (std::string name; std::cin >> name;) {
        const mfg::PriceModel model = mfg::PriceModel::load(name);
        const auto start = std::chrono::steady_clock::now();
        model.solve().price();
        std::cout << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count() << '\n'
                  << std::flush;
    }
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
