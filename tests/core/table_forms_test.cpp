#include "core/io/table_import.h"
#include "tests/support/fixtures.h"
#include "tests/support/registry.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

#include <algorithm>
#include <numeric>

namespace mfg::test {

/// Tables with their answers. An answer names a file, or has the table's text or bytes itself.
class TableFormsTest : public QObject {
    Q_OBJECT

    static constexpr const char* published = MFG_SOURCE_DIR "/../shared/supply-files/";

    static void addAnswers(const QString& path) {
        const QJsonArray answers = QJsonDocument::fromJson(contentsOf(path)).array();
        QVERIFY(!answers.isEmpty());
        for (const auto& entry : answers) {
            const QJsonObject answer = entry.toObject();
            QByteArray bytes =
                answer["text"].toString().toUtf8() + QByteArray::fromHex(answer["bytes"].toString().toUtf8());
            if (answer.contains("file"))
                bytes = contentsOf(path.section('/', 0, -2) + '/' + answer["file"].toString());
            QTest::newRow(qPrintable(answer["file"].toString() + ' ' + answer["form"].toString()))
                << bytes << answer;
        }
    }

    /// The value of a command-line flag, which publishers' answers give as a key.
    static std::string flagOf(const QJsonObject& answer, const QString& name) {
        const QStringList flags = answer["flags"].toVariant().toStringList();
        const qsizetype at = flags.indexOf("--" + name);
        return (at < 0 ? answer[name].toString() : flags.value(at + 1)).toStdString();
    }

    static TimeSeries seriesOf(const QByteArray& bytes, const QJsonObject& answer) {
        ImportChoices wanted{.column = flagOf(answer, "column")};
        if (const std::string where = flagOf(answer, "where"); !where.empty())
            wanted.where = RowFilter{where.substr(0, where.find('=')), where.substr(where.find('=') + 1)};
        TableChoices choices{.encoding = flagOf(answer, "encoding"),
                             .sheet = flagOf(answer, "sheet"),
                             .heading =
                                 readHeadingRows(QString::fromStdString(flagOf(answer, "header-row")))};
        if (const std::string separator = flagOf(answer, "separator"); !separator.empty())
            choices.separator = static_cast<Separator>(separator.front());
        if (const std::string time = flagOf(answer, "time"); !time.empty())
            choices.time = std::vector{time};
        if (!wanted.column.empty())
            choices.expected = {wanted.column};
        return Table::parse(bytes, {}, choices).series(wanted);
    }

    static QString remarksOn(const TimeSeries& series) {
        std::string text = series.column;
        for (const std::string& note : series.notes)
            text += '\n' + note;
        for (const Assumption& assumption : series.assumptions)
            text += '\n' + assumption.text;
        return QString::fromStdString(text);
    }

    static std::vector<double> numbersIn(const QJsonValue& list) {
        std::vector<double> numbers;
        for (const auto& number : list.toArray())
            numbers.push_back(number.toDouble());
        return numbers;
    }

private slots:
    void madeUpTablesGiveTheirAnswers_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QJsonObject>("answer");
        for (const char* list : {"forms/answers.json", "more-forms.json", "workbooks/answers.json"})
            addAnswers(MFG_SOURCE_DIR "/tests/data/" + QString(list));
    }

    void madeUpTablesGiveTheirAnswers() {
        QFETCH(QByteArray, bytes);
        QFETCH(QJsonObject, answer);
        TimeSeries series;
        QString said;
        try {
            series = seriesOf(bytes, answer);
            said = remarksOn(series);
        } catch (const InputError& error) {
            said = error.what();
        }
        const QStringList words = answer["message"].toVariant().toStringList();
        const auto isSaid = [&](const QString& word) { return said.contains(word, Qt::CaseInsensitive); };
        QVERIFY2(words.isEmpty() || std::ranges::any_of(words, isSaid), qPrintable(said));
        QVERIFY2(!answer.contains("values") || series.values == numbersIn(answer.value("values")),
                 qPrintable(said));
        QVERIFY2(!answer.value("times").isArray() || series.times == numbersIn(answer.value("times")),
                 qPrintable(said));
        if (answer.contains("start")) {
            QCOMPARE(series.startDate.toString(Qt::ISODate) + 'T' + series.startTime.toString(Qt::ISODate),
                     answer["start"].toString());
            QCOMPARE(QString::fromStdString(series.unit), answer["unit"].toString());
        }
    }

    void publishersFilesGiveTheirAnswers_data() {
        QTest::addColumn<QByteArray>("bytes");
        QTest::addColumn<QJsonObject>("answer");
        if (!QFile::exists(QString(published) + "answers.json"))
            QSKIP("The publishers' files are not distributed; they belong in ../shared/supply-files.");
        addAnswers(QString(published) + "answers.json");
        addAnswers(QString(published) + "workbooks/answers.json");
    }

    void publishersFilesGiveTheirAnswers() {
        QFETCH(QByteArray, bytes);
        QFETCH(QJsonObject, answer);
        const TimeSeries series = seriesOf(bytes, answer);
        const std::vector<double>& values = series.values;
        const auto count = static_cast<double>(values.size());
        const std::vector<std::pair<QString, double>> found = {
            {"samples", count},
            {"first", values.front()},
            {"last", values.back()},
            {"min", std::ranges::min(values)},
            {"max", std::ranges::max(values)},
            {"mean", std::accumulate(values.begin(), values.end(), 0.0) / count},
            {"span_hours", series.times.back()}};
        for (const auto& [name, value] : found)
            QVERIFY2(std::abs(value - answer[name].toDouble()) < 1e-4, qPrintable(name));
    }

    void aRealWeekOfPricesHasItsStartAndUnit() {
        const QString path = QString(published) + "prices/de_week_2024-09-16.csv";
        if (!QFile::exists(path))
            QSKIP("The publishers' files are not distributed; they belong in ../shared/supply-files.");
        const TimeSeries series = Table::read(path).series({"price_eur_mwh"});
        QCOMPARE(series.values.size(), 168U);
        QCOMPARE(series.times.back(), 167.0);
        QCOMPARE(series.startDate, QDate(2024, 9, 16));
        QCOMPARE(series.unit, "EUR/MWh");
    }
};

MFG_TEST(TableFormsTest)

} // namespace mfg::test

#include "table_forms_test.moc"
