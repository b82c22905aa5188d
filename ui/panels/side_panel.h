#pragma once

#include "ui/panels/parameter_row.h"
#include "ui/panels/section.h"

#include <QScrollArea>

#include <map>

namespace mfg::ui {

/// All the editors. Each parameter's slider stands under the first formula that uses it.
class SidePanel : public QScrollArea {
    Q_OBJECT

public:
    explicit SidePanel(Session& session);

    /// The titles of the sections that are open, for the settings.
    QStringList openSections() const;
    void setOpenSections(const QStringList& titles);

    void foldAllButSliders();

    enum class Others { Leave, FoldToFit };
    /// Opens the section that holds a key, and scrolls to it.
    void reveal(Address address, Others others);

    QSize sizeHint() const override;
    QSize minimumSizeHint() const override;

    void refresh();

private:
    void addMissingSections();
    void makeRoomFor(Section& wanted);
    void dropRowsOfRemovedParameters();
    void restoreTabOrder();

    Session& session_;
    std::vector<Section*> sections_; ///< The last holds the parameters that no formula uses.
    int groupSections_ = 0;
    int newsSections_ = 0;
    std::map<std::string, ParameterRow*> rows_;
    std::vector<QWidget*> order_;
};

} // namespace mfg::ui
