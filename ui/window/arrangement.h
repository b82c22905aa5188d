#pragma once

#include "ui/panels/side_panel.h"
#include "ui/plots/pane_grid.h"

namespace mfg::ui {

/// Chooses the views and the open sections that a lesson or an experiment calls for, and afterwards gives the
/// user's own back.
class Arrangement : public QObject {
    Q_OBJECT

public:
    Arrangement(Session& session, PaneGrid& panes, SidePanel& sidePanel);

    /// The user's own choice, to and from the settings.
    void restore();
    void save() const;

private:
    struct Choice {
        std::array<View, 4> views;
        QStringList openSections;
    };

    Choice own() const { return own_.value_or(Choice{panes_.views(), sidePanel_.openSections()}); }
    void arrangeOpened();
    void followExperiments();

    Session& session_;
    Document& document_;
    PaneGrid& panes_;
    SidePanel& sidePanel_;
    std::optional<Choice> own_; ///< Set while it is put aside.
    std::vector<Experiment> experiments_;
};

} // namespace mfg::ui
