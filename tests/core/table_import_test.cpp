#include "core/import/table_import.h"
#include "core/market/cancellation.h"
#include "core/scenario/limits.h"
#include "core/workbook/result_workbook.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QTemporaryDir>
#include <QTemporaryFile>

#include <algorithm>

namespace mfg::test {

class TableImportTest : public QObject {
    Q_OBJECT

    /// Such as "0:5 1:6".
    static QString samplesOf(const QByteArray& text, const ReadingPlan& choices = {}) {
        const TimeSeries series = Table::parse(text, choices).series();
        QStringList pairs;
        for (std::size_t i = 0; i < series.times.size(); ++i)
            pairs << QString("%1:%2").arg(series.times[i]).arg(series.values[i]);
        return pairs.join(' ');
    }

    static QString notesOn(const QByteArray& text) {
        QString notes;
        for (const ReadingNote& note : Table::parse(text).series().notes)
            notes += QString::fromStdString(note.text) + "\n";
        return notes;
    }

    static QString refusalOfTable(const QByteArray& text) {
        return refusalOf([&] { samplesOf(text); });
    }

    static std::optional<ImportQuestion::Topic> questionAbout(const QByteArray& text) {
        try {
            samplesOf(text);
        } catch (const ImportQuestion& question) {
            return question.topic();
        }
        return std::nullopt;
    }

    static void expect(const char* name, const QByteArray& text, const QString& samples) {
        QTest::newRow(name) << text << samples;
    }

