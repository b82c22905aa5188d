#include "ui/text/math_symbols.h"

#include <QHash>
#include <QStringList>

namespace mfg::ui {
namespace {

QHash<QString, MathSymbol> tableOfCommands() {
    QHash<QString, MathSymbol> table;
    const auto add = [&](MathClass kind, const QString& names, const QString& characters) {
        for (qsizetype n = 0; const QString& name : names.split(' '))
            table[name] = {characters.isEmpty() ? name : characters.at(n++), kind};
    };
    add(MathClass::Letter,
        "alpha beta gamma delta epsilon varepsilon zeta eta theta kappa lambda mu nu xi pi varpi rho sigma "
        "tau phi varphi chi psi omega ell partial",
        "αβγδϵεζηθκλμνξπϖρστϕφχψωℓ∂");
    add(MathClass::Ordinary,
        "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega infty nabla dots ldots cdots prime vert | % $ # "
        "& _ forall",
        "ΓΔΘΛΞΠΣΦΨΩ∞∇……⋯′|‖%$#&_∀");
    add(MathClass::Binary, "cdot times pm mp div ast circ", "⋅×±∓÷∗∘");
    add(MathClass::Relation,
        "le leq ge geq ne neq approx to rightarrow leftarrow Rightarrow in sim propto equiv mid mapsto ll gg",
        "≤≤≥≥≠≠≈→→←⇒∈∼∝≡|↦≪≫");
    add(MathClass::Opening, "{ lvert langle", "{|⟨");
    add(MathClass::Closing, "} rvert rangle", "}|⟩");
    add(MathClass::LargeOperator, "int sum prod", "∫∑∏");
    add(MathClass::Function, "sin cos tan sinh cosh tanh exp log ln arg min max lim sup inf", {});
    for (const char* name : {"sum", "prod", "min", "max", "lim", "sup", "inf"})
        table[name].takesLimits = true;
    return table;
}

} // namespace

std::optional<MathSymbol> symbolOfCommand(const QString& name) {
    static const QHash<QString, MathSymbol> table = tableOfCommands();
    return table.contains(name) ? std::optional(table.value(name)) : std::nullopt;
}

MathSymbol symbolOfCharacter(QChar character) {
    const QString text = character == '-'    ? "−"
                         : character == '\'' ? "′"
                         : character == '*'  ? "∗"
                                             : QString(character);
    for (const auto& [members, kind] : {std::pair{"+−∗×⋅·±", MathClass::Binary},
                                        {"=<>≤≥≠≈:→∈", MathClass::Relation},
                                        {"([", MathClass::Opening},
                                        {")]", MathClass::Closing},
                                        {",;", MathClass::Punctuation}})
        if (QString(members).contains(text))
            return {text, kind};
    return {text, character.isLetter() ? MathClass::Letter : MathClass::Ordinary};
}

} // namespace mfg::ui
