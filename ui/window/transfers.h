#pragma once

#include "core/edits/series_import.h"
#include "ui/plots/pane_grid.h"

namespace mfg::ui {

/// Opens the dialogs that bring data in and take results out.
class Transfers : public QObject {
    Q_OBJECT

public:
    Transfers(Session& session, PaneGrid& panes) : session_(session), panes_(panes) {}

    void exportResults();

    /// Null for the overview of all four panes.
    void exportPane(Pane* pane);

    void exportWorksheet();
    void share();
    void sweep();
    void fit();
    void chooseAndImport(SeriesRole role);
    void importFile(const QString& path, SeriesRole role = SeriesRole::Supply);
    void importClipboard();

signals:
    /// The market is too large for a link.
    void fileWanted();

private:
    void openExport(int subject);

    Session& session_;
    PaneGrid& panes_;
};

} // namespace mfg::ui
