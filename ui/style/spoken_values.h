#pragma once

#include "core/scenario/scenario.h"

#include <QString>

#include <optional>

class QLabel;
class QWidget;

namespace mfg::ui {

// What a screen reader hears.

struct SpokenValue {
    QString text;
    std::optional<double> number = {}; ///< A slider's, in place of its handle's position.
    Interval range = {};
};

void setSpokenValue(QWidget& widget, const SpokenValue& value);
/// Says what a label is for. An accessible name would be read in place of its text.
void describeLabel(QLabel& label, const QString& purpose);
/// Call it once, before any widget is made.
void speakValuesEverywhere();

} // namespace mfg::ui
