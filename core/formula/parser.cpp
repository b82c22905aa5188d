#include "core/formula/parser.h"

#include "core/formula/functions.h"
#include "core/formula/text.h"
#include "core/formula/tokens.h"

#include <algorithm>
#include <array>
#include <utility>

namespace mfg {
namespace {

constexpr int deepestNesting = 100;

// In the order of the Comparison enum.
constexpr auto comparisonSigns = std::to_array<std::string_view>({"<", "<=", ">", ">=", "==", "!="});

/// Recursive descent; each rule adds its instructions to the program.
class Parser {
public:
    Parser(std::string_view formula, std::string_view example, const std::vector<std::string>& callable)
        : tokens_(tokenize(formula)), example_(example), callable_(callable) {}

    ParsedFormula run() {
        if (at(TokenKind::End))
            throw FormulaSyntaxError("The formula is empty. Write 0 for nothing.");
        comparison();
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
    void emitCall(std::string_view function) {
        emit({.operation = Operation::Call, .function = findFunction(function)});
    }

    void comparison() {
        sum();
        int comparisons = 0;
        for (; at(TokenKind::Compare); ++comparisons) {
            const auto sign = std::ranges::find(comparisonSigns, advance()) - comparisonSigns.begin();
            emit({Operation::Constant, static_cast<double>(sign)});
            sum();
        }
        if (comparisons > 0)
            emit({.operation = Operation::Chain, .index = 2 * comparisons + 1});
    }

    void sum() {
        product();
        while (at(TokenKind::Plus) || at(TokenKind::Minus)) {
            const Operation operation = advance() == "+" ? Operation::Add : Operation::Subtract;
            product();
            emit({operation});
        }
    }

    void product() {
        signedFactor();
        for (;;) {
            const Operation operation = at(TokenKind::Divide) ? Operation::Divide : Operation::Multiply;
            if (!accept(TokenKind::Times) && !accept(TokenKind::Divide) && !factorFollows())
                return;
            signedFactor();
            emit({operation});
        }
    }

    // A number may follow a bracket, but "2 3" and "x 2" are more likely slips than products.
    bool factorFollows() const {
        return at(TokenKind::Name) || at(TokenKind::Open) || at(TokenKind::Root) ||
               (at(TokenKind::Bar) && !insideBars_) ||
               (at(TokenKind::Number) && tokens_[next_ - 1].kind == TokenKind::Close);
    }

    void signedFactor() {
        if (++depth_ > deepestNesting)
            throw FormulaSyntaxError("The formula is nested more than " + std::to_string(deepestNesting) +
                                     " deep.");
        bool negative = false;
        while (at(TokenKind::Plus) || at(TokenKind::Minus))
            negative = negative != (advance() == "-");
        primary();
        if (accept(TokenKind::Power)) {
            signedFactor();
            emit({Operation::Power});
        }
        --depth_;
        if (negative)
            emit({Operation::Negate});
    }

    void primary() {
        if (at(TokenKind::Number)) {
            emit({Operation::Constant, parseNumber(advance()).value_or(0)});
        } else if (at(TokenKind::Name)) {
            isFunctionName(tokens_[next_].text) ? call() : name();
        } else if (accept(TokenKind::Root)) {
            signedFactor();
            emitCall("sqrt");
        } else if (accept(TokenKind::Bar)) {
            enclosed(TokenKind::Bar);
            emitCall("abs");
        } else if (accept(TokenKind::Open)) {
            enclosed(TokenKind::Close);
        } else {
            refuseToken();
        }
    }

    void enclosed(TokenKind closer) {
        const bool outer = std::exchange(insideBars_, closer == TokenKind::Bar);
        comparison();
        close(closer);
        insideBars_ = outer;
    }

    void close(TokenKind closer) {
        if (at(TokenKind::End))
            throw FormulaSyntaxError(closer == TokenKind::Bar ? "A closing bar | is missing."
                                                              : "A closing bracket is missing.");
        if (!accept(closer))
            refuseToken();
    }

    void name() {
        const std::string& typed = advance();
        if (const auto found = std::ranges::find(callable_, typed); found != callable_.end()) {
            if (!accept(TokenKind::Open))
                throw FormulaSyntaxError(typed + " needs a time in brackets, as in " + typed + "(t).");
            enclosed(TokenKind::Close);
            emit({.operation = Operation::LookUp, .index = static_cast<int>(found - callable_.begin())});
            return;
        }
        if (at(TokenKind::Open))
            result_.namesBeforeBracket.push_back(typed);
        const auto index = std::ranges::find(result_.names, typed) - result_.names.begin();
        if (index == std::ssize(result_.names))
            result_.names.push_back(typed);
        emit({.operation = Operation::Name, .index = static_cast<int>(index)});
    }

    void call() {
        const std::string& function = advance();
        const std::string example = function + '(' + example_;
        if (at(TokenKind::Power))
            throw FormulaSyntaxError("Put the power after the argument, as in " + example + ")^2.");
        if (!accept(TokenKind::Open))
            throw FormulaSyntaxError(function + " needs brackets round its argument, as in " + example +
                                     ").");
        if (findFunction(function)) {
            enclosed(TokenKind::Close);
            emitCall(function);
            return;
        }

        const bool outer = std::exchange(insideBars_, false);
        comparison();
        int count = 1;
        std::string doubtful;
        for (; accept(TokenKind::Comma); ++count) {
            if (tokens_[next_ - 1].betweenDigits && tokens_[next_ - 2].kind == TokenKind::Number &&
                (tokens_[next_ - 2].text + tokens_[next_].text).find_first_not_of("0123456789") ==
                    std::string::npos)
                doubtful = tokens_[next_ - 2].text + ',' + tokens_[next_].text;
            comparison();
            emit({function == "pow"   ? Operation::Power
                  : function == "min" ? Operation::Min
                                      : Operation::Max});
        }
        close(TokenKind::Close);
        insideBars_ = outer;
        if (count > 2 && !doubtful.empty()) {
            const std::string whole = doubtful.substr(0, doubtful.find(','));
            const std::string fraction = doubtful.substr(whole.size() + 1);
            result_.remarks.push_back("In " + function + ", " + doubtful + " was read as two numbers, " +
                                      whole + " and " + fraction + ". For one number write " + whole + '.' +
                                      fraction + "; for two, put a space after the comma.");
        }
        if (count < 2 || (function == "pow" && count > 2))
            throw FormulaSyntaxError(function + " takes two arguments, as in " + example + ", 2).");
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
    const std::vector<std::string>& callable_;
    std::size_t next_ = 0;
    int depth_ = 0;
    bool insideBars_ = false;
    ParsedFormula result_;
};

} // namespace

ParsedFormula parseFormula(std::string_view formula, std::string_view exampleArgument,
                           const std::vector<std::string>& callable) {
    if (const std::size_t length = countCharacters(formula); length > mostFormulaCharacters)
        throw FormulaSyntaxError("The formula has " + std::to_string(length) +
                                 " characters; the limit is 4,000.");
    return Parser(formula, exampleArgument, callable).run();
}

} // namespace mfg
