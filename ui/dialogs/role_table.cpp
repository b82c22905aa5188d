#include "ui/dialogs/role_table.h"

#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QLabel>
#include <QMenu>
#include <QScrollBar>
#include <QTableWidget>

namespace mfg::ui {

RoleTable::RoleTable() : cells_(new QTableWidget), key_(new QLabel) {
    cells_->setAccessibleName(tr("The table as understood"));
    cells_->setEditTriggers(QAbstractItemView::NoEditTriggers);
    cells_->setTabKeyNavigation(false);
    cells_->setSelectionMode(QAbstractItemView::NoSelection);
    cells_->setWordWrap(false);
    cells_->setVerticalScrollMode(QAbstractItemView::ScrollPerItem);
    cells_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    cells_->horizontalHeader()->setMaximumSectionSize(em(16));
    cells_->verticalHeader()->setMinimumSectionSize(em(1));
    cells_->verticalHeader()->setDefaultSectionSize(em(1.5));
    key_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins({});
    layout->addWidget(key_);
    layout->addWidget(cells_);

    const auto offerAt = [this](const QModelIndex& cell) {
        offerRoles(cell.row(), cell.column(),
                   cells_->viewport()->mapToGlobal(cells_->visualRect(cell).bottomLeft()));
    };
    connect(cells_, &QTableWidget::clicked, this, offerAt);
    connect(cells_, &QTableWidget::activated, this, offerAt);
    connect(cells_->horizontalHeader(), &QHeaderView::sectionClicked, this, &RoleTable::clickColumn);
    connect(cells_->verticalHeader(), &QHeaderView::sectionClicked, this,
            [this](int row) { offerRoles(row, -1, QCursor::pos()); });
    connect(&Appearance::instance(), &Appearance::changed, this, &RoleTable::recolour);
    recolour();
}

void RoleTable::setOutline(const TableOutline& outline) {
    outline_ = outline;
    std::size_t width = 0;
    for (const OutlineRow& row : outline.firstRows)
        width = std::max(width, row.cells.size());
    cells_->clear();
    cells_->setColumnCount(static_cast<int>(width));
    cells_->setRowCount(static_cast<int>(outline.firstRows.size()));
    QFont bold = cells_->font();
    bold.setWeight(QFont::DemiBold);
    int top = -1;
    for (int row = 0; const OutlineRow& shown : outline.firstRows) {
        cells_->setVerticalHeaderItem(row, new QTableWidgetItem(QString::number(shown.line)));
        for (std::size_t column = 0; column < width; ++column)
            cells_->setItem(row, static_cast<int>(column),
                            new QTableWidgetItem(column < shown.cells.size()
                                                     ? QString::fromStdString(excerpt(shown.cells[column]))
                                                     : ""));
        for (int column = 0; shown.role == RowRole::Heading && column < cells_->columnCount(); ++column)
            cells_->item(row, column)->setFont(bold);
        top = top < 0 && shown.role != RowRole::Skipped ? row : top;
        ++row;
    }
    setRoles(outline.plan.time.value_or(std::vector<std::string>{}), {});
    cells_->resizeColumnsToContents();
    cells_->doItemsLayout();
    cells_->verticalScrollBar()->setValue(top - 1);
}

void RoleTable::setRoles(const std::vector<std::string>& timeColumns, const std::string& valueColumn) {
    time_ = timeColumns;
    values_ = valueColumn;
    recolour();
    const int top = cells_->verticalScrollBar()->value();
    for (int column = 0; column < cells_->columnCount(); ++column)
        if (roleOfColumn(column) == Role::Values)
            cells_->scrollTo(cells_->model()->index(top, column));
    cells_->verticalScrollBar()->setValue(top);
}

QColor RoleTable::colourOf(Role role) {
    const Theme& theme = Appearance::theme();
    const auto tint = [&](QColor ink) {
        const auto mix = [](int paper, int colour) { return (3 * paper + colour) / 4; };
        return QColor(mix(theme.paper().red(), ink.red()), mix(theme.paper().green(), ink.green()),
                      mix(theme.paper().blue(), ink.blue()));
    };
    switch (role) {
    case Role::Time: return tint(theme.accent());
    case Role::Values: return tint(theme.colourOf(Ink::Supply));
    case Role::Heading: return tint(theme.good());
    case Role::Skipped: return theme.rule();
    case Role::Unused: break;
    }
    return theme.paper();
}

RoleTable::Role RoleTable::roleOfColumn(int column) const {
    if (column >= std::ssize(outline_.headers))
        return Role::Unused;
    const std::string& name = outline_.headers[static_cast<std::size_t>(column)];
    if (name == values_)
        return Role::Values;
    return std::ranges::count(time_, name) > 0 ? Role::Time : Role::Unused;
}

void RoleTable::recolour() {
    const QStringList names{tr("Not used"), tr("Time"), tr("Values"), tr("Heading"), tr("Skipped")};
    QString key;
    for (const Role role : {Role::Time, Role::Values, Role::Heading, Role::Skipped})
        key += QString("<span style='background:%1'>&nbsp;%2&nbsp;</span> ")
                   .arg(colourOf(role).name(), names[static_cast<int>(role)]);
    key_->setText(key + "&nbsp;" + tr("Click a cell to change its role."));
    for (int column = 0; column < cells_->columnCount(); ++column) {
        // The roles are spelled out too, for those who cannot tell the colours apart.
        const Role own = roleOfColumn(column);
        cells_->setHorizontalHeaderItem(
            column, new QTableWidgetItem(own == Role::Unused ? "–" : names[static_cast<int>(own)]));
        cells_->setColumnWidth(column, std::max(cells_->columnWidth(column), em(4.5)));
        for (int row = 0; const OutlineRow& shown : outline_.firstRows) {
            const Role ofRow = shown.role == RowRole::Heading ? Role::Heading : Role::Skipped;
            QTableWidgetItem* item = cells_->item(row++, column);
            item->setBackground(colourOf(shown.role == RowRole::Data ? own : ofRow));
            item->setForeground(shown.role == RowRole::Skipped ? Appearance::theme().mutedText()
                                                               : Appearance::theme().text());
        }
    }
}

void RoleTable::clickColumn(int column) {
    if (roleOfColumn(column) == Role::Unused && column < std::ssize(outline_.headers) &&
        std::ranges::count(outline_.valueColumns, outline_.headers[static_cast<std::size_t>(column)]) > 0)
        emit valuesChosen(QString::fromStdString(outline_.headers[static_cast<std::size_t>(column)]));
    else
        offerRoles(-1, column, QCursor::pos());
}

void RoleTable::offerRoles(int row, int column, QPoint position) {
    if (findChild<QMenu*>() && findChild<QMenu*>()->isVisible())
        return;
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    if (column >= 0 && column < std::ssize(outline_.headers)) {
        const std::string name = outline_.headers[static_cast<std::size_t>(column)];
        std::vector<std::string> toggled = time_;
        const bool wasTime = std::erase(toggled, name) > 0;
        if (!wasTime)
            toggled.push_back(name);
        menu->addAction(tr("This column holds the values"), this,
                        [this, name] { emit valuesChosen(QString::fromStdString(name)); })
            ->setEnabled(name != values_);
        menu->addAction(tr("This column alone is the time"), this, [this, name] { emit timeChosen({name}); })
            ->setEnabled(time_ != std::vector{name});
        menu->addAction(wasTime ? tr("This column is no part of the time")
                                : tr("This column is part of the time"),
                        this, [this, toggled] { emit timeChosen(toggled); });
        menu->addSeparator();
    }
    if (row >= 0 && !outline_.reshaped) {
        const OutlineRow& shown = outline_.firstRows.at(static_cast<std::size_t>(row));
        const auto offer = [&](const QString& text, HeadingRows rows) {
            menu->addAction(text, this, [this, rows] { emit headingChosen(rows); });
        };
        const HeadingRows now = outline_.plan.heading.value_or(HeadingRows{});
        offer(tr("This row is the heading"), {shown.line, shown.line});
        if (shown.role == RowRole::Heading)
            offer(tr("There is no heading"), {});
        else if (now.first > 0)
            offer(tr("This row is part of the heading"),
                  {std::min(now.first, shown.line), std::max(now.last, shown.line)});
    }
    if (menu->isEmpty())
        menu->deleteLater();
    else
        menu->popup(position);
}

} // namespace mfg::ui
