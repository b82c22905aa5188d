#include "core/files/file_batch.h"
#include "core/files/presets.h"
#include "core/files/scenario_file.h"
#include "core/results/csv.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QDir>
#include <QStringEncoder>
#include <QTemporaryDir>

namespace mfg::test {

class ScenarioFileTest : public QObject {
    Q_OBJECT

    static QByteArray frozenSample() { return contentsOf(dataPath("formats/format-1.toml")); }

private slots:
    void theFrozenSampleWithGroupsOpensWhole() {
        const QByteArray text = contentsOf(dataPath("formats/format-2-groups.toml"));
        const Scenario scenario = parseScenario(viewOf(text));
        QCOMPARE(QByteArray::fromStdString(formatScenario(scenario)), text);
        QVERIFY(scenario.group(0).name == "Wärme pumpen" && scenario.group(1).name == "batteries");
        QVERIFY(
            solveQuickly(std::make_shared<const Market>(buildMarket(scenario))).solution.summary.converged());
    }

    void theFrozenSampleWithNewsOpensWhole() {
        const QByteArray text = contentsOf(dataPath("formats/format-2-news.toml"));
        const Scenario scenario = parseScenario(viewOf(text));
        QCOMPARE(QByteArray::fromStdString(formatScenario(scenario)), text);
        QVERIFY(scenario.historyCount() == 4 && scenario.supply.path == "poor/good");
        QVERIFY(scenario.observedPrice.values.get().at(1) == 1.25 &&
                scenario.units.start == "2024-09-16 06:00");
    }

    void groupsThatDoNotFitAreRefused() {
        QByteArray nine;
        for (int n = 0; n < 9; ++n)
            nine += "[groups.g" + QByteArray::number(n) + "]\n";
        for (const auto& [tables, words] :
             std::vector<std::pair<QByteArray, QString>>{{nine, "from 1 to 8"},
                                                         {"[agents]\n[groups.a]", "only one"},
                                                         {"[groups.'../a']", "files and columns are named"},
                                                         {"[groups.a]\n[groups.A]", "capitals"},
                                                         {"[groups]\nsize = 2", "such as [groups.cars]"},
                                                         {"[agents]\nsize = 2", "Only a group"},
                                                         {"[agents]\ndomain = [0, 1]", "market.domain"},
                                                         {"[group.a]", "groups?"}})
            VERIFY_CONTAINS(refusalOf([&, given = tables] {
                                parseScenario(viewOf("[supply]\nformula = '0'\n" + given));
                            }),
                            words);
    }

    void aParameterMayStillBeCalledPrice() {
        const Scenario scenario =
            parseScenario("format = 1\nparameters.price = 2\nagents.terminal = '-price*x'\nsupply.formula = "
                          "'0'\nsupply.response = 'price'");
        VERIFY_BELOW((solveScenario(scenario).solution.log.last().price - 1).abs().maxCoeff(), 1e-6);
    }

    void formatTwoOpensWholeAndIsUsedOnlyWhereNeeded() {
        const QByteArray sample = contentsOf(dataPath("formats/format-2.toml"));
        const Scenario scenario = parseScenario(viewOf(sample));
        QCOMPARE(QByteArray::fromStdString(formatScenario(scenario)), sample);
        QCOMPARE(parseScenario(viewOf(QByteArray(sample).replace("format = 2", "format = 1"))), scenario);
        QCOMPARE(scenario.units.symbolOf(Dimension::Price), "€/MWh");
        QCOMPARE(scenario.lesson.steps.at(0).commands(), (std::vector<std::string>{"baseline", "c=3"}));
        QVERIFY(formatScenario(scenarioWith("seasonal")).starts_with("format = 1\n"));
        QVERIFY(formatScenario(scenarioWith("seasonal", {"solver.pace=0.5"})).starts_with("format = 2\n"));
        VERIFY_CONTAINS(refusalOf([] { marketWith({"lesson.steps=['basline']"}); }),
                        "Did you mean \"baseline\"");
    }

    void commentsStayWithTheirKeysAndTables() {
        Scenario scenario = parseScenario("# Week 3\r\n\r\n"
                                          "[supply] # of grain\r\n"
                                          "times = [0, # spring\n 1] # years\n"
                                          "values = [1, 2]\n"
                                          "# Try 2\n"
                                          "scale = 1\n"
                                          "[parameters.c]\n"
                                          "value = 2 # guessed\n"
                                          "label = \"# no comment\"\n"
                                          "# The buyers\n"
                                          "[agents]\n"
                                          "impact = \"c*a^2\"   # per tonne\n"
                                          "# To do: noise");
        const QString saved = QString::fromStdString(formatScenario(scenario));
        QVERIFY(saved.startsWith("# Week 3\nformat = 1\n"));
        VERIFY_CONTAINS(saved, "[supply]  # of grain\n# spring\ntimes = [0, 1]  # years\n");
        VERIFY_CONTAINS(saved, "# Try 2\nscale = 1\n");
        VERIFY_CONTAINS(saved, "c = { value = 2, label = \"# no comment\" }  # guessed\n");
        VERIFY_CONTAINS(saved, "# The buyers\n[agents]\nimpact = \"c*a^2\"  # per tonne\n");
        QVERIFY(saved.endsWith("\n# To do: noise\n"));
        QVERIFY(parseScenario(saved.toStdString()) == scenario);

        applySetting(scenario, "supply.formula=t");
        VERIFY_CONTAINS(QString::fromStdString(formatScenario(scenario)),
                        "# supply.times:\n# spring\n# years\n");
    }

