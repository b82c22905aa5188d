#pragma once

#include <QString>

#include <optional>

namespace mfg::ui {

/// What decides the space around a part of a formula, as in TeX.
enum class MathClass {
    Ordinary,
    Letter,
    Function,
    LargeOperator,
    Binary,
    Relation,
    Opening,
    Closing,
    Punctuation
};

struct MathSymbol {
    QString text;
    MathClass kind;
    bool takesLimits = false; ///< In a display, its scripts stand above and below it.
};

/// For a LaTeX command without its backslash.
std::optional<MathSymbol> symbolOfCommand(const QString& name);
MathSymbol symbolOfCharacter(QChar character);

} // namespace mfg::ui
