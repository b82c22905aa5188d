#include "core/solve/clearing/bundle_method.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class BundleMethodTest : public QObject {
    Q_OBJECT

    /// At each of three times they buy (worth − price)/steepness, and misjudge their own stiffness.
    struct ParabolicBuyers : Buyers {
        Series worth = Eigen::Array3d(3, -1, 10);
        Series steepness = Eigen::Array3d(0.2, 1, 30);

        Reply replyTo(const Series& price, Detail /*detail*/) override {
            Reply reply{.demand = (worth - price) / steepness,
                        .stiffness = {Series::Ones(3), Series::Zero(4)}};
            reply.cost = -(steepness * reply.demand.square()).sum() / 2;
            return reply;
        }
    };

    static ClearingGoal goal() { return {Eigen::Array3d(1, 2, -0.5), 1, 1, 1e-9, {1e-14, 1e-9}, 100}; }

private slots:
    void findsTheTopOfAParabola() {
        ParabolicBuyers buyers;
        BundleMethod method(goal(), Pace(1), {});
        Proposal last = method.iterate(buyers, Series::Zero(3), false);
        for (int n = 0; n < 40 && !method.cleared(); ++n)
            last = method.iterate(buyers, method.nextTrial(), false);
        QVERIFY(method.cleared());
        VERIFY_BELOW(largestDifference(last.price, buyers.worth - buyers.steepness * goal().supply), 1e-6);
    }

    void aNaNNeverCountsAsCleared() {
        for (int broken = 0; broken < 3; ++broken) {
            ParabolicBuyers buyers;
            const Series price = buyers.worth - buyers.steepness * goal().supply;
            buyers.worth[broken] = std::numeric_limits<double>::quiet_NaN();
            BundleMethod method(goal(), Pace(1), {});
            QVERIFY(std::isnan(maxNorm(method.iterate(buyers, price, false).demand)) && !method.cleared());
        }
    }
};

MFG_TEST(BundleMethodTest)

} // namespace mfg::test

#include "bundle_method_test.moc"