    void aRootThatStartsAtAWallIsAccepted() {
        const Scenario scenario = scenarioWith(
            "paper-1", {"market.domain=[0.3, 1]", "market.boundary=walls", "supply.formula=0",
                        "agents.density=sqrt((x - 0.3)/0.7)", "agents.terminal=sqrt((x - 0.3)/0.7)"});
        QCOMPARE(buildMarket(scenario).agents().costs->terminal[0], 0.0);
    }

    void noBreakSpacesAreSpacesExceptInText() {
        const QString file = QString::fromStdString(formatScenario(marketWith({"title=a\u00A0b"})));
        const QByteArray pasted = QString(file).replace(" = ", "\u00A0=\u202F").toUtf8();
        QVERIFY(pasted != file.toUtf8());
        QCOMPARE(parseScenario(viewOf(pasted)), parseScenario(file.toStdString()));
        QCOMPARE(parseScenario(viewOf(pasted)).title, "a\u00A0b");
    }

    void formatOneOpensWholeAndIsSavedAsTyped() {
        const Scenario scenario = parseScenario(viewOf(frozenSample()));
        QCOMPARE(scenario.parameters.at(0).label, "Größe");
        QCOMPARE(scenario.parameters.at(1).name, "η");
        QCOMPARE(buildGrid(scenario), (Grid{{1, 20}, {-1.5, 1.3}, 80}));
        QCOMPARE(QByteArray::fromStdString(formatScenario(scenario)), frozenSample());
        QVERIFY(solveScenario(scenario).solution.summary.converged());
    }

