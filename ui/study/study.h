#pragma once

#include "ui/study/job.h"
#include "ui/study/scene.h"

#include <QObject>
#include <QUndoStack>

#include <functional>
#include <memory>
#include <optional>

namespace reticule {

/// What the user points at or has chosen, in all views at once.
struct Focus {
    std::optional<EventKey> event{};
    int node = -1; ///< In the scene's history, if that holds the event.
    SpeciesId species = noSpecies;

    bool operator==(const Focus&) const = default;
};

/// Another history, which is shown for a while in place of the study's.
struct Preview {
    std::shared_ptr<const Drawing> drawing{}; ///< Null when it ends.
    QString label{};
    int node = -1; ///< The one to ring.
};

/// The open study. It owns the state, changes it only through undo commands, and keeps its scene up to date.
class Study : public QObject {
    Q_OBJECT
public:
    /// The gesture of edits in the text panel, which shows their refusals itself.
    static constexpr const char* typing = "typing";

    Study();

    const StudyState& state() const { return state_; }
    /// The latest that is finished. It lags the state while `isBehind`.
    const ScenePtr& scene() const { return scene_; }
    bool isBehind() const { return behind_; }
    bool isReading() const { return reading_.isRunning(); }
    /// For the scene's switching. Empty until they are known.
    const std::vector<ParentStanding>& prices() const { return prices_; }
    Activity& activity() { return activity_; }
    QUndoStack& undoStack() { return undo_; }

    /// Changes with the same `gesture` that follow each other quickly are undone together.
    void change(const QString& title, const std::function<void(StudyState&)>& edit, const QString& gesture = {});
    /// Tries other inputs in the background, and takes them only if they can be read. Else it emits `refused`.
    /// `afterwards` may adjust the state that they lead to.
    void changeInputs(const QString& title, std::function<Inputs()> inputs, const QString& gesture = {},
                      std::function<void(StudyState&)> afterwards = {});
    /// The inputs that were last refused, which a cure starts from. Otherwise the state's own.
    const Inputs& triedInputs() const { return tried_ ? *tried_ : state_.inputs; }
    void forgetTriedInputs() { setTried({}); }

    /// Starts afresh from a saved study or an example, if it can be read.
    void load(std::function<StudyState()> read, const QString& path, bool unsaved = false);
    void save(const QString& path);
    const QString& path() const { return path_; }
    bool isModified() const;
    /// The pane that the history is laid out for. It is no part of the state.
    void setRoom(const Room& room);
    /// Works the scene out anew, after it was stopped.
    void resume();

    const Focus& selection() const { return selection_; }
    const Focus& hover() const { return hover_; }
    Focus focusOn(const Item& item) const;
    Focus focusOn(const EventKey& event) const { return {event, scene_->nodeOf(event)}; }
    void select(const Focus& focus);
    void setHover(const Focus& focus);
    /// A class should not be distracted by the teacher's mouse.
    void setHovers(bool hovers);
    bool hovers() const { return hovers_; }

signals:
    void stateChanged();
    void sceneChanged();
    void pricesChanged();
    void selectionChanged();
    void hoverChanged();
    void previewChanged(const reticule::Preview& preview);
    void refused(const reticule::Refusal& refusal, bool whileTyping);
    void triedInputsChanged();
    void stopped();
    void loaded();
    /// Files were taken or refused.
    void readingEnded();
    void readingStopped();
    void saved();

private:
    class Command;
    void setState(const StudyState& state);
    void setTried(std::optional<Inputs> inputs);
    void update();
    void show(Scene scene);
    void refit();

    Activity activity_;
    StudyState state_;
    std::optional<StudyState> savedState_ = StudyState();
    QString path_;
    std::optional<Inputs> tried_;
    ScenePtr scene_ = std::make_shared<const Scene>();
    ScenePtr reusable_ = scene_; ///< The scene, or a newer one of which only the files are read.
    Room room_;
    bool behind_ = false;
    bool typing_ = false;
    bool hovers_ = true;
    std::vector<ParentStanding> prices_;
    Focus selection_;
    Focus hover_;
    QUndoStack undo_;
    Job reading_{activity_, "Reading"};
    Job reconciling_{activity_, "Reconciling"};
    Job fitting_{activity_, {}};
    Job pricing_{activity_, "Pricing the toggles"};
    Job saving_{activity_, {}};
};

} // namespace reticule