    static QByteArray periodsOf(const QByteArray& date, int count) {
        QByteArray rows;
        for (int period = 1; period <= count; ++period)
            rows += date + "," + QByteArray::number(period) + ",700\n";
        return rows;
    }

private slots:
    void tablesAreRead_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("samples");
        expect("bare column", "5\n6.5\nNA\n7\n", "0:5 1:6.5 3:7");
        expect("bare decimal commas", "Wind\n5,5\n6,25\n", "0:5.5 1:6.25");
        expect("one row", "5,6,4\n", "0:5 1:6 2:4");
        expect("no heading", "0,5\n1,6\n2,4\n", "0:5 1:6 2:4");
        expect("spaces", "# t q\n0.5  5\n1.5  6\n", "0.5:5 1.5:6");
        expect("spaces in stamps", "time q\n2024-01-01 00:00 5\n2024-01-01 01:00 6\n", "0:5 1:6");
        expect("declared separator", "sep=;\rt;q\r0;1.234,5\r1;2\r", "0:1234.5 1:2");
        expect("quotes", "t,\"q\n\"\"net\"\"\"\r\n0,\"1,234.5\"\r\n1, \"2\" \r\n", "0:1234.5 1:2");
        expect("title, units, footer", "Wind\n\nDate,Power\n,MW\n2024-01-01,5\n,\n2024-01-02,6\nTotal,11\n",
               "0:5 24:6");
        expect("numbers above the heading", "Latitude,51\nt,q\n0,5\n1,6\n", "0:5 1:6");
        expect("time last", "q\twhen\n5\t1 Jan 2024 1 pm\n6\tMonday, January 1st, 2024 2:30 PM\n",
               "0:5 1.5:6");
        expect("offsets", "t,q\n2024-10-27T02:00+02:00,5\n2024-10-27T02:00+01:00,6\n", "0:5 1:6");
        expect("zone column", "t,tz,q\n11/3/2024 1:00,EDT,5\n11/3/2024 1:00,EST,6\n", "0:5 1:6");
        expect("repeated hour",
               "t,q\n27.10.2024 01:00,4\n27.10.2024 02:00,5\n27.10.2024 02:00,6\n27.10.2024 03:00,7\n",
               "0:4 1:5 2:6 3:7");
        expect("newest first",
               "t,q\n27.10.2024 03:00,7\n27.10.2024 02:00,6\n27.10.2024 02:00,5\n27.10.2024 01:00,4\n",
               "0:4 1:5 2:6 3:7");
        expect("skipped hour", "t,q\n2024-03-31 00:00,4\n2024-03-31 01:00,5\n2024-03-31 03:00,6\n",
               "0:4 1:5 2:6");
        expect("24:00", "date,time,q\n2024-01-01,23:00,5\n2024-01-01,24:00,6\n2024-01-02,01:00,7\n",
               "0:5 1:6 2:7");
        expect("intervals", "date;slot;q\n2024-01-01;00:00-00:30;5\n;00:30-01:00;6\n", "0:5 0.5:6");
        expect("date in parts", "Year,Month,Day,Hour,q\n2024,1,31,23,5\n2024,2,1,0,6\n", "0:5 1:6");
        expect("day and hour", "day,hour,q\n1,23,5\n2,0,6\n", "0:5 1:6");
        expect("ranges of hours", "d,h,q\n15-01-2024,22 - 23,5\n15-01-2024,23 - 00,6\n", "0:5 1:6");
        expect("compact hours", "when;q\n2024010123;5\n2024010201;6\n", "0:5 2:6");
        expect("elapsed hours", "t,q\n23:00:00,5\n123:00:00,6\n", "0:5 100:6");
        expect("either zone", "t,q\n15.01.2024 01:00 (CET/CEST),5\n15.01.2024 03:00 (CET/CEST),6\n",
               "0:5 2:6");
        expect("wide digits", "t,q\n0,５\n1,６．５\n", "0:5 1:6.5");
        expect("Unix time", "timestamp,q\n1704067200,5\n1704070800,6\n", "0:5 1:6");
        expect("transposed", "Day,23:00,23:30,00:00\nq,5,6,7\n", "0:5 0.5:6 1:7");
        expect("begins in the repeated hour",
               "t,q\n27.10.2024 02:30,4\n27.10.2024 02:00,5\n27.10.2024 02:30,6\n27.10.2024 03:00,7\n",
               "0:4 0.5:5 1:6 1.5:7");
        expect("a day that closes at 00:00",
               "t,q\n2024-01-01 06:00,4\n2024-01-01 12:00,5\n2024-01-01 18:00,9\n2024-01-01 00:00,7\n",
               "0:4 6:5 12:9 18:7");
        expect("a count beside Unix time", "step,timestamp,q\n0,1704067200000000,5\n1,1704074400000000,6\n",
               "0:5 2:6");
        expect("pandas by rows",
               R"({"0": {"Date": 315532800000, "q": 5}, "1": {"Date": 315619200000, "q": 6}})", "0:5 24:6");
        expect("start and interval",
               R"({"startTime": "2024-03-31T01:00", "resolution": "PT30M", "values": [5, 6, 4]})",
               "0:5 0.5:6 1:4");
        expect("start and months", R"({"start": "2024-01-01", "freq": "1M", "series": {"q": [5, 6, 4]}})",
               "0:5 744:6 1440:4");
        expect("Unix start and step", R"({"start": 1704067200, "step": 900, "q": [5, 6, 4]})",
               "0:5 0.25:6 0.5:4");
        expect(
            "stated times beat an interval",
            R"({"start": "2024-01-01", "interval": "1h", "q": [5, 6], "when": ["2024-01-01T00:00", "2024-01-01T05:00"]})",
            "0:5 5:6");
        expect("stated Unix times beat an interval",
               R"({"start": 1704067200, "step": 900, "q": [5, 6], "timestamps": [1704067200, 1704074400]})",
               "0:5 2:6");
        expect(
            "records' own times beat an interval",
            R"({"start": "2024-01-01", "step": "1h", "rows": [{"at": "2024-01-01T00:00", "q": 5}, {"at": "2024-01-01T03:00", "q": 6}]})",
            "0:5 3:6");
        expect("start and interval beside the data",
               R"({"meta": {"start_time": 1704067200, "interval_minutes": 30}, "data": {"q": [5, 6, 4]}})",
               "0:5 0.5:6 1:4");
        expect("start and interval of records",
               R"({"t0": "2024-01-01", "resolution": "PT15M", "points": [{"q": 5}, {"q": 6}, {"q": 4}]})",
               "0:5 0.25:6 0.5:4");
        expect("start and interval of rows",
               R"({"start": "2024-01-01", "interval": 900, "columns": ["q"], "data": [[5], [6], [4]]})",
               "0:5 0.25:6 0.5:4");
        expect("a null keeps its place", R"({"q": [5, 6, null, 4]})", "0:5 1:6 3:4");
        expect("October first", "Month,q\n2018.1,5\n2018.11,6\n2018.12,4\n2019.01,7\n",
               "0:5 744:6 1464:4 2208:7");
        expect("January first", "Date,q\n2018.9,5\n2018.10,6\n2018.11,4\n2018.12,7\n2019.1,3\n",
               "0:5 720:6 1464:4 2184:7 2928:3");
        expect("dates beside clocks",
               "t,q,,\n22:00,5,,\n23:00,6,Read,2024-01-05\n00:00,4,,\n01:00,7,,\n02:00,3,,\n",
               "0:5 1:6 2:4 3:7 4:3");
        expect("days by hours", "Day,00:00,06:00,12:00,18:00\n2024-01-01,1,2,3,4\n2024-01-02,5,,,\n",
               "0:1 6:2 12:3 18:4 24:5");
    }

