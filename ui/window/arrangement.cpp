#include "ui/window/arrangement.h"

#include "ui/window/saved_window.h"

#include <QSettings>
#include <QTimer>

namespace mfg::ui {
namespace {

/// Each view that does not apply gives way to a standard one that is not yet shown.
std::array<View, 4> applicable(std::array<View, 4> views, const Scenario& scenario) {
    for (View& view : views)
        if (!applies(view, scenario))
            view = *std::ranges::find_if(overviewViews,
                                         [&](View other) { return std::ranges::count(views, other) == 0; });
    return views;
}

} // namespace

Arrangement::Arrangement(Session& session, PaneGrid& panes, SidePanel& sidePanel)
    : session_(session), document_(session.document), panes_(panes), sidePanel_(sidePanel) {
    const Document& document = session.document;
    connect(&session, &Session::wasReset, this, &Arrangement::arrangeOpened);
    connect(&session, &Session::added, &sidePanel,
            [&sidePanel](Address address) { sidePanel.reveal(address, SidePanel::Others::FoldToFit); });
    connect(&document, &Document::opened, this, &Arrangement::arrangeOpened);
    connect(&document, &Document::changed, this, &Arrangement::followExperiments);
}

void Arrangement::arrangeOpened() {
    const Scenario& scenario = document_.scenario();
    const Choice choice = own();
    experiments_ = experimentsIn(scenario);
    const std::optional<std::array<View, 4>> wanted = viewsWantedBy(scenario);
    own_ = wanted || scenario.lesson.hasText() ? std::optional(choice) : std::nullopt;
    if (wanted)
        panes_.maximise(nullptr);
    panes_.setViews(applicable(wanted.value_or(choice.views), scenario));
    if (own_)
        sidePanel_.foldAllButSliders();
    else
        sidePanel_.setOpenSections(choice.openSections);
    const SavedWindow& saved = document_.start().window;
    if (!saved.views.empty())
        own_ = choice;
    session_.view.change([&](WindowState& state) {
        applySavedWindow(saved, scenario, state, [this](const QString& why) {
            QTimer::singleShot(0, this,
                               [this, why] { session_.say(why, Tone::Warning); }); // Opening clears the line.
        });
    });
}

void Arrangement::followExperiments() {
    const std::vector<Experiment> before = std::exchange(experiments_, experimentsIn(document_.scenario()));
    if (before == experiments_)
        return;
    std::array<View, 4> views = viewsWantedBy(document_.scenario()).value_or(own().views);
    for (const Experiment experiment : experiments_) {
        if (std::ranges::count(before, experiment) > 0)
            continue;
        own_ = own();
        views = viewsFor(experiment, document_.scenario());
        sidePanel_.reveal(infoOf(experiment).key, SidePanel::Others::Leave);
    }
    panes_.setViews(applicable(views, document_.scenario()));
    if (!viewsWantedBy(document_.scenario()) && !document_.scenario().lesson.hasText())
        own_.reset();
}

void Arrangement::restore() {
    const QSettings settings;
    const QStringList names = settings.value("window/views").toStringList();
    std::array<View, 4> views = overviewViews;
    for (qsizetype i = 0; View & view : views)
        view = viewNamed(names.value(i++).toStdString()).value_or(view);
    panes_.setViews(views);
    sidePanel_.setOpenSections(settings.value("window/sections", sidePanel_.openSections()).toStringList());
}

void Arrangement::save() const {
    const Choice choice = own();
    QStringList names;
    for (const View view : choice.views)
        names << fileNameOf(view);
    QSettings settings;
    settings.setValue("window/views", names);
    settings.setValue("window/sections", choice.openSections);
}

} // namespace mfg::ui
