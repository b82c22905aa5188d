#include "ui/session/document.h"

#include "core/files/presets.h"

#include <stdexcept>

namespace mfg::ui {

class Document::Change : public QUndoCommand {
public:
    Change(Document& document, const QString& description, Scenario after, int series)
        : QUndoCommand(description), document_(document), before_(document.scenario_),
          after_(std::move(after)), series_(series) {}

    std::function<void()> afterUndo = [] {};
    std::function<void()> beforeRedo = [] {};

    void undo() override {
        document_.show(before_);
        afterUndo();
    }
    void redo() override {
        beforeRedo();
        document_.show(after_);
    }
    int id() const override { return series_ == 0 ? -1 : series_; }

    bool mergeWith(const QUndoCommand* later) override {
        after_ = static_cast<const Change*>(later)->after_;
        setObsolete(after_ == before_);
        return true;
    }

private:
    Document& document_;
    Scenario before_;
    Scenario after_;
    int series_;
};

Document::Document() {
    history_.setUndoLimit(500);
}

// The stack announces its own clearing as it goes, when the listeners are already gone.
Document::~Document() {
    history_.blockSignals(true);
}

void Document::open(Scenario scenario, const QString& path, Origin origin) {
    emit settleRequested();
    history_.clear();
    scenario_ = std::move(scenario);
    saved_ = origin == Origin::Saved ? std::optional(scenario_) : std::nullopt;
    path_ = path;
    origin_ = origin;
    start_ = scenario_;
    for (const Preset& preset : presets())
        if (origin == Origin::Recovered && path.isEmpty() && preset.scenario.title == scenario_.title)
            start_ = preset.scenario;
    emit opened();
    show(scenario_);
}

void Document::markSaved(const Scenario& scenario, const QString& path) {
    saved_ = scenario;
    path_ = path;
    emit fileStateChanged();
}

void Document::edit(const QString& description, const std::function<void(Scenario&)>& change, int series) {
    Scenario edited = scenario_;
    try {
        change(edited);
    } catch (const std::out_of_range&) {
        return; // It is for a group or news that has gone since, and must not land on another.
    }
    if (edited == scenario_)
        return;
    const Scenario before = inGesture() ? beforeGesture_ : scenario_;
    history_.push(new Change(*this, description, std::move(edited), inGesture() ? gestureSeries_ : series));
    if (series == 0)
        emit rewritten(before);
}

void Document::editAlong(const QString& description, Scenario after, std::function<void()> redo,
                         std::function<void()> undo) {
    auto* change = new Change(*this, description, std::move(after), 0);
    change->beforeRedo = std::move(redo);
    change->afterUndo = std::move(undo);
    history_.push(change);
}

void Document::undo() {
    emit settleRequested();
    history_.undo();
}

void Document::redo() {
    emit settleRequested();
    history_.redo();
}

void Document::show(const Scenario& scenario) {
    scenario_ = scenario;
    emit changed();
    emit fileStateChanged();
}

Document::Gesture::Gesture(Document& document) : document_(document) {
    if (document_.gestures_++ > 0)
        return;
    document_.gestureSeries_ = document_.newSeries();
    document_.beforeGesture_ = document_.scenario_;
}

Document::Gesture::~Gesture() {
    if (--document_.gestures_ == 0)
        emit document_.gestureEnded();
}

} // namespace mfg::ui
