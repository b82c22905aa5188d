#pragma once

#include "core/model/key.h"

#include <QTextDocument>
#include <QWidget>

namespace mfg::ui {

/// The model's three equations, typeset. The terms of the field that has the focus are highlighted.
class EquationStrip : public QWidget {
    Q_OBJECT

public:
    EquationStrip();

    QStringList highlightedTerms() const;

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override { return {0, sizeHint().height()}; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    void typeset();

    std::optional<Key> topic_;
    QTextDocument text_;
};

} // namespace mfg::ui
