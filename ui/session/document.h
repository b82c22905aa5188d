#pragma once

#include "core/files/scenario_diff.h"
#include "core/scenario/scenario.h"

#include <QUndoStack>

#include <functional>

namespace mfg::ui {

/// A file as it was when it was last read or written.
struct FileVersion {
    QString path = {}; ///< Empty for a preset.
    QByteArray digest = {};

    static FileVersion of(const QString& path, std::string_view bytes);
};

/// The open scenario, its file and its undo history. Every change goes through edit().
class Document : public QObject {
    Q_OBJECT

public:
    Document();
    ~Document() override;

    /// What undo goes back to.
    struct Content {
        Scenario scenario;
        Rehearsal rehearsal = {};
    };

    const Content& content() const { return content_; }
    const Scenario& scenario() const { return content_.scenario; }
    /// Without a lesson's steps, which are not edits.
    Scenario own() const { return content_.rehearsal.undone(content_.scenario); }
    /// The same, with the sliders as they were opened or last saved: the lesson as a student finds it.
    Scenario lessonAtItsStart() const;
    const QString& path() const { return file_.path; }
    const FileVersion& file() const { return file_; }
    bool isModified() const { return !saved_ || own() != *saved_; }
    /// Those that opening the file or the link again would bring back.
    const std::vector<SavedBaseline>& savedBaselines() const { return savedBaselines_; }
    QUndoStack& history() { return history_; }

    enum class Origin { Saved, Recovered };

    /// Starts again with another scenario. Only start() keeps what it says of the window.
    void open(Scenario scenario, const FileVersion& file, Origin origin = Origin::Saved);

    void markSaved(Scenario scenario, const FileVersion& file);
    /// The file has changed. Reset now goes to what it holds.
    void rebase(const Scenario& scenario, const FileVersion& file);

    /// One undo step, or part of one: edits within a gesture, or in a row with the same series, merge.
    void edit(const QString& description, const std::function<void(Scenario&)>& change, int series = 0);

    /// The same for an edit that comes with a change outside the scenario, which is undone with it.
    void editAlong(
        const QString& description, Content after, std::function<void()> redo = [] {},
        std::function<void()> undo = [] {});
    /// A change that a lesson makes. It can be undone, but is not saved.
    void takeStep(const Scenario& after);
    /// Applies any typing, and stops any animation.
    void settle() { emit settleRequested(); }

    /// What Reset goes back to: the scenario as it was opened, or the preset that recovered work began from.
    const Scenario& start() const { return start_; }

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
    void show(const Content& content);

    Content content_;
    Scenario start_;
    Scenario beforeGesture_;

    std::optional<Scenario> saved_ = content_.scenario;
    std::vector<SavedBaseline> savedBaselines_;
    FileVersion file_;
    QUndoStack history_;
    int gestures_ = 0;
    int gestureSeries_ = 0;
    int lastSeries_ = 0;
};

} // namespace mfg::ui
