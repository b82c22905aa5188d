#pragma once

#include "ui/session/session.h"

#include <QLabel>

namespace mfg::ui {

/// Says how the solve stands, with the evidence on hovering. The message line has one, and so has the
/// iteration bar, for a presentation, in which that line comes and goes.
class StatusLabel : public QLabel {
public:
    enum class Shown { WhileEditing, WhilePresenting };

    StatusLabel(Session& session, Shown shown, QWidget* parent);

private:
    void refresh();

    Session& session_;
    Shown shown_;
};

} // namespace mfg::ui