    void tablesAreRead() {
        QFETCH(QByteArray, text);
        QFETCH(QString, samples);
        QCOMPARE(samplesOf(text), samples);
    }

    void periodsFollowLongAndShortDays() {
        for (const QByteArray& days : {periodsOf("2024-10-27", 50) + periodsOf("2024-10-28", 48),
                                       periodsOf("2024-03-31", 46) + periodsOf("2024-04-01", 48)}) {
            const TimeSeries series = Table::parse("Date,Period,q\n" + days).series();
            QCOMPARE(series.times.back(), 0.5 * static_cast<double>(series.times.size() - 1));
        }
    }

    void ambiguityIsAQuestionThatAChoiceSettles() {
        using Topic = ImportQuestion::Topic;
        const QByteArray dates = "d,q\n01/02/2023,5\n01/03/2023,6\n";
        QCOMPARE(questionAbout(dates), Topic::DateOrder);
        QCOMPARE(samplesOf(dates, {.dateOrder = DateOrder::MonthFirst}), "0:5 24:6");
        QCOMPARE(samplesOf(dates, {.dateOrder = DateOrder::DayFirst}), "0:5 672:6");
        const QByteArray marks = "t;q\n0;1.234\n1;2.345\n";
        QCOMPARE(questionAbout(marks), Topic::DecimalMark);
        QCOMPARE(samplesOf(marks, {.decimalMark = DecimalMark::Comma}), "0:1234 1:2345");
        const QByteArray columns = "t,Wind,Größe\n0,5,1\n1,6,2\n";
        QCOMPARE(questionAbout(columns), Topic::Column);
        VERIFY_CONTAINS(refusalOfTable(columns), "\"Wind\", \"Größe\"");
        QCOMPARE(samplesOf(columns, {.column = " GRÖßE "}), "0:1 1:2");
        const QByteArray zones = "t,zone,q\n0,North,5\n0,South,1\n1,North,6\n1,South,2\n";
        QCOMPARE(questionAbout(zones), Topic::Filter);
        VERIFY_CONTAINS(refusalOfTable(zones), "\"North\", \"South\"");
        QCOMPARE(samplesOf(zones, {.where = RowFilter{"Zone", "south"}}), "0:1 1:2");
    }

