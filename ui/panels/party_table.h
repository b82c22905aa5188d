#pragma once

#include "ui/session/session.h"

#include <QWidget>

class QMenu;

namespace mfg::ui {

/// The producers and the consumers, a row for each: its colour, its name, its curve and its limit. Taxes,
/// emissions and fixed costs get a line under it once they are used.
class PartyTable : public QWidget {
    Q_OBJECT

public:
    explicit PartyTable(Session& session);

private:
    QWidget* buildBlock(PartyKind kind);
    QWidget* buildRow(PartyId party);
    QWidget* buildCell(Address address);
    void fillMenu(QMenu& menu, PartyId party);
    void makeSliderOf(Address address);

    Session& session_;
};

} // namespace mfg::ui
