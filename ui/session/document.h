#pragma once

#include "core/scenario/scenario.h"

#include <QUndoStack>

#include <functional>

namespace mfg::ui {

/// The open scenario, its file and its undo history. Every change goes through edit().
class Document : public QObject {
    Q_OBJECT

public:
    Document();
    ~Document() override;

    const Scenario& scenario() const { return scenario_; }
    const QString& path() const { return path_; }
    bool isModified() const { return !saved_ || scenario_ != *saved_; }
    QUndoStack& history() { return history_; }

    enum class Origin { Saved, Recovered };

    /// Starts again with another scenario. `path` is empty for a preset.
    void open(Scenario scenario, const QString& path, Origin origin = Origin::Saved);

    void markSaved(const Scenario& scenario, const QString& path);

    /// One undo step, or part of one: edits within a gesture, or in a row with the same series, merge.
    void edit(const QString& description, const std::function<void(Scenario&)>& change, int series = 0);

    /// The same for an edit that comes with a change outside the scenario, which is undone with it.
    void editAlong(const QString& description, Scenario after, std::function<void()> redo,
                   std::function<void()> undo);

    /// What Reset goes back to: the scenario as it was opened, or the preset that recovered work began from.
    const Scenario& start() const { return start_; }
    Origin origin() const { return origin_; }

    /// A number for a new series of edits, such as the typing of one formula.
    int newSeries() { return ++lastSeries_; }

    void undo();
    void redo();

    /// Holds a gesture open while it lives: a drag, a stroke or an animation.
    class Gesture {
    public:
        explicit Gesture(Document& document);
        ~Gesture();
        Q_DISABLE_COPY_MOVE(Gesture)

    private:
        Document& document_;
    };

    bool inGesture() const { return gestures_ > 0; }

signals:
    void changed();
    void opened();

    /// Follows changed() for a new edit that was not typed. `before` is from before the whole gesture.
    void rewritten(const mfg::Scenario& before);
    void fileStateChanged();
    void gestureEnded();

    /// Typing that has not been applied yet must be applied now, and animations must stop.
    void settleRequested();

private:
    class Change;
    void show(const Scenario& scenario);

    Scenario scenario_;
    Scenario start_;
    Scenario beforeGesture_;
    Origin origin_ = Origin::Saved;
    std::optional<Scenario> saved_ = scenario_;
    QString path_;
    QUndoStack history_;
    int gestures_ = 0;
    int gestureSeries_ = 0;
    int lastSeries_ = 0;
};

} // namespace mfg::ui
