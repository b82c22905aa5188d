#include <mfg/price_model.h>

#include <iostream>

int main() {
    mfg::PriceModel model = mfg::PriceModel::load("seasonal");
    model.set("supply.formula", "0.5*sin(2*pi*t)");

    for (const double eta : {1.0, 10.0}) {
        model.set("eta", eta);
        const mfg::Equilibrium result = model.solve();
        if (result.status() != mfg::Equilibrium::Status::Converged) {
            std::cerr << result.warnings().front() << '\n';
            return 1;
        }
        std::cout << "eta = " << eta << ": the price starts at " << result.price().front() << '\n';
    }
}
