#pragma once

#include "core/model/formula_program.h"

#include <string>
#include <string_view>
#include <vector>

namespace mfg {

/// A formula in the strict syntax that muParser reads rightly. names[i] stands in it as "n" followed by i.
/// It may call square(z), and chain(operand, comparison, operand, …) for comparisons.
struct RewrittenFormula {
    std::string expression;
    std::vector<Instruction> program; ///< The same formula, for taking derivatives.
    std::vector<std::string> names;
    std::vector<std::string> namesBeforeBracket; ///< Read as factors, but perhaps misspelt functions.
};

/// Checks the grammar and rewrites. Throws FormulaSyntaxError.
RewrittenFormula rewriteFormula(std::string_view formula, std::string_view exampleArgument);

} // namespace mfg
