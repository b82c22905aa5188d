#include "core/model/formula_rewriter.h"

#include "core/model/formula_functions.h"
#include "core/model/formula_tokens.h"
#include "core/model/limits.h"
#include "core/model/text.h"

#include <algorithm>
#include <array>
#include <utility>

namespace mfg {
namespace {

constexpr int deepestNesting = 100;

// In the order of the Comparison enum.
constexpr auto comparisonSigns = std::to_array<std::string_view>({"<", "<=", ">", ">=", "==", "!="});

/// Recursive descent; each rule returns its part of the rewritten text.
class Rewriter {
public:
    Rewriter(std::string_view formula, std::string_view example)
        : tokens_(tokenize(formula)), example_(example) {}

    RewrittenFormula run() {
        if (at(TokenKind::End))
            throw FormulaSyntaxError("The formula is empty. Write 0 for nothing.");
        result_.expression = comparison();
        if (!at(TokenKind::End))
            refuseToken();
        return std::move(result_);
    }

private:
    bool at(TokenKind kind) const { return tokens_[next_].kind == kind; }

    const std::string& advance() { return tokens_[next_++].text; }

    bool accept(TokenKind kind) {
        const bool found = at(kind);
        next_ += found ? 1 : 0;
        return found;
    }

    void emit(Instruction instruction) { result_.program.push_back(instruction); }

    std::string applied(std::string_view function, const std::string& argument) {
        emit({.operation = Operation::Call, .function = findFunction(function)});
        return std::string(function) + '(' + argument + ')';
    }

    std::string comparison() {
        std::string text = sum();
        if (!at(TokenKind::Compare))
            return text;
        int comparisons = 0;
        for (; at(TokenKind::Compare); ++comparisons) {
            const auto sign = std::ranges::find(comparisonSigns, advance()) - comparisonSigns.begin();
            emit({Operation::Constant, static_cast<double>(sign)});
            text += ',' + std::to_string(sign);
            text += ',' + sum();
        }
        emit({.operation = Operation::Chain, .index = 2 * comparisons + 1});
        return "chain(" + text + ')';
    }

    std::string sum() {
        std::string text = product();
        while (at(TokenKind::Plus) || at(TokenKind::Minus)) {
            const Operation operation = at(TokenKind::Plus) ? Operation::Add : Operation::Subtract;
            text += advance();
            text += product();
            emit({operation});
        }
        return text;
    }

    std::string product() {
        std::string text = signedFactor();
        for (;;) {
            const Operation operation = at(TokenKind::Divide) ? Operation::Divide : Operation::Multiply;
            if (at(TokenKind::Times) || at(TokenKind::Divide))
                text += advance();
            else if (factorFollows())
                text += '*';
            else
                return text;
            text += signedFactor();
            emit({operation});
        }
    }

    // A number may follow a bracket, but "2 3" and "x 2" are more likely slips than products.
    bool factorFollows() const {
        return at(TokenKind::Name) || at(TokenKind::Open) || at(TokenKind::Root) ||
               (at(TokenKind::Bar) && !insideBars_) ||
               (at(TokenKind::Number) && tokens_[next_ - 1].kind == TokenKind::Close);
    }

    std::string signedFactor() {
        if (++depth_ > deepestNesting)
            throw FormulaSyntaxError("The formula is nested more than " + std::to_string(deepestNesting) +
                                     " deep.");
        bool negative = false;
        while (at(TokenKind::Plus) || at(TokenKind::Minus))
            negative = negative != (advance() == "-");
        const std::string text = power();
        --depth_;
        if (negative)
            emit({Operation::Negate});
        return negative ? "(-" + text + ')' : text;
    }

    std::string power() {
        std::string base = primary();
        if (!accept(TokenKind::Power))
            return base;
        const std::string exponent = signedFactor();
        emit({Operation::Power});
        return exponent == "2" ? "square(" + base + ')' : "pow(" + base + ',' + exponent + ')';
    }

