#include "core/edits/additions.h"
#include "core/files/link.h"
#include "core/files/packing.h"
#include "core/files/presets.h"
#include "core/files/scenario_diff.h"
#include "core/files/scenario_file.h"
#include "core/scenario/limits.h"
#include "tests/support/fixtures.h"
#include "tests/support/random_market.h"
#include "tests/support/registry.h"

namespace mfg::test {

class LinkTest : public QObject {
    Q_OBJECT

    static Scenario bare(Scenario scenario) {
        scenario.comments.clear();
        return scenario;
    }

    static Scenario roundTrip(const Scenario& scenario, Answers answers = Answers::Kept) {
        return bare(scenarioInLink(linkTo(scenario, "https://example.org/a/", answers)));
    }

private slots:
    void aBuiltInMarketIsItsName() {
        for (const Preset& preset : presets()) {
            QCOMPARE(fragmentOf(preset.scenario), "1/" + preset.name);
            QVERIFY(roundTrip(preset.scenario, Answers::LeftOut) == studentsCopyOf(preset.scenario));
        }
    }

    // 271 characters fill a code of 57 squares a side.
    void changesToABuiltInMarketStayShort() {
        Scenario scenario = scenarioWith("merit-order", {"sun=0.7", "gas=140", "producers.coal.tax=5"});
        scenario.window.views = {View::Price, View::Cross, View::Density, View::Gains};
        scenario.window.baselines = {savedBaseline(scenario, scenarioWith("merit-order"), "A grey day")};
        QVERIFY(roundTrip(scenario) == bare(scenario));
        VERIFY_BELOW(linkTo(scenario, "https://example.org/mfg/").size(), 271U);
    }

    void everyAdditionTravelsWithoutItsLesson() {
        const Report report = solveScenario(scenarioWith("merit-order"));
        const Iteration& answer = report.solution.log.last();
        for (const Addition addition :
             {Addition::Producer, Addition::Consumer, Addition::Cars, Addition::Cap, Addition::News}) {
            Scenario scenario = report.market().scenario;
            addTo(scenario, addition, {report.market(), answer.price, answer.groups});
            QVERIFY(roundTrip(scenario) == bare(scenario));
            QCOMPARE(unpackFromAddress(fragmentOf(scenario).value().substr(14), 9999)
                         .value()
                         .find("Three stations"),
                     std::string::npos);
        }
    }

    void anyMarketMakesTheRoundTrip() {
        for (unsigned seed = 1; seed <= 40; ++seed) {
            Scenario scenario = parseScenario(formatScenario(
                seed % 2 == 0 ? randomMarketWithParties(seed, true) : randomMarketWithEverything(seed)));
            scenario.title =
                seed % 3 == 0 ? presets().at(seed % presets().size()).scenario.title : "Größe; #1";
            scenario.notes = std::string("A line\n\n[market]\nthat looks like a table") + '\0';
            QVERIFY2(roundTrip(scenario) == bare(scenario), qPrintable(QString::number(seed)));
        }
        for (const char* name : {"format-1-experiments", "format-2-news", "format-2-groups", "format-3"}) {
            const Scenario scenario = scenarioWith(dataPath(QString("formats/%1.toml").arg(name)));
            QVERIFY2(roundTrip(scenario) == bare(scenario), name);
        }
    }

    void answersThatAreLeftOutDoNotTravel() {
        Scenario lesson = scenarioWith("merit-order");
        lesson.lesson.exercises.at(0).answer = "price(17.25)";
        const auto holdsTheAnswer = [&](Answers answers) {
            return unpackFromAddress(fragmentOf(lesson, answers).value().substr(14), 9999)
                       .value()
                       .find("17.25") != std::string::npos;
        };
        QVERIFY(holdsTheAnswer(Answers::Kept) && !holdsTheAnswer(Answers::LeftOut));
        QVERIFY(roundTrip(lesson, Answers::LeftOut) == studentsCopyOf(lesson));
    }

    void releasedLinksKeepOpening() {
        const QList<QByteArray> links = contentsOf(dataPath("formats/links-1.txt")).trimmed().split('\n');
        QCOMPARE(links.size(), 4);
        QCOMPARE(scenarioInLink(viewOf(links[0])).title, "The merit order and the duck");
        const Scenario changed = scenarioInLink(viewOf(links[1]));
        QCOMPARE(changed.findParameter("sun")->value.value(), 0.7);
        QVERIFY(changed.lesson.hasText() && changed.lesson.exercises.at(0).answer.empty());
        const Scenario widened = scenarioInLink(viewOf(links[2]));
        QCOMPARE(widened.producers.back().name, "wind");
        QCOMPARE(widened.producers.size(), 5U);
        QCOMPARE(widened.window.baselines.at(0).name, "Sunny");
        QVERIFY(bare(scenarioInLink(viewOf(links[3]))) ==
                bare(scenarioWith(dataPath("formats/format-3.toml"))));
    }

    void aDamagedLinkIsRefused() {
        const std::string intact = '#' + fragmentOf(scenarioWith("merit-order", {"sun=0.75"})).value();
        for (std::size_t at = intact.rfind('/') + 1; at + 1 < intact.size(); ++at) {
            std::string altered = intact;
            altered[at] = altered[at] == 'A' ? 'B' : 'A';
            for (const std::string& link : {intact.substr(0, at), altered})
                VERIFY_CONTAINS(refusalOf([&] { scenarioInLink(link); }), "damaged");
        }
        VERIFY_CONTAINS(refusalOf([] { scenarioInLink("#2/merit-order"); }), "newer");
        VERIFY_CONTAINS(refusalOf([] { scenarioInLink("#1/merit-or"); }), "\"merit-or\"");
        VERIFY_CONTAINS(refusalOf([] {
                            scenarioInLink("#1//" + packForAddress(std::string(limits::linkBytes + 1, '\n')));
                        }),
                        "holds more");
        QVERIFY(bare(scenarioInLink(intact.substr(0, 20) + "\r\n " + intact.substr(20))) ==
                bare(scenarioInLink(intact)));
    }

    void whatCannotBeLinkedSaysWhy() {
        Scenario large = scenarioWith("seasonal");
        for (unsigned n = 0; n < 9000; ++n)
            large.notes += std::to_string(n * 2654435761U);
        VERIFY_CONTAINS(refusalOf([&] { linkTo(large, "https://example.org"); }), "Send its file");
        for (const char* site : {"example.org", "https://", "https://a b", "javascript:alert(1)"})
            VERIFY_CONTAINS(refusalOf([&] { linkTo({}, site); }), "web address");
    }
};

MFG_TEST(LinkTest)

} // namespace mfg::test

#include "link_test.moc"
