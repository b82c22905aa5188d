#include "core/workbook/sheet_names.h"

#include "core/files/utf8.h"

#include <algorithm>
#include <array>

namespace mfg {
namespace {

/// Excel counts in units of UTF-16, of which the rarer characters take two.
std::string firstUnits(std::string_view text, int units) {
    std::string start;
    while (!text.empty()) {
        const char32_t code = takeUtf8(text).value_or(replacementCharacter);
        units -= code > 0xFFFF ? 2 : 1;
        if (units < 0)
            break;
        appendUtf8(start, code);
    }
    return start;
}

/// For Latin, Greek, Cyrillic and Armenian letters. The standard library's would depend on the locale.
char32_t smallLetterOf(char32_t code) {
    struct Capitals {
        char32_t first;
        char32_t last;
        char32_t firstSmall; ///< If it follows `first`, capitals and small letters alternate.
    };
    constexpr auto runs = std::to_array<Capitals>(
        {{U'A', U'Z', U'a'}, {U'À', U'Ö', U'à'}, {U'Ø', U'Þ', U'ø'},  {U'Ā', U'Ķ', U'ā'}, {U'Ĺ', U'Ň', U'ĺ'},
         {U'Ŋ', U'Ŷ', U'ŋ'}, {U'Ÿ', U'Ÿ', U'ÿ'}, {U'Ź', U'Ž', U'ź'},  {U'Ơ', U'Ƥ', U'ơ'}, {U'Ư', U'Ư', U'ư'},
         {U'Ǎ', U'Ǜ', U'ǎ'}, {U'Ǹ', U'Ȟ', U'ǹ'}, {U'Ḁ', U'Ỿ', U'ḁ'},  {U'Ά', U'Ά', U'ά'}, {U'Έ', U'Ί', U'έ'},
         {U'Ό', U'Ό', U'ό'}, {U'Ύ', U'Ώ', U'ύ'}, {U'Α', U'Ϋ', U'α'},  {U'ς', U'ς', U'σ'}, {U'Ѐ', U'Џ', U'ѐ'},
         {U'А', U'Я', U'а'}, {U'Ҋ', U'Ҿ', U'ҋ'}, {U'Ӑ', U'Ԯ', U'ӑ'}, {U'Ա', U'Ֆ', U'ա'}});
    for (const auto& [first, last, firstSmall] : runs)
        if (code >= first && code <= last && (firstSmall != first + 1 || (code - first) % 2 == 0))
            return firstSmall + (code - first);
    return code;
}

std::string inSmallLetters(std::string_view text) {
    std::string folded;
    while (!text.empty())
        appendUtf8(folded, smallLetterOf(takeUtf8(text).value_or(replacementCharacter)));
    return folded;
}

} // namespace

std::string sheetNameFor(std::string table, const std::vector<std::string>& taken) {
    std::erase_if(table,
                  [](char c) { return std::string_view(R"([]:*?/\')").find(c) != std::string_view::npos; });
    const std::string name = firstUnits(table, 31);
    const bool clashes = std::ranges::count(taken, inSmallLetters(name), inSmallLetters) > 0;
    return clashes ? firstUnits(table, 26) + ' ' + std::to_string(taken.size() + 1) : name;
}

} // namespace mfg
