#include "core/results/json.h"
#include "core/results/table_csv.h"
#include "core/workbook/sheet_names.h"
#include "core/workbook/workbook_xml.h"
#include "tests/support/registry.h"

namespace mfg::test {

class ResultFormatsTest : public QObject {
    Q_OBJECT

    // Their raw strings confuse moc, so they follow the class.
    static const std::string expectedJson;
    static const std::string nestedLists;

    static QString written(decltype(writeCsv) write, const ResultTable& table,
                           const ExportOptions& options = {}) {
        std::string text;
        write(table, options, [&](std::string_view piece) { text += piece; });
        return QString::fromStdString(text);
    }

private slots:
    void columnsKeepTheirTypesInBothFormats() {
        const ResultTable table{"mixed", ResultColumns{{"name", ResultColumn::Texts{"1", "-a"}},
                                                       {"count", ResultColumn::Counts{100000, 2}},
                                                       {"size", ResultColumn::Numbers{1e5, std::nan("")}}}};
        QCOMPARE(written(writeCsv, table), "name,count,size\n1,100000,1e+05\n'-a,2,\n");
        const QString sheet = written(writeSheetXml, table);
        VERIFY_CONTAINS(sheet,
                        R"(>1</t></is></c><c r="B2"><v>100000</v></c><c r="C2"><v>1e+05</v></c></row>)");
        VERIFY_CONTAINS(sheet, R"(>-a</t></is></c><c r="B3"><v>2</v></c></row>)");
    }

    void aGridFitsOnASheetInOneLayoutOrTheOther() {
        const auto grid = [](int rows, int columns) {
            return ResultTable{"m",
                               GridTable{{"t", Series::Zero(rows)}, {"x", Series::Zero(columns)}, "m", {}}};
        };
        QVERIFY(fitsOnASheet(grid(1024, 16383), FieldLayout::Matrix));
        QVERIFY(!fitsOnASheet(grid(2, 16384), FieldLayout::Matrix));
        QVERIFY(fitsOnASheet(grid(1023, 1025), FieldLayout::Long));
        QVERIFY(!fitsOnASheet(grid(1024, 1024), FieldLayout::Long));
    }

    void sheetNamesDifferInMoreThanTheirCapitals() {
        QCOMPARE(sheetNameFor("value_über", {"value_Über"}), "value_über 2");
        QCOMPARE(sheetNameFor("value_дом", {"price", "value_ДОМ"}), "value_дом 3");
        QCOMPARE(sheetNameFor("value_β", {"value_α"}), "value_β");
        QCOMPARE(sheetNameFor(std::string(40, 'a'), {std::string(31, 'a')}), std::string(26, 'a') + " 2");
    }

    void jsonIsSortedIndentedAndEscaped() {
        const JsonObject document{{"b", JsonArray{1e6, 1e-5, std::nan(""), true, "\"é\"\n\x01"}},
                                  {"a", JsonObject{}}};
        QCOMPARE(formatJson(document), expectedJson);
    }

    void listsAreFoundOnlyUnderTheirOwnKey() {
        const std::string_view text = nestedLists;
        QVERIFY(stringsListedIn(text, "files") == (std::vector<std::string>{"x", "Ü"}));
        for (std::size_t size = 0; size < text.size(); ++size)
            QVERIFY(stringsListedIn(text.substr(0, size), "missing").empty());
    }
};

const std::string ResultFormatsTest::expectedJson = R"({
    "a": {
    },
    "b": [
        1000000,
        1e-05,
        null,
        true,
        "\"é\"\n\u0001"
    ]
}
)";
const std::string ResultFormatsTest::nestedLists =
    R"({"a": {"files": ["no"]}, "b": ["files", "\"]\""], "files": ["x", "\u00dc"]})";

MFG_TEST(ResultFormatsTest)

} // namespace mfg::test

#include "result_formats_test.moc"
