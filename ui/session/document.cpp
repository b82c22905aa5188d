#include "ui/session/document.h"

#include "core/files/presets.h"
#include "core/scenario/parameter_use.h"

#include <QCryptographicHash>

#include <stdexcept>

namespace mfg::ui {

class Document::Change : public QUndoCommand {
public:
    Change(Document& document, const QString& description, Content after, int series)
        : QUndoCommand(description), document_(document), before_(document.content_),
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
        setObsolete(after_.scenario == before_.scenario);
        return true;
    }

private:
    Document& document_;
    Content before_;
    Content after_;
    int series_;
};

Document::Document() {
    history_.setUndoLimit(500);
}

// The stack announces its own clearing as it goes, when the listeners are already gone.
Document::~Document() {
    history_.blockSignals(true);
}

FileVersion FileVersion::of(const QString& path, std::string_view bytes) {
    return {path,
            QCryptographicHash::hash(QByteArray(bytes.data(), std::ssize(bytes)), QCryptographicHash::Sha256)
                .toHex()};
}

void Document::open(Scenario scenario, const FileVersion& file, Origin origin) {
    settle();
    history_.clear();
    start_ = scenario;
    savedBaselines_ = std::exchange(scenario.window, {}).baselines;
    content_ = {scenario};
    saved_ = origin == Origin::Saved ? std::optional(scenario) : std::nullopt;
    file_ = file;
    for (const Preset& preset : presets()) {
        if (origin == Origin::Recovered && path().isEmpty() && preset.scenario.title == scenario.title) {
            const SavedWindow window = start_.window;
            start_ = preset.scenario;
            start_.window = window;
        }
    }
    emit opened();
    show(content_);
}

void Document::markSaved(Scenario scenario, const FileVersion& file) {
    savedBaselines_ = std::exchange(scenario.window, {}).baselines;
    saved_ = std::move(scenario);
    file_ = file;
    emit fileStateChanged();
}

void Document::rebase(const Scenario& scenario, const FileVersion& file) {
    start_ = scenario;
    markSaved(scenario, file);
}

Scenario Document::lessonAtItsStart() const {
    Scenario lesson = own();
    takeSlidersFrom(saved_.value_or(start_), lesson);
    return lesson;
}

void Document::takeStep(const Scenario& after) {
    if (after == scenario())
        return;
    Rehearsal rehearsal = content_.rehearsal;
    rehearsal.noteStep(scenario(), after);
    editAlong(tr("Take the lesson's step"), {after, rehearsal});
}

void Document::edit(const QString& description, const std::function<void(Scenario&)>& change, int series) {
    Scenario edited = scenario();
    try {
        change(edited);
    } catch (const std::out_of_range&) {
        return; // It is for a group or news that has gone since, and must not land on another.
    }
    if (edited == scenario())
        return;
    const Scenario before = inGesture() ? beforeGesture_ : scenario();
    history_.push(new Change(*this, description, {std::move(edited), content_.rehearsal},
                             inGesture() ? gestureSeries_ : series));
    if (series == 0)
        emit rewritten(before);
}

void Document::editAlong(const QString& description, Content after, std::function<void()> redo,
                         std::function<void()> undo) {
    after.scenario.window = {};
    auto* change = new Change(*this, description, std::move(after), 0);
    change->beforeRedo = std::move(redo);
    change->afterUndo = std::move(undo);
    history_.push(change);
}

void Document::undo() {
    settle();
    history_.undo();
}

void Document::redo() {
    settle();
    history_.redo();
}

void Document::show(const Content& content) {
    content_ = content;
    emit changed();
    emit fileStateChanged();
}

Document::Gesture::Gesture(Document& document) : document_(document) {
    if (document_.gestures_++ > 0)
        return;
    document_.gestureSeries_ = document_.newSeries();
    document_.beforeGesture_ = document_.scenario();
}

Document::Gesture::~Gesture() {
    if (--document_.gestures_ == 0)
        emit document_.gestureEnded();
}

} // namespace mfg::ui