    std::string primary() {
        if (at(TokenKind::Number)) {
            const double number = parseNumber(advance()).value_or(0);
            emit({Operation::Constant, number});
            return formatNumber(number);
        }
        if (at(TokenKind::Name))
            return isFunctionName(tokens_[next_].text) ? call() : name();
        if (accept(TokenKind::Root))
            return applied("sqrt", signedFactor());
        if (accept(TokenKind::Bar))
            return applied("abs", enclosed(TokenKind::Bar));
        if (accept(TokenKind::Open))
            return '(' + enclosed(TokenKind::Close) + ')';
        refuseToken();
    }

    std::string enclosed(TokenKind closer) {
        const bool outer = std::exchange(insideBars_, closer == TokenKind::Bar);
        std::string text = comparison();
        close(closer);
        insideBars_ = outer;
        return text;
    }

    void close(TokenKind closer) {
        if (at(TokenKind::End))
            throw FormulaSyntaxError(closer == TokenKind::Bar ? "A closing bar | is missing."
                                                              : "A closing bracket is missing.");
        if (!accept(closer))
            refuseToken();
    }

    std::string name() {
        const std::string& typed = advance();
        if (at(TokenKind::Open))
            result_.namesBeforeBracket.push_back(typed);
        const auto index = std::ranges::find(result_.names, typed) - result_.names.begin();
        if (index == std::ssize(result_.names))
            result_.names.push_back(typed);
        emit({.operation = Operation::Name, .index = static_cast<int>(index)});
        return 'n' + std::to_string(index);
    }

    std::string call() {
        const std::string& function = advance();
        if (at(TokenKind::Power))
            throw FormulaSyntaxError("Put the power after the argument, as in " + function + '(' + example_ +
                                     ")^2.");
        if (!accept(TokenKind::Open))
            throw FormulaSyntaxError(function + " needs brackets round its argument, as in " + function +
                                     '(' + example_ + ").");
        const bool unary = function != "min" && function != "max" && function != "pow";
        if (unary)
            return applied(function, enclosed(TokenKind::Close));

        const bool outer = std::exchange(insideBars_, false);
        std::string arguments = comparison();
        int count = 1;
        for (; accept(TokenKind::Comma); ++count) {
            arguments += ',' + comparison();
            emit({function == "pow"   ? Operation::Power
                  : function == "min" ? Operation::Min
                                      : Operation::Max});
        }
        close(TokenKind::Close);
        insideBars_ = outer;
        if (count < 2 || (function == "pow" && count > 2))
            throw FormulaSyntaxError(function + " takes two arguments, as in " + function + '(' + example_ +
                                     ", 2).");
        return function + '(' + arguments + ')';
    }

    [[noreturn]] void refuseToken() const {
        const Token& token = tokens_[next_];
        const Token before = next_ > 0 ? tokens_[next_ - 1] : Token{TokenKind::End, ""};
        if (token.kind == TokenKind::End)
            throw FormulaSyntaxError("Something is missing after the last " + inQuotes(before.text) + ".");
        if (token.kind == TokenKind::Comma && before.kind == TokenKind::Number &&
            tokens_[next_ + 1].kind == TokenKind::Number)
            throw FormulaSyntaxError("Formulas use a decimal point: write " + before.text + '.' +
                                     tokens_[next_ + 1].text + ", not " + before.text + ',' +
                                     tokens_[next_ + 1].text + '.');
        if (token.kind == TokenKind::Comma)
            throw FormulaSyntaxError("A comma may only separate the arguments of min, max and pow.");
        if (token.kind == TokenKind::Number)
            throw FormulaSyntaxError("An operator such as * is missing between " + before.text + " and " +
                                     token.text + '.');
        throw FormulaSyntaxError(inQuotes(token.text) +
                                 (next_ == 0 ? " cannot start a formula."
                                             : " is out of place after " + inQuotes(before.text) + "."));
    }

    std::vector<Token> tokens_;
    std::string example_;
    std::size_t next_ = 0;
    int depth_ = 0;
    bool insideBars_ = false;
    RewrittenFormula result_;
};

} // namespace

RewrittenFormula rewriteFormula(std::string_view formula, std::string_view exampleArgument) {
    if (const std::size_t length = countCharacters(formula); length > limits::formulaCharacters)
        throw FormulaSyntaxError("The formula has " + std::to_string(length) +
                                 " characters; the limit is 4,000.");
    return Rewriter(formula, exampleArgument).run();
}

} // namespace mfg
