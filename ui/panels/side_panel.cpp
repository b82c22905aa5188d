#include "ui/panels/side_panel.h"

#include "core/scenario/parameter_use.h"
#include "ui/panels/lesson_card.h"
#include "ui/panels/news_panels.h"
#include "ui/panels/sections.h"
#include "ui/style/controls.h"
#include "ui/style/theme.h"

#include <QBoxLayout>
#include <QScrollBar>
#include <QTimer>

#include <set>

namespace mfg::ui {
namespace {

void collectFocusable(QLayout& layout, std::vector<QWidget*>& found) {
    for (int i = 0; i < layout.count(); ++i) {
        QWidget* widget = layout.itemAt(i)->widget();
        if (widget && (widget->focusPolicy() & Qt::TabFocus) != 0)
            found.push_back(widget);
        else if (QLayout* inner = widget ? widget->layout() : layout.itemAt(i)->layout())
            collectFocusable(*inner, found);
    }
}

QString explain(const Parameter& parameter, const QString& section) {
    const QString name = QString::fromStdString(excerpt(parameter.name));
    return explanationOf(parameter.label.empty() ? name : QString::fromStdString(excerpt(parameter.label)),
                         section.isEmpty()
                             ? QObject::tr("No formula uses %1.").arg(name)
                             : QObject::tr("The number %1 in the formula for: %2.").arg(name, section));
}

std::set<std::string> parametersOf(const Section& section, const Scenario& scenario,
                                   const std::vector<Address>& addresses) {
    std::set<std::string> used;
    if (!section.isWanted(scenario))
        return used;
    for (const Address address : addresses)
        if (section.holds(address))
            for (const std::string& name : parametersIn(scenario, address))
                used.insert(name);
    return used;
}

} // namespace

SidePanel::SidePanel(Session& session) : session_(session), sections_(buildSections(session)) {
    sections_.push_back(new Section(session, tr("Unused parameters"),
                                    tr("Sliders that no formula mentions. They change nothing."),
                                    Section::Start::Open));
    auto* contents = new QWidget;
    auto* layout = new QVBoxLayout(contents);
    layout->setContentsMargins(8, 6, 6, 2);
    layout->setSpacing(7);
    layout->addWidget(new LessonCard(session));
    for (Section* section : sections_)
        layout->addWidget(section);
    layout->addStretch();
    setWidget(contents);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    connect(&session.document, &Document::changed, this, &SidePanel::refresh);
    connect(&Appearance::instance(), &Appearance::changed, this, &SidePanel::refresh);
    refresh();
}

QSize SidePanel::sizeHint() const {
    return {em(Appearance::theme().presenting ? 15 : 25.5), em(30)};
}

QSize SidePanel::minimumSizeHint() const {
    return {em(Appearance::theme().presenting ? 15 : 24), em(8)};
}

void SidePanel::refresh() {
    dropRowsOfRemovedParameters();
    addMissingSections();
    const Scenario& scenario = session_.document.scenario();
    const bool presenting = Appearance::theme().presenting;
    const auto presentedShape =
        scenario.lesson.hasText() ? Section::Shape::Sliders : Section::Shape::TitleAndSliders;
    const std::vector<Address> addresses = scenario.addresses();
    std::set<std::string> placed;
    std::vector<QWidget*> order;
    for (Section* section : sections_) {
        const std::set<std::string> used = parametersOf(*section, scenario, addresses);
        const bool last = section == sections_.back();
        std::vector<QWidget*> rows;
        bool anyShown = false;
        for (const Parameter& parameter : scenario.parameters) {
            if (!(last || used.contains(parameter.name)) || !placed.insert(parameter.name).second)
                continue;
            ParameterRow*& row = rows_[parameter.name];
            if (!row)
                row = new ParameterRow(session_, parameter.name);
            row->refresh();
            row->setToolTip(explain(parameter, last ? QString() : section->objectName()));
            rows.push_back(row);
            anyShown = anyShown || parameter.present;
        }
        section->setRows(rows);
        // In a narrow window a lesson's sliders would be out of sight below their formulas.
        const bool cramped = isNarrow(*this) && scenario.lesson.hasText() && !rows.empty();
        section->setShape(presenting || cramped ? presentedShape : Section::Shape::Whole);
        section->setVisible(section->isWanted(scenario) &&
                            (presenting ? anyShown && !last : !last || !rows.empty()));
        order.push_back(section);
        order.insert(order.end(), rows.begin(), rows.end());
    }
    for (const Parameter& parameter : scenario.parameters)
        rows_[parameter.name]->setVisible(parameter.present || !presenting);
    if (std::exchange(order_, order) != order)
        restoreTabOrder();
}

void SidePanel::addMissingSections() {
    const Scenario& scenario = session_.document.scenario();
    auto* layout = static_cast<QBoxLayout*>(widget()->layout());
    const auto insert = [&](Section* section, std::ptrdiff_t place) {
        layout->insertWidget(layout->indexOf(sections_[static_cast<std::size_t>(place)]), section);
        sections_.insert(sections_.begin() + place, section);
    };
    while (scenario.hasNamedGroups() && groupSections_ < scenario.groupCount())
        insert(groupSection(session_, groupSections_++), std::ssize(sections_) - 1 - sectionsAfterGroups);
    for (; newsSections_ < std::ssize(scenario.news); ++newsSections_)
        insert(newsSection(session_, newsSections_), sectionsBeforeNews + newsSections_);
}

void SidePanel::dropRowsOfRemovedParameters() {
    std::erase_if(rows_, [this](const auto& entry) {
        if (session_.document.scenario().findParameter(entry.first))
            return false;
        entry.second->refresh(); // Ends its drag or animation.
        entry.second->hide();
        entry.second->deleteLater();
        return true;
    });
}

/// New and moved rows would otherwise come last.
void SidePanel::restoreTabOrder() {
    std::vector<QWidget*> chain;
    collectFocusable(*widget()->layout(), chain);
    for (std::size_t i = 1; i < chain.size(); ++i)
        setTabOrder(chain[i - 1], chain[i]);
}

void SidePanel::foldAllButSliders() {
    refresh();
    for (Section* section : sections_)
        section->setOpen(section->hasRows() || section->keepsFieldsTuckedAway());
    verticalScrollBar()->setValue(0);
}

void SidePanel::reveal(Address address, Others others) {
    for (Section* section : sections_) {
        if (!section->holds(address) || !section->isWanted(session_.document.scenario()))
            continue;
        section->setOpen(true);
        QTimer::singleShot(30, section, [=, this] {
            others == Others::FoldToFit ? makeRoomFor(*section) : ensureWidgetVisible(section, 0, 0);
        }); // Once it has grown.
    }
}

// Others are folded from the top down, so that the newest additions stay open longest.
void SidePanel::makeRoomFor(Section& wanted) {
    for (Section* section : sections_) {
        widget()->layout()->invalidate();
        if (std::max(widget()->heightForWidth(viewport()->width()), widget()->minimumSizeHint().height()) <=
            viewport()->height())
            break;
        if (section != &wanted && section->isVisible()) {
            section->setOpen(false);
            section->layout()->activate();
        }
    }
    QTimer::singleShot(0, &wanted, [this, &wanted] { ensureWidgetVisible(&wanted, 0, 0); });
}

QStringList SidePanel::openSections() const {
    QStringList titles;
    for (const Section* section : sections_)
        if (section->isOpen())
            titles << section->objectName();
    return titles;
}

void SidePanel::setOpenSections(const QStringList& titles) {
    for (Section* section : sections_)
        section->setOpen(titles.contains(section->objectName()) || section->keepsFieldsTuckedAway());
}

} // namespace mfg::ui
