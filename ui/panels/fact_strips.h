#pragma once

#include "ui/session/session.h"
#include "ui/style/controls.h"

class QBoxLayout;
class QToolButton;

namespace mfg::ui {

/// A titled line of facts under the plots, with a button that dismisses it. Hidden while it has nothing to
/// say.
class FactStrip : public QWidget {
    Q_OBJECT

public:
    FactStrip(const QString& title, const QString& meaning, const QString& dismissName);

    void setFacts(const QString& facts);
    void setTitle(const QString& title) { heading_->setText(title); }

    /// After the facts and any earlier controls.
    void addControl(QWidget* control, int stretch = 0);

    QToolButton* addCommand(const QString& text, const QString& tip, const std::function<void()>& command);

signals:
    void dismissed();

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    QLabel* heading_;
    WrappingLabel* facts_;
    QBoxLayout* controls_;
};

/// Gives the second opinion's verdict.
FactStrip* makeCheckStrip(Session& session);

/// Itemises the chosen agent's bill.
FactStrip* makeBillStrip(Session& session);

} // namespace mfg::ui
