#include "tests/support/registry.h"
#include "tests/support/table_answers.h"

#include <QJsonArray>
#include <QJsonObject>

#include <algorithm>

namespace mfg::test {

/// Tables with their answers.
class TableFormsTest : public QObject {
    Q_OBJECT

    static QString remarksOn(const TimeSeries& series) {
        std::string text = series.plan.column;
        for (const ReadingNote& note : series.notes)
            text += '\n' + note.text;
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
        QVERIFY2(!answer.value("values").isArray() || series.values == numbersIn(answer.value("values")),
                 qPrintable(said));
        QVERIFY2(!answer.value("times").isArray() || series.times == numbersIn(answer.value("times")),
                 qPrintable(said));
        if (!series.times.empty()) { // The finished plan stands for the whole reading.
            const TimeSeries again = Table::parse(bytes, series.plan).series();
            QVERIFY(again.times == series.times && again.values == series.values);
        }
        if (answer.contains("start")) {
            QCOMPARE(series.startDate.toString(Qt::ISODate) + 'T' + series.startTime.toString(Qt::ISODate),
                     answer["start"].toString());
            QCOMPARE(QString::fromStdString(series.unit), answer["unit"].toString());
        }
    }
};

MFG_TEST(TableFormsTest)

} // namespace mfg::test

#include "table_forms_test.moc"
