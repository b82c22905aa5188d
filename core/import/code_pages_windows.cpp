#include "core/import/code_pages.h"

#include <QRegularExpression>
#include <QStringDecoder>
#include <windows.h>

namespace mfg {
namespace {

/// Windows numbers its code pages. Zero for a name that is unknown.
UINT codePageCalled(const std::string& encoding) {
    static const QRegularExpression punctuation("[-_ ]");
    static const QRegularExpression numbered("^(?:windows|cp|ibm|(iso8859))(\\d+)$");
    static const QHash<QString, UINT> named{{"shiftjis", 932},
                                            {"sjis", 932},
                                            {"gbk", 936},
                                            {"gb2312", 936},
                                            {"euckr", 949},
                                            {"uhc", 949},
                                            {"big5", 950},
                                            {"tis620", 874},
                                            {"iso885911", 874},
                                            {"macintosh", 10000},
                                            {"macroman", 10000},
                                            {"maccyrillic", 10007},
                                            {"maccentraleurope", 10029},
                                            {"ascii", 20127},
                                            {"usascii", 20127},
                                            {"koi8r", 20866},
                                            {"koi8u", 21866},
                                            {"eucjp", 20932},
                                            {"latin1", 28591},
                                            {"latin2", 28592},
                                            {"latin9", 28605},
                                            {"iso2022jp", 50220},
                                            {"gb18030", 54936},
                                            {"utf8", CP_UTF8}};
    const QString name = QString::fromStdString(encoding).toLower().remove(punctuation);
    const QRegularExpressionMatch parts = numbered.match(name);
    return named.value(name, parts.captured(2).toUInt() + (parts.hasCaptured(1) ? 28590 : 0));
}

} // namespace

std::optional<ConvertedText> convertToUtf8(std::string_view bytes, const std::string& encoding) {
    const int size = static_cast<int>(bytes.size());
    UINT page = codePageCalled(encoding);
    if (page == 0) {
        QStringDecoder unicode(encoding.c_str(), QStringConverter::Flag::Stateless);
        if (!unicode.isValid())
            return std::nullopt;
        const QString text = unicode.decode({bytes.data(), size});
        return ConvertedText{text.toStdString(), text.contains(QChar::ReplacementCharacter)};
    }
    if (page == 54936 && IsValidCodePage(page) == 0) // Wine lacks GB18030; GBK is nearly all of it.
        page = 936;
    if (IsValidCodePage(page) == 0)
        return std::nullopt;
    std::wstring wide(bytes.size(), L'\0');
    const auto convert = [&](DWORD flags) {
        return MultiByteToWideChar(page, flags, bytes.data(), size, wide.data(), size);
    };
    const bool refused = convert(MB_ERR_INVALID_CHARS) == 0 && GetLastError() == ERROR_NO_UNICODE_TRANSLATION;
    const QString text = QString::fromWCharArray(wide.data(), convert(0));
    // Windows fills the gaps in a code page with control and private characters, where iconv refuses.
    static const QRegularExpression filler(R"([\x{80}-\x{9F}\x{E000}-\x{F8FF}\x{FFFD}])");
    constexpr UINT vietnamese = 1258; // It keeps accents apart from their letters.
    return ConvertedText{
        (page == vietnamese ? text.normalized(QString::NormalizationForm_C) : text).toStdString(),
        refused || text.contains(filler)};
}

} // namespace mfg