    void experimentsAndLessonsOpenWholeToo() {
        const QByteArray sample = contentsOf(dataPath("formats/format-1-experiments.toml"));
        const Scenario scenario = parseScenario(viewOf(sample));
        QCOMPARE(scenario.supply.seed, 9'007'199'254'740'993);
        QCOMPARE(scenario.finiteAgents, (FiniteAgents{250, -3}));
        QCOMPARE(scenario.lesson.views, (std::vector{View::PriceFan, View::AgentMiss}));
        QCOMPARE(QByteArray::fromStdString(formatScenario(scenario)), sample);
        QCOMPARE(solveScenario(scenario).solution.log.last().price[10], -0.5);
    }

    void everyPresetSurvivesSaving() {
        QVERIFY(presets().size() >= 3);
        for (const Preset& preset : presets())
            QCOMPARE(parseScenario(formatScenario(preset.scenario)), preset.scenario);
    }

    void awkwardTextAndNumbersSurviveSaving() {
        Scenario scenario = marketWith({});
        scenario.title = "tab\t \"quote\" \\ \x01 <b>";
        scenario.notes = "\nstarts and ends oddly \"\"\"\r\n\"";
        scenario.parameters = {{"big", 1.2345678901234567e20},
                               {"half", Number(0.5, ".5"), {}, {}, "two\nlines"}};
        scenario.horizon = "01";
        QCOMPARE(parseScenario(formatScenario(scenario)), scenario);
    }

    void onlyTheSupplyIsRequired() {
        Scenario expected;
        expected.supply.formula = "0.25";
        QCOMPARE(parseScenario("[agents]\nnoise = 0\n[supply]\nformula = 0.25"), expected);
    }

    void opensFilesFromWindowsEditors() {
        const QString text =
            "title = \"Größe – 5 €\" # é\r\n[parameters]\r\nµ = 0.50\r\n[supply]\r\nformula = \"µ·t²\"\r\n";
        const Scenario expected = parseScenario(text.toStdString());
        QCOMPARE(expected.parameters.at(0).value.text(), "0.50");
        for (const char* encoding : {"UTF-8", "UTF-16LE", "UTF-16BE"})
            for (const auto flag : {QStringConverter::Flag::Default, QStringConverter::Flag::WriteBom})
                QCOMPARE(parseScenario(viewOf(QStringEncoder(encoding, flag).encode(text))), expected);
        const QString western = QString(text).replace("–", QChar(0x96)).replace("€", QChar(0x80));
        QCOMPARE(parseScenario(viewOf(western.toLatin1())), expected);
    }

    void explainsBadFiles() {
        const std::vector<std::pair<QByteArray, QString>> cases{
            {"[agents]\npotental = 'x'",
             "agents.potental = 'x': There is no such key. Did you mean agents.potential?"},
            {"[market]\nimpact = 'a^2'", "Did you mean agents.impact?"},
            {"format = 1\ntitle = '\xD6\xE5\xED\xE0'", "line 2 cannot be read. Save it as UTF-8."},
            {"[solvr]", "Did you mean solver?"},
            {"format = 4\nnew = 1", "newer version"},
            {"[solver]\nspace_steps = true", "solver.space_steps = true"},
            {"[solver]\ntime_steps = 2.5", "whole number"},
            {"[solver]\ntime_steps = 99999999999", "20 million"},
            {"[solver]\nmethod = 'newton'", R"("variational" or "network")"},
            {"[posted_price]\n[supply]\nformula = 1", "either a formula, or times and values"},
            {"[posted_price]\nformula = 1\ntimes = [0]\n[supply]\nformula = 1", "either a formula"},
            {"[finite_agents]\ncount = 1", "from 2 to 100,000"},
            {"[supply]\nseed = 0.5", "supply.seed = 0.5: It must be a whole number"},
            {"[lesson]\nviews = ['prise']", R"(Did you mean "price"?)"},
            {"[lesson]\nviews = 'price'", "list of up to four"},
            {"[lesson]\nexplain = 'x'", "Did you mean lesson.explanation?"},
            {"[market]\nboundary = 'wall'", R"("open" or "walls")"},
            {"[market]\nhorizon = nan", "finite"},
            {"[market]\nhorizon = 1,5", "decimal point"},
            {"[market]\nhorizon = .5", "0.5"},
            {"[agents]\nimpact = a^2", "in quotes"},
            {"[market]\ndomain = [1]", "two ends"},
            {"[parameters]\nx = 1", "parameters.x = 1"},
            {"[parameters]\nsin = 1", "choose another"},
            {"[parameters]\nc = { value = 9, max = 2 }", "between min and max"},
            {"[parameters]\nc = { valu = 9 }", "Did you mean value?"},
            {"[supply]\nformula = 1\ndrive = 1", "different forms"},
            {"[supply]\ntimes = [0, 'a']", "Sample 2"},
            {"", "[supply]"},
            {"market = 3", "must be a table"},
            {QByteArray("a.").repeated(100000) + "a = 1", "16 dotted parts"},
            {"a = " + QByteArray("[").repeated(100000), "Line 1"},
            {QByteArray(17 << 20, '#'), "16 MB"}};
        for (const auto& mistake : cases)
            VERIFY_CONTAINS(refusalOf([&] { parseScenario(viewOf(mistake.first)); }), mistake.second);
    }

    void settingsReachParametersAndKeys() {
        const Scenario scenario =
            scenarioWith("paper-1", {"eta=50", "agents.potential=x^4", "market.domain=[-2, 2]",
                                     "supply.formula=t", "solver.tolerance=.5", "title=2024"});
        QCOMPARE(scenario.findParameter("eta")->range(), (Interval{0, 50}));
        QCOMPARE(scenario.group(0).potential, "x^4");
        QCOMPARE(scenario.domainMax, "2");
        QCOMPARE(scenario.supply.form, SupplyForm::Formula);
        QCOMPARE(scenario.solver.tolerance.value(), 0.5);
        QCOMPARE(scenario.title, "2024");
        VERIFY_CONTAINS(refusalOf([] { scenarioWith("paper-1", {"etta=1"}); }), "it has xi, c, eta, tau");
        VERIFY_CONTAINS(refusalOf([] { scenarioWith("paper-1", {"eta=nan"}); }), "finite");
        VERIFY_CONTAINS(refusalOf([] { scenarioWith("seasonal", {"supply.start=1"}); }), "drive");
    }

    void anAbandonedBatchLeavesOldFilesWhole() {
        const QTemporaryDir folder;
        writeFile(folder.filePath("a"), "old");
        {
            FileBatch batch;
            batch.begin(folder.filePath("a").toStdString());
            batch.write("new");
            QVERIFY_THROWS_EXCEPTION(FileError, batch.begin(folder.filePath("missing/b").toStdString()));
        }
        QCOMPARE(contentsOf(folder.filePath("a")), "old");
        QCOMPARE(QDir(folder.path()).entryList(QDir::Files), QStringList{"a"});
    }

    void csvKeepsTextAsText() {
        CsvWriter csv(CsvDialect::Standard);
        (csv << "=1+1"
             << "a,\"b\"" << 0.1 << -0.0)
            .endRow();
        QCOMPARE(csv.take(), "'=1+1,\"a,\"\"b\"\"\",0.1,0\n");
    }
};

MFG_TEST(ScenarioFileTest)

} // namespace mfg::test

#include "scenario_file_test.moc"
