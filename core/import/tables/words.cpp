#include "core/import/tables/words.h"

#include "core/formula/text.h"

#include <QString>

#include <algorithm>
#include <array>

namespace mfg::tables {
namespace {

/// Runs of letters in lower case, also split where camelCase rises.
std::vector<std::string> wordsOf(std::string_view heading) {
    std::vector<std::string> words;
    bool inWord = false;
    char previous = 0;
    for (const char c : heading.substr(0, 200)) {
        const bool letter = isLetter(c) || static_cast<unsigned char>(c) >= 0x80;
        const bool rises = c >= 'A' && c <= 'Z' && previous >= 'a' && previous <= 'z';
        if (letter && (!inWord || rises))
            words.emplace_back();
        if (letter)
            words.back() += lowered(c);
        inWord = letter;
        previous = c;
    }
    for (std::string& word : words)
        word = lowerWord(word);
    return words;
}

TimeWord meaningOf(std::string_view word) {
    struct Meaning {
        TimeWord unit;
        std::string_view words;
    };
    static constexpr std::array<Meaning, 10> meanings = {{
        {TimeWord::Year,
         " year years yr yyyy yy jahr année annee año ano anno jaar år vuosi rok év yıl год рік 年 년 연도 "},
        {TimeWord::Month,
         " month months mo mon monat mois mes mês mese maand måned månad kuukausi miesiąc měsíc hónap "
         "ay месяц 月 월 yyyymm "},
        {TimeWord::Day, " day days dy dd tag jour dia día giorno dag päivä dzień den nap gün день 日 일 doy "
                        "yday jday julian "},
        {TimeWord::Hour,
         " hour hours hr hh he h hourending stunde heure heures hora ora uur timme tunti godzina godz "
         "hodina óra saat час 時 时 시 "},
        {TimeWord::Minute, " minute minutes mn mi minuto minuta minut минута 分 분 "},
        {TimeWord::Second, " second seconds sec sekunde "},
        {TimeWord::Period,
         " period periode période periodo período interval sp slot block ptu isp mtu step quarter "
         "settlementperiod tradingperiod deliveryinterval "},
        {TimeWord::Date,
         " date datetime timestamp datum fecha data dato dátum tarih дата 日付 日期 날짜 일자 zeitstempel "
         "epoch unix yyyymmdd "},
        {TimeWord::Time,
         " time t zeit uhrzeit temps tiempo tempo tijd tid aika czas čas время 時刻 時間 时间 시간 hhmm "
         "hhmmss "},
        {TimeWord::Season, " week woche semaine semana settimana quartal trimestre yyyyww "},
    }};
    for (const Meaning& meaning : meanings)
        if (isAmong(word, meaning.words))
            return meaning.unit;
    return TimeWord::None;
}

} // namespace

std::string inLowerCase(std::string_view word) {
    std::string lower(word);
    for (char& c : lower)
        c = lowered(c);
    return lower;
}

std::string lowerWord(std::string_view word) {
    const bool plain = std::ranges::all_of(word, [](char c) { return static_cast<unsigned char>(c) < 0x80; });
    return plain ? inLowerCase(word)
                 : QString::fromUtf8(word.data(), std::ssize(word)).toLower().toStdString();
}

bool hasDigit(std::string_view text) {
    return std::ranges::any_of(text, isDigit);
}

std::string_view stripped(std::string_view text) {
    constexpr std::string_view noBreakSpace = "\xC2\xA0";
    while (!text.empty()) {
        if (text.front() == ' ' || text.front() == '\t')
            text.remove_prefix(1);
        else if (text.back() == ' ' || text.back() == '\t')
            text.remove_suffix(1);
        else if (text.starts_with(noBreakSpace))
            text.remove_prefix(2);
        else if (text.ends_with(noBreakSpace))
            text.remove_suffix(2);
        else
            break;
    }
    return text;
}

std::string folded(std::string_view text) {
    return QString::fromUtf8(text.data(), std::ssize(text))
        .normalized(QString::NormalizationForm_KC)
        .simplified()
        .toCaseFolded()
        .toStdString();
}

bool isAmong(std::string_view word, std::string_view list) {
    if (word.empty() || word.find(' ') != std::string_view::npos)
        return false;
    for (std::size_t at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1))
        if (list[at - 1] == ' ' && list[at + word.size()] == ' ')
            return true;
    return false;
}

bool hasWordAmong(std::string_view heading, std::string_view list) {
    return std::ranges::any_of(wordsOf(heading),
                               [&](const std::string& word) { return isAmong(word, list); });
}

bool meansMissing(std::string_view cell) {
    if (cell.size() > 16)
        return false;
    std::string word;
    for (const char c : cell) {
        if (isDigit(c))
            return false;
        if (isLetter(c))
            word += lowered(c);
    }
    return word.empty() || cell.starts_with('#') ||
           isAmong(word, " na nan nd ne nv ka null nil none missing nodata unknown ");
}

bool isUnit(std::string_view cell) {
    if (cell.starts_with('[') || cell.starts_with('('))
        return true;
    const std::vector<std::string> words = wordsOf(folded(cell.substr(0, 40)));
    return !words.empty() && timeWordOf(words.size() == 1 ? cell : "") == TimeWord::None &&
           std::ranges::all_of(words, [](const std::string& word) {
               return isAmong(word, " w kw mw gw tw wh kwh mwh gwh twh квт мвт гвт 万kw eur usd gbp chf aud "
                                    "pln czk sek nok dkk € £ "
                                    " m s °c unit units utc yyyy mm dd hh ss in ");
           });
}

bool isComment(std::string_view firstCell) {
    return firstCell.starts_with('#') || firstCell.starts_with("//") || firstCell.starts_with('%');
}

TimeWord timeWordOf(std::string_view heading) {
    constexpr std::string_view qualifiers =
        " settlement delivery trading trade opr operating market local utc gmt cet cest est start end ending "
        "beginning begin of the in from to von bis stamp index id no number num elapsed half s ms min fiscal "
        "financial calendar iso ";
    if (heading == "MM" || heading == "mm")
        return heading == "MM" ? TimeWord::Month : TimeWord::Minute;
    TimeWord found = TimeWord::None;
    for (const std::string& word : wordsOf(heading.substr(0, heading.find_first_of("([")))) {
        const TimeWord meaning = meaningOf(word);
        if (meaning == TimeWord::None && !isAmong(word, qualifiers))
            return TimeWord::None;
        if (found == TimeWord::None)
            found = meaning;
    }
    return found;
}

std::string counted(std::size_t count, std::string_view noun) {
    std::string text = std::to_string(count);
    for (std::size_t end = text.size(); end > 3; end -= 3)
        text.insert(end - 3, ",");
    return text + " " + std::string(noun) + (count == 1 ? "" : "s");
}

std::string cited(std::string_view text) {
    return inQuotes(excerpt(text));
}

std::string listed(const std::vector<std::string>& names) {
    constexpr std::size_t most = 60;
    std::string text;
    for (std::size_t i = 0; i < std::min(names.size(), most); ++i)
        text += (i == 0 ? "" : ", ") + (names[i].size() > 200 ? cited(names[i]) : inQuotes(names[i]));
    return names.size() > most ? text + " and " + std::to_string(names.size() - most) + " more" : text;
}

} // namespace mfg::tables
