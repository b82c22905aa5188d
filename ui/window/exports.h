#pragma once

#include "ui/plots/pane_grid.h"

namespace mfg::ui {

/// Saves the window's results and plots.
class Exports : public QObject {
    Q_OBJECT

public:
    Exports(Session& session, PaneGrid& panes) : session_(session), panes_(panes) {}

    /// The files of the solve command.
    void exportResults();
    void exportPlot(Pane* pane);

private:
    void writeResults(const QString& folder);

    Session& session_;
    PaneGrid& panes_;
};

} // namespace mfg::ui
