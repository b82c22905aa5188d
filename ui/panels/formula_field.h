#pragma once

#include "ui/panels/number_box.h"
#include "ui/session/session.h"

#include <QTimer>

class QLabel;
class QToolButton;

namespace mfg::ui {

/// Explains, beside a field, why the solver refused it, and offers to make sliders of new names.
class FieldError : public QWidget {
    Q_OBJECT

public:
    FieldError(Session& session, Address address);

signals:
    void faultChanged(bool faulty);

private:
    void refresh();
    void makeSliders();

    Session& session_;
    Address address_;
    QLabel* message_;
    QToolButton* offer_;
    std::vector<std::string> newNames_;
};

/// Edits one formula of the scenario. A function is applied after a pause in the typing; a single number only
/// when the typing is finished, so that 0.05 is never solved as 0.
class FormulaEditor : public LineEditor {
    Q_OBJECT

public:
    using Accessor = std::function<std::string&(Scenario&)>;

    /// Without an accessor it edits the key's one formula.
    FormulaEditor(Session& session, Address address, const QString& name, Accessor accessor = {});

    Address address() const { return address_; }

protected:
    void focusInEvent(QFocusEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;

private:
    void refresh();
    void commit();

    Session& session_;
    Address address_;
    Accessor accessor_;
    QTimer pause_;
    int series_ = 0;
};

/// Marks a widget as being about a key, so that the equations can highlight its term while it has the focus.
void setTopic(QWidget& widget, Key key);
std::optional<Key> topicOf(const QWidget* widget);

} // namespace mfg::ui
