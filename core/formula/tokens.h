#pragma once

#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace mfg {

/// Says what is wrong with a formula; the caller adds which formula it is.
struct FormulaSyntaxError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

enum class TokenKind {
    Number,
    Name,
    Plus,
    Minus,
    Times,
    Divide,
    Power,
    Compare,
    Open,
    Close,
    Bar,
    Comma,
    Root,
    End
};

struct Token {
    TokenKind kind;
    std::string text;           ///< In plain spelling: "−" is "-", "≤" is "<=" and "π" is "pi".
    bool betweenDigits = false; ///< Of a comma, which may then have been meant as a decimal one.
};

/// Splits a formula as people type it. The list ends with an End token. Throws FormulaSyntaxError.
std::vector<Token> tokenize(std::string_view formula);

/// The names in a formula, whatever else is wrong with it.
std::vector<std::string> namesIn(std::string_view formula);

/// "eta" for "η"; any other name unchanged.
std::string_view spelledOut(std::string_view name);

/// "η" for "eta"; any other name unchanged.
std::string_view asGreekLetter(std::string_view name);

} // namespace mfg
