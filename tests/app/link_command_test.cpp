#include "tests/app/program_runs.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

namespace mfg::test {

class LinkCommandTest : public QObject, ProgramRuns {
    Q_OBJECT

private slots:
    void init() { useFreshFolder(); }

    void aLinkIsPrintedAndSolves() {
        QCOMPARE(run("link tax --site https://example.org/mfg/#old").output.trimmed(),
                 "https://example.org/mfg/#1/tax");
        const QString link =
            run("link merit-order --set gas=140 --site https://example.org").output.trimmed();
        QCOMPARE(run("solve " + link + " --measure evening=price(19) --out out").status, 0);
        VERIFY_BELOW(std::abs(summary()["measures"].toObject()["evening"].toDouble() - 140), 1e-6);
        VERIFY_CONTAINS(run("link tax").messages, "--site");
        QCOMPARE(run("solve " + link.chopped(3) + " --out bad").status, 2);
    }
};

MFG_TEST(LinkCommandTest)

} // namespace mfg::test

#include "link_command_test.moc"
