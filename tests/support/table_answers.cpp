#include "tests/support/table_answers.h"

#include "tests/support/fixtures.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QTest>

namespace mfg::test {
namespace {

/// The value of a command-line flag, which publishers' answers give as a key.
std::string flagOf(const QJsonObject& answer, const QString& name) {
    const QStringList flags = answer["flags"].toVariant().toStringList();
    const qsizetype at = flags.indexOf("--" + name);
    return (at < 0 ? answer[name].toString() : flags.value(at + 1)).toStdString();
}

} // namespace

void addAnswers(const QString& path) {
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

TimeSeries seriesOf(const QByteArray& bytes, const QJsonObject& answer) {
    ReadingPlan plan{.column = flagOf(answer, "column"),
                     .encoding = flagOf(answer, "encoding"),
                     .sheet = flagOf(answer, "sheet"),
                     .heading = readHeadingRows(QString::fromStdString(flagOf(answer, "header-row")))};
    if (const std::string where = flagOf(answer, "where"); !where.empty())
        plan.where = RowFilter{where.substr(0, where.find('=')), where.substr(where.find('=') + 1)};
    if (const std::string separator = flagOf(answer, "separator"); !separator.empty())
        plan.separator = static_cast<Separator>(separator.front());
    if (const std::string time = flagOf(answer, "time"); !time.empty())
        plan.time = std::vector{time};
    return Table::parse(bytes, plan).series();
}

} // namespace mfg::test
