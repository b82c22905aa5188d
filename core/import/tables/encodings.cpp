#include "core/import/tables/encodings.h"

#include "core/import/code_pages.h"
#include "core/import/qt_bytes.h"
#include "core/import/tables/words.h"

#include <QRegularExpression>
#include <uchardet.h>

#include <algorithm>

namespace mfg::tables {
namespace {

constexpr const char* westernCodePage = "windows-1252";

bool isBeyondAscii(char c) {
    return static_cast<unsigned char>(c) >= 0x80;
}

/// The cells that are not plain ASCII. Digits would only drown the evidence.
QByteArray foreignWordsIn(const QByteArray& bytes) {
    constexpr qsizetype enough = 20'000;
    const std::string_view text = viewOf(bytes);
    QByteArray words;
    for (std::size_t at = 0; at < text.size() && words.size() < enough;) {
        const std::size_t end = std::min(text.find_first_of("\r\n\t;,\"", at), text.size());
        const std::string_view cell = text.substr(at, std::min<std::size_t>(end - at, 1000));
        if (std::ranges::any_of(cell, isBeyondAscii))
            words.append(cell.data(), std::ssize(cell)).append(' ');
        at = end + 1;
    }
    return words;
}

/// Whether the accents are those of one Western language. On a few words the detector cannot tell.
bool readsAsWestern(const QByteArray& words) {
    QString accents = QString::fromUtf8(asUtf8(words)).toLower();
    static const QRegularExpression garbled("[^\\x00-\\x7F]{4}|\\pL[³¹¿±¾¼]\\pL");
    if (accents.contains(garbled))
        return false;
    const QString signs = "°²³µ€£§©®·–—‘’“”„«»…±×ºª\u00A0";
    accents.removeIf([&](QChar c) { return c.unicode() < 0x80 || signs.contains(c); });
    const QStringList alphabets{"äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü¿¡", "áàâãçéêíóôõú", "àèéìòù", "åäöæøé"};
    return std::ranges::any_of(alphabets, [&](const QString& alphabet) {
        return std::ranges::all_of(accents, [&](QChar c) { return alphabet.contains(c); });
    });
}

std::string detectedCodePage(const QByteArray& words) {
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), words.constData(), static_cast<std::size_t>(words.size()));
    uchardet_data_end(detector.get());
    std::string name = inLowerCase(uchardet_get_charset(detector.get()));
    // Files come in Windows' supersets of the standards that the detector names.
    for (const auto& [standard, superset] : {std::pair{"shift_jis", "cp932"},
                                             {"euc-kr", "cp949"},
                                             {"uhc", "cp949"},
                                             {"iso-8859-1", westernCodePage},
                                             {"iso-8859-9", "windows-1254"},
                                             {"mac-cyrillic", "windows-1251"}})
        if (name == standard)
            return superset;
    return name;
}

bool spellsExpectedNames(std::string_view text, const std::vector<std::string>& expected) {
    const std::string words = folded(text);
    static const QRegularExpression divider("[\\s,;\"]");
    for (const std::string& name : expected)
        for (const QString& part : QString::fromStdString(name).split(divider))
            if (const std::string word = folded(part.toStdString());
                std::ranges::any_of(word, isBeyondAscii) && words.find(word) == std::string::npos)
                return false;
    return true;
}

std::string guessCodePage(const QByteArray& bytes, const std::vector<std::string>& expected) {
    const QByteArray words = foreignWordsIn(bytes);
    std::vector<std::string> candidates{readsAsWestern(words) ? westernCodePage : detectedCodePage(words)};
    candidates.insert(candidates.end(), commonCodePages().begin(), commonCodePages().end());
    std::string firstValid;
    for (const std::string& candidate : candidates) {
        const auto converted = candidate.empty() ? std::nullopt : convertToUtf8(viewOf(words), candidate);
        if (!converted || converted->faulty)
            continue;
        if (spellsExpectedNames(converted->text, expected))
            return candidate;
        firstValid = firstValid.empty() ? candidate : firstValid;
    }
    return firstValid.empty() ? westernCodePage : firstValid;
}

/// Loggers reserve a file's space ahead, and leave what they did not fill as zeros or as erased flash memory.
void dropPadding(QByteArray& bytes) {
    const std::size_t last =
        viewOf(bytes).find_last_not_of(bytes.endsWith(QByteArray(3, '\xFF')) ? '\xFF' : '\0');
    const qsizetype size = last == std::string_view::npos ? 0 : static_cast<qsizetype>(last) + 1;
    // The last character of UTF-16 or UTF-32 may end in zeros of its own.
    if (bytes.size() - size > 3)
        bytes = bytes.left(size).append((4 - size % 4) % 4, '\0');
}

} // namespace

const std::vector<std::string>& commonCodePages() {
    static const std::vector<std::string> names{
        westernCodePage, "windows-1250", "windows-1251", "windows-1253", "windows-1254", "windows-1255",
        "windows-1256",  "windows-1257", "windows-1258", "cp874",        "cp932",        "cp949",
        "gb18030",       "big5",         "euc-jp",       "koi8-r",       "iso-8859-2",   "cp850",
        "cp852",         "cp866",        "macintosh"};
    return names;
}

DecodedText decodeTable(QByteArray bytes, const ReadingPlan& plan) {
    dropPadding(bytes);
    DecodedText decoded{{}, plan.encoding};
    if (const auto unicode = decoded.encoding.empty() ? unicodeEncodingOf(viewOf(bytes)) : std::nullopt) {
        decoded = {asUtf8(std::move(bytes)), *unicode};
    } else {
        decoded.guessed = decoded.encoding.empty();
        if (decoded.guessed)
            decoded.encoding = guessCodePage(bytes, plan.names());
        auto converted = convertToUtf8(viewOf(bytes), decoded.encoding);
        if (!converted)
            throw ImportQuestion(ImportQuestion::Topic::Encoding,
                                 "There is no encoding " + cited(decoded.encoding) +
                                     R"(. Common ones are "utf-8", "utf-16", )" + listed(commonCodePages()) +
                                     ".");
        decoded.text = asUtf8(QByteArray::fromStdString(converted->text));
    }
    while (decoded.text.endsWith('\0'))
        decoded.text.chop(1);
    // Zeros inside are where a logger was restarted.
    if (decoded.text.contains('\0'))
        decoded.text = decoded.text.replace(QByteArray(8, '\0'), "\n").replace('\0', "");
    return decoded;
}

} // namespace mfg::tables
