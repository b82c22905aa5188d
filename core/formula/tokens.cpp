#include "core/formula/tokens.h"

#include "core/formula/plain_spelling.h"
#include "core/formula/text.h"

#include <algorithm>
#include <array>

namespace mfg {
namespace {

struct Spelling {
    std::string_view typed;
    TokenKind kind;
    std::string_view plain;
};

// Longer spellings come before their prefixes.
constexpr auto symbols = std::to_array<Spelling>({
    {"**", TokenKind::Power, "^"},    {"^", TokenKind::Power, "^"},     {"+", TokenKind::Plus, "+"},
    {"-", TokenKind::Minus, "-"},     {"−", TokenKind::Minus, "-"},     {"–", TokenKind::Minus, "-"},
    {"*", TokenKind::Times, "*"},     {"·", TokenKind::Times, "*"},     {"⋅", TokenKind::Times, "*"},
    {"×", TokenKind::Times, "*"},     {"∗", TokenKind::Times, "*"},     {"/", TokenKind::Divide, "/"},
    {"÷", TokenKind::Divide, "/"},    {"<=", TokenKind::Compare, "<="}, {">=", TokenKind::Compare, ">="},
    {"==", TokenKind::Compare, "=="}, {"!=", TokenKind::Compare, "!="}, {"≤", TokenKind::Compare, "<="},
    {"≥", TokenKind::Compare, ">="},  {"≠", TokenKind::Compare, "!="},  {"<", TokenKind::Compare, "<"},
    {">", TokenKind::Compare, ">"},   {"(", TokenKind::Open, "("},      {")", TokenKind::Close, ")"},
    {"[", TokenKind::Open, "["},      {"]", TokenKind::Close, "]"},     {"{", TokenKind::Open, "{"},
    {"}", TokenKind::Close, "}"},     {"|", TokenKind::Bar, "|"},       {",", TokenKind::Comma, ","},
    {"√", TokenKind::Root, "√"},      {"π", TokenKind::Name, "pi"},
});

constexpr auto blanks =
    std::to_array<std::string_view>({" ", "\t", "\n", "\r", "\u00A0", "\u2009", "\u202F"});
constexpr auto superscripts =
    std::to_array<std::string_view>({"⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"});

struct GreekLetter {
    std::string_view letter;
    std::string_view name;
};

constexpr auto greekLetters = std::to_array<GreekLetter>({
    {"α", "alpha"}, {"β", "beta"},  {"γ", "gamma"}, {"δ", "delta"},  {"ε", "epsilon"}, {"ζ", "zeta"},
    {"η", "eta"},   {"θ", "theta"}, {"κ", "kappa"}, {"λ", "lambda"}, {"μ", "mu"},      {"µ", "mu"},
    {"ν", "nu"},    {"ξ", "xi"},    {"ρ", "rho"},   {"σ", "sigma"},  {"τ", "tau"},     {"φ", "phi"},
    {"χ", "chi"},   {"ψ", "psi"},   {"ω", "omega"},
});

bool isDigit(char c) {
    return c >= '0' && c <= '9';
}

bool digitAt(std::string_view text, std::size_t i) {
    return i < text.size() && isDigit(text[i]);
}

/// The bytes of the letter that starts `text`, or 0: Latin, accented Latin, Greek and Cyrillic.
std::size_t letterLength(std::string_view text) {
    if (text.empty() || text.starts_with("π") || text.starts_with("×") || text.starts_with("÷"))
        return 0;
    const auto lead = static_cast<unsigned char>(text[0]);
    if ((lead >= 'a' && lead <= 'z') || (lead >= 'A' && lead <= 'Z') || lead == '_')
        return 1;
    if (text.size() < 2 || (static_cast<unsigned char>(text[1]) & 0xC0U) != 0x80U)
        return 0;
    return (lead >= 0xC3 && lead <= 0xC5) || (lead >= 0xCE && lead <= 0xD1) || text.starts_with("µ") ? 2 : 0;
}

class Tokenizer {
public:
    explicit Tokenizer(std::string_view formula) : text_(plainSpelling(formula)), rest_(text_) {}

    std::vector<Token> run() {
        while (!rest_.empty())
            readToken();
        tokens_.push_back({TokenKind::End, ""});
        return std::move(tokens_);
    }

    std::vector<std::string> names() {
        while (!rest_.empty()) {
            try {
                readToken();
            } catch (const FormulaSyntaxError&) {
                rest_.remove_prefix(rest_.empty() ? 0 : 1);
            }
        }
        std::vector<std::string> found;
        for (const Token& token : tokens_)
            if (token.kind == TokenKind::Name)
                found.push_back(token.text);
        return found;
    }

private:
    void readToken() {
        if (!(readBlank() || readNumber() || readSymbol() || readSuperscript() || readName()))
            refuseCharacter();
    }

