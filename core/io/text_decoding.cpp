#include "core/io/text_decoding.h"

#include "core/io/code_pages.h"
#include "core/io/files.h"

#include <QStringDecoder>

namespace mfg {
namespace {

/// Unmarked UTF-16 shows itself by the zero half of each Latin letter.
std::optional<QStringConverter::Encoding> wideEncodingOf(const QByteArray& bytes) {
    if (const auto marked = QStringConverter::encodingForData(bytes))
        return marked == QStringConverter::Utf8 ? std::nullopt : marked;
    const qsizetype pairs = std::min<qsizetype>(bytes.size() / 2, 500);
    qsizetype zerosFirst = 0;
    qsizetype zerosSecond = 0;
    for (qsizetype i = 0; i < pairs; ++i) {
        zerosFirst += bytes[2 * i] == 0 ? 1 : 0;
        zerosSecond += bytes[2 * i + 1] == 0 ? 1 : 0;
    }
    if (2 * std::abs(zerosFirst - zerosSecond) <= pairs)
        return std::nullopt;
    return zerosFirst > zerosSecond ? QStringConverter::Utf16BE : QStringConverter::Utf16LE;
}

} // namespace

QByteArray decodeToUtf8(QByteArray bytes) {
    constexpr auto wholeText = QStringConverter::Flag::Stateless;
    if (const auto wide = wideEncodingOf(bytes))
        return QString(QStringDecoder(*wide, wholeText).decode(bytes)).toUtf8();
    while (bytes.startsWith("\xEF\xBB\xBF"))
        bytes.remove(0, 3);
    if (bytes.isValidUtf8())
        return bytes;
    const auto western = convertToUtf8(viewOf(bytes), "windows-1252");
    return western ? QByteArray::fromStdString(western->text) : QString::fromLatin1(bytes).toUtf8();
}

std::optional<std::string> unicodeEncodingOf(const QByteArray& bytes) {
    if (const auto wide = wideEncodingOf(bytes))
        return QStringConverter::nameForEncoding(*wide);
    return bytes.isValidUtf8() ? std::optional("UTF-8") : std::nullopt;
}

std::optional<int> lineInAnotherCodePage(const QByteArray& bytes) {
    if (unicodeEncodingOf(bytes))
        return std::nullopt;
    // Western words hardly ever have four letters in a row from beyond ASCII; Cyrillic, Greek or Chinese do.
    int line = 1;
    int run = 0;
    for (const char byte : bytes) {
        line += byte == '\n' ? 1 : 0;
        run = static_cast<unsigned char>(byte) >= 0x80 ? run + 1 : 0;
        if (run == 4)
            return line;
    }
    return std::nullopt;
}

} // namespace mfg
