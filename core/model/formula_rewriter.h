#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace mfg {

/// How chain() encodes the operator between two operands.
enum class Comparison { Less, LessOrEqual, Greater, GreaterOrEqual, Equal, NotEqual };

/// A formula in the strict syntax that muParser reads rightly. names[i] stands in it as "n" followed by i.
/// It may call square(z), and chain(operand, comparison, operand, …) for comparisons.
struct RewrittenFormula {
    std::string expression;
    std::vector<std::string> names;
    std::vector<std::string> namesBeforeBracket; ///< Read as factors, but perhaps misspelt functions.
};

/// Checks the grammar and rewrites. Throws FormulaSyntaxError.
RewrittenFormula rewriteFormula(std::string_view formula);

} // namespace mfg