    bool take(std::string_view prefix) {
        if (!rest_.starts_with(prefix))
            return false;
        rest_.remove_prefix(prefix.size());
        return true;
    }

    void emitToken(TokenKind kind, std::size_t length) {
        tokens_.push_back({kind, std::string(rest_.substr(0, length))});
        rest_.remove_prefix(length);
    }

    bool readBlank() {
        return std::ranges::any_of(blanks, [this](std::string_view blank) { return take(blank); });
    }

    bool readNumber() {
        if (!digitAt(rest_, 0) && !(rest_[0] == '.' && digitAt(rest_, 1)))
            return false;
        std::size_t end = std::min(rest_.find_first_not_of("0123456789."), rest_.size());
        if (end < rest_.size() && (rest_[end] == 'e' || rest_[end] == 'E')) {
            const bool hasSign = end + 1 < rest_.size() && (rest_[end + 1] == '-' || rest_[end + 1] == '+');
            std::size_t exponent = end + (hasSign ? 2 : 1);
            while (digitAt(rest_, exponent))
                end = ++exponent;
        }
        if (!parseNumber(rest_.substr(0, end)))
            throw FormulaSyntaxError(inQuotes(rest_.substr(0, end)) + " is not a finite number.");
        emitToken(TokenKind::Number, end);
        return true;
    }

    bool readSymbol() {
        const auto* symbol =
            std::ranges::find_if(symbols, [this](const Spelling& s) { return take(s.typed); });
        if (symbol == symbols.end())
            return false;
        const bool afterDigit =
            rest_.size() + 1 < text_.size() && isDigit(text_[text_.size() - rest_.size() - 2]);
        tokens_.push_back({symbol->kind, std::string(symbol->plain),
                           symbol->kind == TokenKind::Comma && afterDigit && digitAt(rest_, 0)});
        return true;
    }

    bool readSuperscript() {
        const bool negative = take("⁻");
        std::string digits;
        for (;;) {
            const auto* digit =
                std::ranges::find_if(superscripts, [this](std::string_view s) { return take(s); });
            if (digit == superscripts.end())
                break;
            digits += static_cast<char>('0' + (digit - superscripts.begin()));
        }
        if (!negative && digits.empty())
            return false;
        // A dead ^ key raises only the first character, so t¹.5 is t^1.5 and e⁻t is e^-t.
        const std::size_t more = std::min(rest_.find_first_not_of("0123456789."), rest_.size());
        digits += rest_.substr(0, more);
        rest_.remove_prefix(more);
        if (!digits.empty() && !parseNumber(digits))
            throw FormulaSyntaxError("A raised exponent must be a number, as in x⁻² or t¹.5.");
        tokens_.push_back({TokenKind::Power, "^"});
        if (negative)
            tokens_.push_back({TokenKind::Minus, "-"});
        if (!digits.empty())
            tokens_.push_back({TokenKind::Number, digits});
        return true;
    }

    bool readName() {
        std::size_t end = letterLength(rest_);
        if (end == 0)
            return false;
        while (const std::size_t next = digitAt(rest_, end) ? 1 : letterLength(rest_.substr(end)))
            end += next;
        emitToken(TokenKind::Name, end);
        return true;
    }

    [[noreturn]] void refuseCharacter() const {
        if (rest_[0] == '=')
            throw FormulaSyntaxError(
                R"(A formula has no "=". Give only its right-hand side, or write "==" to compare.)");
        if (rest_[0] == '\\')
            throw FormulaSyntaxError(
                R"(Formulas take only plain LaTeX, such as \frac, \sqrt and \sin, and not )" +
                inQuotes(rest_.substr(0, rest_.find_first_of(" {(_^", 1))) + '.');
        std::size_t length = 1;
        while (length < rest_.size() && countCharacters(rest_.substr(length, 1)) == 0)
            ++length;
        throw FormulaSyntaxError("The character " + inQuotes(rest_.substr(0, length)) +
                                 " has no meaning in a formula.");
    }

    std::string text_;
    std::string_view rest_;
    std::vector<Token> tokens_;
};

} // namespace

std::vector<Token> tokenize(std::string_view formula) {
    return Tokenizer(formula).run();
}

std::vector<std::string> namesIn(std::string_view formula) {
    return Tokenizer(formula).names();
}

std::string_view spelledOut(std::string_view name) {
    const auto* found = std::ranges::find(greekLetters, name, &GreekLetter::letter);
    return found == greekLetters.end() ? name : found->name;
}

std::string_view asGreekLetter(std::string_view name) {
    const auto* found = std::ranges::find(greekLetters, name, &GreekLetter::name);
    return found == greekLetters.end() ? name : found->letter;
}

} // namespace mfg
