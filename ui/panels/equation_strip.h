#pragma once

#include "core/edits/experiments.h"

#include <QTextDocument>
#include <QWidget>

namespace mfg::ui {

/// The model's three equations, typeset. The terms of the field that has the focus are highlighted, and each
/// symbol explains itself on hovering. It takes two lines where one is too long, and folds away if those are.
class EquationStrip : public QWidget {
    Q_OBJECT

public:
    /// What changes the equations.
    struct Variant {
        bool noisy = false;
        bool posted = false;
        bool random = false;
        bool groups = false;
        bool limited = false;
        bool leaky = false; ///< Holdings change by more than the trades: there are losses or usage.
        bool discounted = false;
        bool responding = false;
        bool banded = false;
        bool taxed = false;
        bool decaying = false;
        bool crowd = true;

        bool operator==(const Variant&) const = default;
    };

    EquationStrip();

    void follow(const Scenario& scenario);

    QStringList highlightedTerms() const;

    /// The tooltip for the symbol at a point; empty if there is none.
    QString explanationAt(QPointF point) const;

    bool isFolded() const { return scale() < smallestScale; }

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return {0, sizeHint().height()}; }

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    static constexpr double smallestScale = 0.85;

    void typeset();
    QString html(bool twoLines) const;
    double scale() const;
    QTransform placement() const;

    std::optional<Key> topic_;
    Variant variant_;
    Units units_;
    QTextDocument text_;
};

} // namespace mfg::ui
