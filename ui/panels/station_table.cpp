#include "ui/panels/station_table.h"

#include "core/scenario/parameter_use.h"
#include "ui/panels/section_parts.h"
#include "ui/style/controls.h"

#include <QGridLayout>

namespace mfg::ui {

StationTable::StationTable(Session& session) : session_(session), grid_(new QGridLayout(this)) {
    grid_->setContentsMargins({});
    grid_->setSpacing(3);
    auto* cost = new QLabel;
    auto* capacity = new QLabel;
    for (QLabel* heading : {cost, capacity})
        heading->setTextFormat(Qt::PlainText);
    QToolButton* more = makeButton(tr("Add a station"), Glyph::Plus);
    grid_->addWidget(cost, 0, 0);
    grid_->addWidget(capacity, 0, 1);
    grid_->addWidget(more, 0, 2);
    connect(more, &QToolButton::clicked, this, [this] {
        change(tr("Add a station"), [](Scenario& scenario, std::vector<Station>& stations) {
            const double last = plainNumberIn(scenario, stations.back().cost).value_or(0);
            stations.push_back({roughly(last == 0 ? 1 : last + std::abs(last) / 4, 2),
                                formatNumber(plainNumberIn(scenario, stations.back().capacity).value_or(1))});
        });
    });
    follow(session, this, [=, this](const Scenario& scenario) {
        cost->setText(labelWithUnit(tr("Cost"), {}, Dimension::Price, scenario.units));
        capacity->setText(labelWithUnit(tr("Capacity"), {}, Dimension::Flow, scenario.units));
        refresh(scenario);
    });
}

void StationTable::change(const QString& description,
                          const std::function<void(Scenario&, std::vector<Station>&)>& edit) {
    session_.tryEdit(description, [&](Scenario& scenario) {
        const Scenario before = scenario;
        ResponseTerms terms(scenario.response);
        if (terms.stations.empty())
            return;
        edit(scenario, terms.stations);
        scenario.response = terms.formula();
        dropOrphans(before, scenario);
    });
}

void StationTable::addRow() {
    const std::size_t index = rows_.size();
    const auto boxFor = [&](const QString& name, std::string Station::*part) {
        auto* box = new NumberBox(name.arg(index + 1), 5);
        box->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        connect(box, &NumberBox::entered, this, [=, this](const Number& number) {
            change(tr("Change a station"), [&](Scenario& scenario, std::vector<Station>& stations) {
                if (part == &Station::capacity && number.value() < 0)
                    throw InputError("Capacity = " + number.text() + ": It cannot be negative.");
                if (index < stations.size())
                    assignNumber(scenario, stations[index].*part, number.value());
            });
            refresh(session_.document.scenario());
        });
        connect(box, &NumberBox::refused, this,
                [this](const QString& message) { emit session_.notice(message, Tone::Error); });
        connect(&session_.document, &Document::settleRequested, box, &NumberBox::commit);
        return box;
    };
    const Row row{boxFor(tr("Cost of station %1"), &Station::cost),
                  boxFor(tr("Capacity of station %1"), &Station::capacity),
                  makeButton(tr("Remove station %1").arg(index + 1), Glyph::Close)};
    connect(row.remove, &QToolButton::clicked, this, [this, index] {
        change(tr("Remove a station"), [index](Scenario&, std::vector<Station>& stations) {
            if (index < stations.size())
                stations.erase(stations.begin() + static_cast<std::ptrdiff_t>(index));
        });
    });
    for (int column = 0; QWidget * cell : std::initializer_list<QWidget*>{row.cost, row.capacity, row.remove})
        grid_->addWidget(cell, static_cast<int>(index) + 1, column++);
    rows_.push_back(row);
}

void StationTable::refresh(const Scenario& scenario) {
    constexpr std::size_t mostRows = 30; // More are better read as a formula.
    std::vector<Station> stations = ResponseTerms(scenario.response).stations;
    if (stations.size() > mostRows)
        stations.clear();
    while (rows_.size() < stations.size())
        addRow();
    for (std::size_t n = 0; const Row& row : rows_) {
        for (QWidget* cell : std::initializer_list<QWidget*>{row.cost, row.capacity, row.remove})
            cell->setVisible(n < stations.size());
        if (n < stations.size()) {
            row.cost->setNumber(plainNumberIn(scenario, stations[n].cost).value_or(0));
            row.capacity->setNumber(plainNumberIn(scenario, stations[n].capacity).value_or(0));
        }
        ++n;
    }
    if (parentWidget() || stations.empty()) // Shown without a parent, it would be a window.
        setHidden(stations.empty());
}

} // namespace mfg::ui
