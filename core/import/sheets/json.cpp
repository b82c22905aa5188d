#include "core/import/sheets/json_axes.h"
#include "core/import/sheets/json_document.h"
#include "core/import/sheets/workbook.h"
#include "core/import/tables/numbers.h"
#include "core/import/tables/words.h"
#include "core/scenario/limits.h"

#include <QHash>
#include <QJsonArray>
#include <QJsonObject>

#include <algorithm>
#include <map>
#include <numeric>

namespace mfg::tables {
namespace {

using JsonFields = std::vector<std::pair<QString, std::string>>;

bool isScalar(const QJsonValue& value) {
    return !value.isArray() && !value.isObject();
}

bool holdsScalars(const QJsonArray& array) {
    return std::all_of(array.begin(), array.end(), isScalar);
}

std::string cellOfJson(const QJsonValue& value) {
    if (value.isBool())
        return value.toBool() ? "true" : "false";
    return value.isDouble() ? cellOfNumber(value.toDouble()) : cellOfText(value.toString());
}

/// Such as {"2024-01-01": 5, "2024-01-02": 6}.
bool isKeyedByTime(const QJsonObject& object) {
    const auto isTime = [](const QString& key) {
        const CellKind kind = kindOf(key.toStdString());
        return kind == CellKind::Stamp || kind == CellKind::Number;
    };
    return object.size() > 1 && isTime(object.begin().key()) && isTime((object.end() - 1).key());
}

QString joinedPath(const QString& path, const QString& key) {
    return path.isEmpty() ? key : path + '.' + key;
}

struct JsonTable {
    QString path;
    QStringList names;
    QHash<QString, std::size_t> columns;
    QHash<QString, std::size_t> rowsByKey;
    std::vector<std::vector<std::string>> rows;
    std::optional<EvenTimes>
        impliedTimes; ///< Of parallel arrays, until one of them turns out to be the time.
};

/// Gathers the tables of a document: records or rows that share a path, and arrays that share a length.
class JsonWalker {
public:
    explicit JsonWalker(const Stage& stage) : stage_(stage) {}

    std::vector<JsonTable> tablesIn(const QJsonValue& root) {
        walk(root, {}, {}, 0);
        std::vector<JsonTable> tables;
        for (auto& [key, table] : tables_) {
            for (std::size_t row = 0; table.impliedTimes && row < table.rows.size(); ++row)
                put(table, row, {{"time", table.impliedTimes->cellAt(row)}});
            tables.push_back(std::move(table));
        }
        std::ranges::stable_sort(tables, std::greater{},
                                 [](const JsonTable& table) { return table.rows.size(); });
        return tables;
    }

private:
    /// What the values around a table say about it.
    struct Context {
        JsonFields fields; ///< Of the records that hold it.
        QString label;     ///< The name of the nearest.
        QStringList headings;
        std::optional<EvenTimes> times = {};
    };

    const Stage& stage_;
    std::map<QString, JsonTable> tables_;
    CellBudget budget_;
    std::size_t steps_ = 0;

    JsonTable& tableAt(const QString& key, const QString& path) {
        const auto [entry, isNew] = tables_.try_emplace(key);
        if (isNew) {
            budget_.spend(1000, 0); // Even an empty table takes memory.
            entry->second.path = path;
        }
        return entry->second;
    }

    void put(JsonTable& table, std::size_t row, const JsonFields& fields) {
        stage_.tick(++steps_, 1, 1);
        table.rows.resize(std::max(table.rows.size(), row + 1));
        std::vector<std::string>& cells = table.rows[row];
        for (const auto& [name, cell] : fields) {
            if (!table.columns.contains(name)) {
                if (table.names.size() > limits::importColumns)
                    continue;
                table.columns[name] = static_cast<std::size_t>(table.names.size());
                table.names << name;
            }
            const std::size_t column = table.columns[name];
            const std::size_t width = std::max(cells.size(), column + 1);
            budget_.spend(width - cells.size(), cell.size());
            cells.resize(width);
            cells[column] = cell;
        }
    }

