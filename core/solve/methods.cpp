#include "core/solve/methods.h"

#include "core/solve/characteristics/characteristics.h"
#include "core/solve/network/network.h"
#include "core/solve/semi_lagrangian/semi_lagrangian.h"
#include "core/solve/variational/variational.h"

namespace mfg {
namespace {

constexpr auto anyGrid = [](SolverSettings settings) { return settings; };

// In the order of the enum.
constexpr auto methodTable = std::to_array<MethodInfo>({
    {Method::SemiLagrangian,
     "Semi-Lagrangian",
     searchBySemiLagrangian,
     checkSchemeFits,
     anyGrid,
     {0, 42},
     400,
     200'000,
     true,
     true},
    {Method::Characteristics,
     "Characteristics",
     searchByCharacteristics,
     checkCharacteristicsFit,
     anyGrid,
     {200e6, 42},
     400,
     200'000,
     false,
     false},
    {Method::Variational,
     "Variational",
     searchByVariational,
     checkVariationalFits,
     gridSuitingVariational,
     {0, 2000},
     80,
     0,
     true,
     false},
    {Method::Network,
     "Recurrent network",
     searchByNetwork,
     checkNetworkFits,
     gridSuitingNetwork,
     {150e6, 42},
     100,
     0,
     true,
     false,
     7},
});
static_assert(methodTable.size() == methodNames.size());

} // namespace

std::span<const MethodInfo> allMethods() {
    return methodTable;
}

const MethodInfo& infoOf(Method method) {
    return methodTable.at(static_cast<std::size_t>(method));
}

} // namespace mfg