    void everyRepairHasANoteAndASwitch() {
        struct Case {
            Repair repair;
            QByteArray text;
            QString with;
            QString without;
        };
        const std::vector<Case> cases{
            {Repair::Totals, "Site,q\nNorth,5\nSouth,6\nWest,8\nTotal,19\n", "0:5 1:6 2:8",
             "0:5 1:6 2:8 3:19"},
            {Repair::ClockChange, "t,q\n2024-03-31 00:00,4\n2024-03-31 01:00,5\n2024-03-31 03:00,6\n",
             "0:4 1:5 2:6", "0:4 1:5 3:6"},
            {Repair::TypicalYear, "t,q\n2011-01-31,4\n2010-02-01,5\n2010-02-02,6\n", "0:4 24:5 48:6",
             "0:5 24:6 8736:4"},
            {Repair::Rollover, "t,q\n22:00,4\n23:00,5\n00:00,6\n", "0:4 1:5 2:6", "0:6 22:4 23:5"},
            {Repair::Reversal, "Season,q\nWinter 2023,5\nWinter 2022,6\nWinter 2021,8\n", "0:8 1:6 2:5",
             "0:5 1:6 2:8"},
            {Repair::Units, "t,q\n0,5 MW\n1,600 kW\n2,7 MW\n", "0:5 1:0.6 2:7", "0:5 1:600 2:7"},
            {Repair::ShortRows, "t,q,r\n0,5,900\n1,910\n2,7,920\n3,6,905\n", "0:5 2:7 3:6",
             "0:5 1:910 2:7 3:6"}};
        QCOMPARE(cases.size(), repairNames.size());
        for (const Case& each : cases) {
            const auto noted = [&](const ReadingPlan& plan) {
                return std::ranges::count(Table::parse(each.text, plan).series().notes,
                                          std::optional(each.repair), &ReadingNote::repair);
            };
            const ReadingPlan forbidding{.column = "q", .forbidden = {each.repair}};
            QCOMPARE(samplesOf(each.text, {"q"}), each.with);
            QCOMPARE(samplesOf(each.text, forbidding), each.without);
            QCOMPARE(noted({"q"}), 1);
            QCOMPARE(noted(forbidding), 0);
        }
    }

