#pragma once

#include "core/edits/response_terms.h"
#include "ui/panels/number_box.h"
#include "ui/session/session.h"

class QGridLayout;
class QToolButton;

namespace mfg::ui {

/// The power stations in the response's formula, a row of cost and capacity for each. It hides if there are
/// none.
class StationTable : public QWidget {
    Q_OBJECT

public:
    explicit StationTable(Session& session);

private:
    struct Row {
        NumberBox* cost;
        NumberBox* capacity;
        QToolButton* remove;
    };

    void addRow();
    void refresh(const Scenario& scenario);
    void change(const QString& description,
                const std::function<void(Scenario&, std::vector<Station>&)>& edit);

    Session& session_;
    QGridLayout* grid_;
    std::vector<Row> rows_;
};

} // namespace mfg::ui