    void append(const QString& path, const JsonFields& fields) {
        JsonTable& table = tableAt("records " + path, path);
        put(table, table.rows.size(), fields);
    }

    static void refuseDepth(int depth) {
        if (constexpr int deepest = 100; depth > deepest)
            throw InputError("The JSON nests more than " + std::to_string(deepest) + " deep, the limit.");
    }

    static void flatten(const QJsonObject& object, const QString& prefix, JsonFields& fields, int depth) {
        refuseDepth(depth);
        for (auto member = object.begin(); member != object.end(); ++member) {
            if (isScalar(*member))
                fields.emplace_back(joinedPath(prefix, member.key()), cellOfJson(*member));
            else if (member->isObject() && !isKeyedByTime(member->toObject()))
                flatten(member->toObject(), joinedPath(prefix, member.key()), fields, depth + 1);
        }
    }

    void walk(const QJsonValue& value, const QString& path, const Context& context, int depth) {
        refuseDepth(depth);
        if (value.isArray() && holdsScalars(value.toArray()))
            addParallel(value.toArray(), path, context);
        else if (value.isArray())
            addElements(value.toArray(), path, context, depth);
        else if (value.isObject() && isKeyedByTime(value.toObject()))
            addKeyed(value.toObject(), path, context, depth);
        else if (value.isObject())
            walkMembers(value.toObject(), path, context, depth);
    }

    void walkMembers(const QJsonObject& object, const QString& path, Context context, int depth) {
        for (const char* key : {"columns", "column_names", "fields", "header", "headers"})
            if (const QJsonArray names = object[QLatin1String(key)].toArray(); !names.isEmpty()) {
                context.headings.clear();
                for (const QJsonValue name : names)
                    context.headings << name.toString(name[u"name"].toString(name[u"id"].toString()));
            }
        if (const std::vector<Dimension> dimensions = dimensionsIn(object); !dimensions.empty()) {
            addCube(dimensions, object[u"value"], path);
            return;
        }
        if (const auto times = EvenTimes::in(object))
            context.times = times;
        if (object.contains(u"index"))
            context.label = object[u"name"].toString(context.label);
        const QJsonArray index = object[u"index"].toArray();
        const QJsonArray data = object[u"data"].toArray();
        if (index.size() == data.size() && data.at(0).isArray()) {
            for (qsizetype row = 0; row < data.size(); ++row)
                addRow(data[row].toArray(), joinedPath(path, "data"), {{"index", cellOfJson(index[row])}},
                       context);
            return;
        }
        for (auto member = object.begin(); member != object.end(); ++member)
            walk(*member, joinedPath(path, member.key().left(200)), context, depth + 1);
    }

    static QString columnNameFor(const JsonTable& table, const QString& path, const Context& context) {
        QString name = path.isEmpty() || (path == "data" && table.names.size() < 2) ? "value" : path;
        const QString key = name.section('.', -1);
        // In JSON, "data" is English, not the Italian for a date.
        if (!context.label.isEmpty() && (key == "data" || timeWordOf(key.toStdString()) == TimeWord::None))
            name = table.columns.contains(context.label) ? joinedPath(context.label, path) : context.label;
        return table.columns.contains(name) ? name + QString(" (%1)").arg(table.names.size() + 1) : name;
    }

    void addParallel(const QJsonArray& array, const QString& path, const Context& context) {
        if (array.size() < 2)
            return;
        const std::optional<EvenTimes>& times = context.times;
        const std::string span = times ? times->cellAt(0) + times->cellAt(1) : "";
        JsonTable& table = tableAt(QString("arrays %1 %2").arg(array.size()).arg(span.c_str()), path);
        if (table.rows.empty())
            table.impliedTimes = times;
        if (times && times->areOverruledBy(path.section('.', -1), array.first()))
            table.impliedTimes.reset();
        const QString name = columnNameFor(table, path, context);
        // A blank row would be dropped, and the later values would move up.
        for (std::size_t row = 0; const QJsonValue value : array)
            put(table, row++, {{name, value.isNull() ? "null" : cellOfJson(value)}});
    }