    void jsonWithSeveralDimensionsAsksWhichSeries() {
        const QByteArray cube =
            R"({"id": ["geo", "fuel", "time"], "size": [2, 2, 2], "value": {"0": 1, "1": 2, "2": 3, "3": 4, "4": 5, "5": 6, "6": 7, "7": 8},
            "dimension": {"geo": {"category": {"index": {"FR": 0, "DE": 1}}}, "fuel": {"category": {"index": ["gas", "oil"]}},
            "time": {"category": {"index": ["2024-01", "2024-02"]}}}})";
        QCOMPARE(questionAbout(cube), ImportQuestion::Topic::Filter);
        QCOMPARE(samplesOf(cube, {.where = RowFilter{"series", "DE gas"}}), "0:5 744:6");
        const QByteArray twins =
            R"({"DE": {"wind": {"2024-01-01": 5, "2024-01-02": 6}}, "FR": {"wind": {"2024-01-01": 1, "2024-01-02": 2}}})";
        QCOMPARE(questionAbout(twins), ImportQuestion::Topic::Sheet);
        QCOMPARE(samplesOf(twins, {.sheet = "FR.wind"}), "0:1 24:2");
    }

    void pointsAreTimedByTheirPeriodAndPosition() {
        const QByteArray periods = R"([
            {"timeInterval": {"start": "2024-01-01T00:00Z", "end": "2024-01-01T01:00Z"}, "resolution": "PT15M",
             "Point": [{"position": 1, "q": 5}, {"position": 2, "q": 7}, {"position": 4, "q": 3}]},
            {"timeInterval": {"start": "2024-01-01T01:00Z", "end": "2024-01-01T02:00Z"}, "resolution": "PT30M",
             "Point": [{"position": 1, "q": 9}, {"position": 2, "q": 2}]}])";
        QCOMPARE(samplesOf(periods, {.column = "q"}), "0:5 0.25:7 0.75:3 1:9 1.5:2");
    }

    void blankRowsInALoneColumnAreNoted() {
        VERIFY_CONTAINS(notesOn("q\n5\n7\n\"\"\n3\n"), "write NA");
        QVERIFY(!notesOn("q\n\n5\n7\nNA\n3\n\n").contains("write NA"));
    }

    void anErrorNamesTheOtherSheets() {
        const ResultColumns twice{{"t", ResultColumn::Counts{0, 0, 1}},
                                  {"q", ResultColumn::Numbers{5, 6, 7}}};
        const ResultColumns words{{"a", ResultColumn::Texts{"b", "c"}}};
        const QByteArray book =
            QByteArray::fromStdString(workbookOfTables({{"notes", words}, {"data", twice}}).bytes);
        VERIFY_CONTAINS(refusalOfTable(book), "in the sheet \"data\"; the file also has \"notes\"");
    }

    void setsOfHoursBecomeColumns() {
        QByteArray text = "Date";
        QByteArray rows = "\n2024-01-01";
        for (const auto& [stem, level] : {std::pair{",Price_H", 100}, {",Load_H", 700}})
            for (int hour = 1; hour <= 24; ++hour) {
                text += stem + QByteArray::number(hour);
                rows += ',' + QByteArray::number(level + 2 * hour);
            }
        text += rows + QByteArray(rows).replace("01-01", "01-02");
        QCOMPARE(questionAbout(text), ImportQuestion::Topic::Column);
        QVERIFY(samplesOf(text, {"Load"}).endsWith("46:746 47:748"));
        QCOMPARE(samplesOf(text, {"Load_H2"}), "0:704 24:704");
    }

    void skippedRowsAndGapsAreCounted() {
        const QString notes = notesOn("t,q\n0,5\n1,6\n2,n/a\n3,\n4,7\n5,8\n");
        VERIFY_CONTAINS(notes, "2 rows with a missing value");
        VERIFY_CONTAINS(notes, "1 gap");
    }

    void errorsGiveTheLine() {
        VERIFY_CONTAINS(refusalOfTable("t,q\n\n0,5\n1,6x7\n2,7\n"), "Line 4");
        VERIFY_CONTAINS(refusalOfTable("d,q\n2023-02-28,5\n2023-02-30,6\n2023-03-01,7\n"), "Line 3");
        VERIFY_CONTAINS(refusalOfTable("t,q\n0,5\n1,1,234\n2,7\n3,8\n"), "Line 3");
        VERIFY_CONTAINS(refusalOfTable("t,q\n0,5\n1,6\n1,7\n"), "Line 4");
    }

    void otherFilesAreRefused() {
        VERIFY_CONTAINS(refusalOfTable("PK\x03\x04 sheet"), "CSV");
        VERIFY_CONTAINS(refusalOfTable("\xD0\xCF\x11\xE0"), "workbook");
        VERIFY_CONTAINS(refusalOfTable("\x01\x02\x03 1,2"), "binary");
        VERIFY_CONTAINS(refusalOfTable(""), "empty");
        QTemporaryFile huge;
        QVERIFY(huge.open() && huge.resize(limits::importBytes + 1));
        VERIFY_CONTAINS(refusalOf([&] { Table::read(huge.fileName()); }), "256 MB");
    }

    void reportsProgressAndStops() {
        const QByteArray text = QByteArray("5\n").repeated(50'000);
        std::vector<double> progress;
        const Table table =
            Table::parse(text, {}, {.onProgress = [&](double done) { progress.push_back(done); }});
        QVERIFY(progress.size() > 3 && std::ranges::is_sorted(progress) && progress.back() == 1);
        std::stop_source source;
        source.request_stop();
        QVERIFY_THROWS_EXCEPTION(Cancelled, Table::parse(text, {}, {.stop = source.get_token()}));
        QVERIFY_THROWS_EXCEPTION(Cancelled, table.series({.stop = source.get_token()}));
    }

    void theStartIsAsTheFileWritesIt() {
        const auto startOf = [](const QByteArray& text) {
            const TimeSeries series = Table::parse(text).series();
            return series.startDate.toString(Qt::ISODate) + ' ' + series.startTime.toString(Qt::ISODate);
        };
        QCOMPARE(startOf("t,q\n2024-10-27T02:00+01:00,6\n2024-10-27T01:30+02:00,5\n"), "2024-10-27 01:30:00");
        QCOMPARE(
            startOf("t,q\n27.10.2024 02:00,\n27.10.2024 02:00,\n27.10.2024 03:00,7\n27.10.2024 04:00,8\n"),
            "2024-10-27 03:00:00");
        QCOMPARE(startOf("Date,q\n45292.5,5\n45293,6\n"), "2024-01-01 12:00:00");
        QCOMPARE(startOf("t,q\n06:30,5\n07:00,6\n"), " 06:30:00");
        QCOMPARE(startOf("t,q\n0,5\n1,6\n"), " ");
    }

    void theUnitComesFromHeadingOrCells() {
        for (const auto& [top, unit] : {std::pair{"t,Load [MW] - Germany (DE)\n0,5", "MW"},
                                        {"t,price_eur_mwh\n0,5", "EUR/MWh"},
                                        {"t,Price (€/MWh)\n0,5", "€/MWh"},
                                        {"t,Load\n,kW\n0,5", "kW"},
                                        {"t,Load\n0,5 GW", "GW"},
                                        {"t,Load (net)\n0,5", ""}})
            QCOMPARE(QString::fromStdString(Table::parse(QByteArray(top) + "\n1,6\n").series().unit), unit);
    }

    void limitsAreNamed() {
        VERIFY_CONTAINS(refusalOfTable(("1" + QByteArray(",5").repeated(5000) + '\n').repeated(4)),
                        "5,000 columns");
        VERIFY_CONTAINS(refusalOfTable(QByteArray("[").repeated(200) + QByteArray("]").repeated(200)),
                        "100 deep");
        VERIFY_CONTAINS(refusalOfTable(QByteArray("[").repeated(100'000)), "nested");
    }

    void aDamagedXlsIsReadOrRefused() {
        const QByteArray intact = contentsOf(MFG_SOURCE_DIR "/tests/data/workbooks/dates.xls");
        int refusals = 0;
        for (qsizetype at = 8; at < intact.size(); at += 13) {
            QByteArray damaged = intact;
            damaged[at] = '\x83';
            try {
                Table::parse(damaged, {.sheet = "3"});
            } catch (const InputError&) {
                ++refusals;
            }
        }
        QVERIFY(refusals > 10);
        VERIFY_CONTAINS(refusalOfTable(intact.left(2000)), "cut short");
    }

    void anExportedWorkbookReadsBackOrSaysWhatItLacks() {
        const ResultColumns narrow{{"t", ResultColumn::Counts{0, 1}},
                                   {"name", ResultColumn::Texts{"007", "=1,<\"b\">"}},
                                   {"q", ResultColumn::Numbers{0.1 + 0.2, -1e-20}}};
        const WorkbookFile workbook =
            workbookOfTables({{"wide", ResultColumns(16'385, narrow[0])}, {"a&b", narrow}});
        QCOMPARE(workbook.warnings.size(), 1U);
        VERIFY_CONTAINS(QString::fromStdString(workbook.warnings[0]), "lacks wide.csv");
        const Table table = Table::parse(QByteArray::fromStdString(workbook.bytes));
        QVERIFY(table.outline().sheets == std::vector<std::string>{"a&b"});
        QVERIFY(table.under({"q"}).series().values == (std::vector{0.1 + 0.2, -1e-20}));
        QCOMPARE(table.outline().firstRows.at(1).cells.at(1), "007");
        QCOMPARE(table.outline().firstRows.at(2).cells.at(1), "=1,<\"b\">");
    }
};

MFG_TEST(TableImportTest)

} // namespace mfg::test

#include "table_import_test.moc"
