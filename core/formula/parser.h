#pragma once

#include "core/formula/program.h"

#include <string>

namespace mfg {

inline constexpr std::size_t mostFormulaCharacters = 4000;

struct ParsedFormula {
    std::vector<Instruction>
        program; ///< Each Name holds an index into `names`, and each LookUp one into `callable`.
    std::vector<std::string> names;
    std::vector<std::string> namesBeforeBracket; ///< Read as factors, but perhaps misspelt functions.
    std::vector<std::string> remarks;            ///< On what is legal, but may not be what was meant.
};

/// Throws FormulaSyntaxError, whose examples use `exampleArgument`. `callable` names further functions of a
/// time.
ParsedFormula parseFormula(std::string_view formula, std::string_view exampleArgument,
                           const std::vector<std::string>& callable = {});

} // namespace mfg