    /// A row for each value. If several dimensions divide the series, a further column names them together.
    void addCube(const std::vector<Dimension>& dimensions, const QJsonValue& values, const QString& path) {
        const auto add = [&](qlonglong index, const QJsonValue& value) {
            JsonFields fields{{"value", cellOfJson(value)}};
            QStringList series;
            for (auto dimension = dimensions.rbegin(); dimension != dimensions.rend() && index >= 0;
                 ++dimension) {
                const QString& category = dimension->categories[index % dimension->categories.size()];
                index /= dimension->categories.size();
                fields.emplace_back(dimension->name, cellOfText(category));
                if (!dimension->isTime && dimension->categories.size() > 1)
                    series.prepend(category);
            }
            if (series.size() > 1)
                fields.emplace_back("series", cellOfText(series.join(' ')));
            append(joinedPath(path, "value"), fields);
        };
        for (qlonglong index = 0; const QJsonValue value : values.toArray())
            add(index++, value);
        const QJsonObject sparse = values.toObject();
        for (auto member = sparse.begin(); member != sparse.end(); ++member)
            add(member.key().toLongLong(), *member);
    }

    void addRow(const QJsonArray& row, const QString& path, JsonFields fields, const Context& context) {
        const bool headed = context.headings.size() == row.size();
        for (qsizetype i = 0; i < row.size(); ++i)
            fields.emplace_back(headed ? context.headings[i] : QString("Column %1").arg(i + 1),
                                cellOfJson(row[i]));
        append(path, fields);
    }

    /// Whether the records or rows of a list are values in order, with no time and no lists of their own.
    static bool takeImpliedTimes(const QJsonValue& first, const Context& context) {
        QJsonObject members = first.toObject();
        const QJsonArray row = first.toArray();
        for (qsizetype i = 0; i < row.size() && row.size() == context.headings.size(); ++i)
            members[context.headings[i]] = row[i];
        const QStringList keys = members.keys();
        return context.times && !keys.isEmpty() && std::ranges::none_of(keys, [&](const QString& key) {
                   return !isScalar(members.value(key)) ||
                          context.times->areOverruledBy(key, members.value(key));
               });
    }

    void addElements(const QJsonArray& array, const QString& path, Context context, int depth) {
        const auto isName = [](const QJsonValue& cell) {
            return cell.isString() && kindOf(cell.toString().toStdString()) == CellKind::Text;
        };
        const QJsonArray top = array.first().toArray();
        const bool headed = !top.isEmpty() && std::all_of(top.begin(), top.end(), isName);
        if (headed)
            context.headings = QJsonValue(top).toVariant().toStringList();
        const qsizetype first = headed ? 1 : 0;
        const auto times = takeImpliedTimes(array.at(first), context) ? context.times : std::nullopt;
        if (times) { // The start of the record around them must not pass for their time.
            std::erase_if(context.fields,
                          [](const auto& field) { return kindOf(field.second) == CellKind::Stamp; });
            context.fields.emplace_back("time", "");
        }
        // Points that give their position may leave some out. They count from 1, unless the first has 0.
        const int origin = array.at(first)[u"position"].toInt(1) == 0 ? 0 : 1;
        for (qsizetype i = first; i < array.size(); ++i) {
            const QJsonValue element = array[i];
            if (const int position = element[u"position"].toInt(-1); times)
                context.fields.back().second = times->cellAt(
                    static_cast<std::size_t>(position >= origin ? position - origin : i - first));
            if (element.isObject())
                addRecord(element.toObject(), path, context, depth + 1);
            else if (element.isArray() && holdsScalars(element.toArray()))
                addRow(element.toArray(), path, context.fields, context);
            else
                walk(element, path, context, depth + 1);
        }
    }

