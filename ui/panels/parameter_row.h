#pragma once

#include "ui/panels/number_box.h"
#include "ui/session/session.h"
#include "ui/style/controls.h"

#include <QVariantAnimation>

class QCheckBox;
class QGridLayout;

namespace mfg::ui {

/// One parameter: its label, number box and slider, an animation over its range, and the range's editor.
class ParameterRow : public QWidget {
    Q_OBJECT

public:
    ParameterRow(Session& session, std::string name);

    const std::string& name() const { return name_; }

    /// Shows the document's present values.
    void refresh();

private:
    QWidget* buildRangeEditor();
    void change(const QString& description, const std::function<void(Parameter&)>& edit);
    void setValue(const Number& value);
    void setRangeEnd(std::optional<Number> Parameter::*end, const Number& value);
    void slideTo(double share);
    void setAnimated(bool animated);
    void settle();
    void arrange(bool presenting);

    Session& session_;
    std::string name_;
    std::optional<Parameter> shown_;
    Interval
        range_; ///< An automatic range follows the value, so it is kept here or it would move under a drag.
    WrappingLabel* label_;
    NumberBox* value_;
    Slider* slider_;
    QToolButton* animate_;
    QToolButton* options_;
    QGridLayout* line_ = nullptr;
    std::optional<bool> arrangedForPresenting_;
    NumberBox* min_ = nullptr;
    NumberBox* max_ = nullptr;
    QCheckBox* present_ = nullptr;
    QToolButton* remove_ = nullptr;
    QVariantAnimation sweep_;
    std::optional<Document::Gesture> drag_;
    std::optional<Document::Gesture> animation_;
};

} // namespace mfg::ui
