#include "core/import/sheets/json_document.h"

#include "core/scenario/input_error.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QRegularExpression>

namespace mfg::tables {
namespace {

/// A text table may begin with "[Header]" or "[2024-01-01 00:00]".
bool beginsAsJson(const QByteArray& text) {
    static const QRegularExpression opening(
        R"(^\s*(\{\s*["}]|\[\s*([\[{\]"]|(null|-?[\d.eE+-]+)\s*[,\]](?![,;\t]))))");
    return opening.match(QString::fromUtf8(text.left(1000))).hasMatch();
}

/// Python writes NaN for a missing number, which JSON does not have.
QByteArray withNullForNan(QByteArray text) {
    for (const char* before : {":", ": ", ",", ", ", "[", "  "})
        text.replace(QByteArray(before) + "NaN", QByteArray(before) + "null");
    return text;
}

/// Services for web pages wrap their answer in a call, as in "show({...});".
QByteArray withoutCallback(const QByteArray& text) {
    static const QRegularExpression call(R"(^\s*(/\*\*/\s*)?[A-Za-z_$][\w$.]*\(\s*(?=[\[{]))");
    const QRegularExpressionMatch opening = call.match(QString::fromLatin1(text.left(200)));
    return opening.hasMatch() ? text.left(text.lastIndexOf(')')).mid(opening.capturedLength()) : text;
}

QByteArray linesAsArray(const QByteArray& text) {
    QByteArrayList lines = text.split('\n');
    lines.removeIf([](const QByteArray& line) { return line.trimmed().isEmpty(); });
    return '[' + lines.join(",\n") + ']';
}

} // namespace

std::optional<QJsonValue> parseJson(const QByteArray& file) {
    const QByteArray text = withoutCallback(file);
    if (!beginsAsJson(text))
        return std::nullopt;
    QByteArray tried = text.contains("NaN") ? withNullForNan(text) : text;
    QJsonParseError error;
    QJsonDocument document = QJsonDocument::fromJson(tried, &error);
    if (error.error == QJsonParseError::GarbageAtEnd) {
        tried = linesAsArray(tried);
        document = QJsonDocument::fromJson(tried, &error);
    }
    if (error.error != QJsonParseError::NoError)
        throw InputError("Line " + std::to_string(tried.left(error.offset).count('\n') + 1) +
                         ": the JSON cannot be read: " + error.errorString().toStdString() + ".");
    return document.isArray() ? QJsonValue(document.array()) : QJsonValue(document.object());
}

} // namespace mfg::tables