    void addRecord(const QJsonObject& record, const QString& path, Context context, int depth) {
        flatten(record, {}, context.fields, depth);
        append(path, context.fields);
        for (const char* key : {"id", "key", "label", "name"})
            context.label = record[QLatin1String(key)].toString(context.label);
        if (!std::all_of(record.begin(), record.end(), isScalar))
            walkMembers(record, path, std::move(context), depth);
    }

    /// Such objects side by side are the columns of one table.
    void addKeyed(const QJsonObject& object, const QString& path, const Context& context, int depth) {
        JsonTable& table = tableAt("keyed " + path.section('.', 0, -2), path);
        // Small numbers may only count the rows, as they do from pandas, and the parser has sorted them as
        // words.
        QStringList keys = object.keys();
        const bool counts = readCount(keys.front().toStdString()).value_or(1'000'000) < 1'000'000;
        std::ranges::stable_sort(keys, {}, [](const QString& key) { return key.toDouble(); });
        const QString keyName = counts ? "index" : "time";
        QString name = columnNameFor(table, path, context);
        name += name == keyName ? " (2)" : "";
        for (const QString& key : keys) {
            const QJsonValue member = object[key];
            JsonFields fields{{keyName, cellOfText(key)}};
            if (isScalar(member)) {
                fields.emplace_back(name, cellOfJson(member));
            } else if (member.isObject()) {
                flatten(member.toObject(), {}, fields, depth);
            } else {
                addElementsUnder(key, member.toArray(), path, depth);
                continue;
            }
            if (!table.rowsByKey.contains(key))
                table.rowsByKey[key] = table.rows.size();
            put(table, table.rowsByKey[key], fields);
        }
    }

    void addElementsUnder(const QString& key, const QJsonArray& array, const QString& path, int depth) {
        const Context context{{{"key", cellOfText(key)}}, {}, {}};
        if (holdsScalars(array))
            addRow(array, path, context.fields, context);
        else
            addElements(array, path, context, depth + 1);
    }
};

/// Columns stand in the order of the file, which the parser does not keep. A time goes by the last part of
/// its path, so that it is known as one.
Cells cellsOfJson(const JsonTable& table, const QByteArray& start) {
    QHash<QString, int> uses;
    std::vector<std::size_t> places;
    for (const QString& name : table.names) {
        ++uses[name.section('.', -1)];
        const qsizetype place = start.indexOf('"' + name.section('.', -1).toUtf8() + '"');
        places.push_back(place < 0 && (name == "time" || name == "index") ? 0
                                                                          : static_cast<std::size_t>(place));
    }
    std::vector<std::size_t> order(places.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t column) { return places[column]; });
    Cells cells;
    for (const std::size_t column : order) {
        const QString& name = table.names[static_cast<qsizetype>(column)];
        const QString last = name.section('.', -1);
        const bool isKey = !start.contains('"' + name.toUtf8() + '"');
        cells.add(cellOfText(
            isKey && uses[last] == 1 && timeWordOf(last.toStdString()) != TimeWord::None ? last : name));
    }
    cells.endRow(1);
    CellBudget().spend(order.size(), 0, table.rows.size());
    for (std::size_t line = 2; const std::vector<std::string>& row : table.rows) {
        for (const std::size_t column : order)
            cells.add(column < row.size() ? std::string_view(row[column]) : "");
        cells.endRow(line++);
    }
    return cells;
}

} // namespace

std::optional<Workbook> openJson(const QByteArray& text, const Stage& stage) {
    const auto root = parseJson(text);
    if (!root)
        return std::nullopt;
    const auto tables = std::make_shared<std::vector<JsonTable>>(JsonWalker(stage).tablesIn(*root));
    while (tables->size() > 1 && tables->back().rows.size() < 2)
        tables->pop_back();
    Workbook workbook;
    workbook.hasTwins = true;
    for (const JsonTable& table : *tables)
        workbook.sheets.push_back(table.path.isEmpty() ? "JSON" : cellOfText(table.path));
    workbook.cellsOf = [tables, start = text.left(100'000)](std::size_t sheet, const Stage&) {
        return cellsOfJson(tables->at(sheet), start);
    };
    return workbook;
}

} // namespace mfg::tables
