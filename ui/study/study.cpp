#include "ui/study/study.h"

#include "ui/render/export.h"
#include "ui/study/study_file.h"

#include <QByteArray>
#include <QDeadlineTimer>
#include <QUndoCommand>

#include <utility>

namespace reticule {
namespace {

/// Without what merely looking around changes.
StudyState essence(StudyState state) {
    state.family = 0;
    return state;
}

ScenePtr readFilesOf(const StudyState& state, const Progress& progress) {
    Scene scene{.state = state};
    if (state.inputs.species || state.inputs.reconciliations)
        scene.data = std::make_shared<const Dataset>(loadDataset(state.inputs, progress));
    return std::make_shared<const Scene>(std::move(scene));
}

} // namespace

class Study::Command : public QUndoCommand {
public:
    Command(Study& study, const QString& title, StudyState after, QString gesture)
        : QUndoCommand(title), study_(study), before_(study.state_), after_(std::move(after)),
          gesture_(std::move(gesture)) {}

    void undo() override { study_.setState(before_); }
    void redo() override { study_.setState(after_); }
    int id() const override { return gesture_.isEmpty() ? -1 : 1; }

    bool mergeWith(const QUndoCommand* other) override {
        const auto& next = dynamic_cast<const Command&>(*other);
        if (next.gesture_ != gesture_ || open_.hasExpired()) return false;
        after_ = next.after_;
        open_ = next.open_;
        return true;
    }

private:
    Study& study_;
    StudyState before_;
    StudyState after_;
    QString gesture_;
    QDeadlineTimer open_{1200};
};

Study::Study() {
    for (const Job* job : {&reading_, &reconciling_, &pricing_, &saving_})
        connect(job, &Job::failed, this,
                [this, job](const Refusal& refusal) { emit refused(refusal, job == &reading_ && typing_); });
    connect(&reconciling_, &Job::stopped, this, &Study::stopped);
    connect(&reading_, &Job::failed, this, &Study::readingEnded);
    connect(&reading_, &Job::stopped, this, &Study::readingStopped);
}

void Study::change(const QString& title, const std::function<void(StudyState&)>& edit, const QString& gesture) {
    StudyState after = state_;
    edit(after);
    if (after != state_) undo_.push(new Command(*this, title, std::move(after), gesture));
}

void Study::changeInputs(const QString& title, std::function<Inputs()> inputs, const QString& gesture,
                         std::function<void(StudyState&)> afterwards) {
    typing_ = gesture == typing;
    const auto read = [this, inputs = std::move(inputs)](const Progress& progress, const Job::Post& post) {
        const Inputs next = inputs();
        post([this, next] { setTried(next); });
        return readFilesOf({.inputs = next}, progress);
    };
    reading_.startWithPost(read, [this, title, gesture, afterwards = std::move(afterwards)](const ScenePtr& files) {
        const Inputs& next = files->state.inputs;
        const bool isFresh = state_.inputs.species.name != next.species.name ||
                             state_.inputs.reconciliations != next.reconciliations || state_.inputs.genes.empty();
        const bool wasClean = !isModified();
        forgetTriedInputs();
        reusable_ = files;
        change(
            title,
            [&](StudyState& state) {
                state = withInputs(state, next, files->data.get());
                if (afterwards) afterwards(state);
            },
            gesture);
        if (isFresh && !next.empty() && gesture != typing) {
            // Other data must not overwrite the last study, and files that were only opened are not unsaved work.
            path_.clear();
            if (wasClean) savedState_ = state_;
            emit loaded();
        }
        emit readingEnded();
    });
}

void Study::setTried(std::optional<Inputs> inputs) {
    if (tried_ == inputs) return;
    tried_ = std::move(inputs);
    emit triedInputsChanged();
}

void Study::load(std::function<StudyState()> read, const QString& path, bool unsaved) {
    forgetTriedInputs();
    typing_ = false;
    reading_.start([read = std::move(read)](const Progress& progress) { return readFilesOf(read(), progress); },
                   [this, path, unsaved](const ScenePtr& files) {
                       reusable_ = files;
                       path_ = path;
                       savedState_ = unsaved ? std::nullopt : std::optional(files->state);
                       undo_.clear();
                       select({});
                       setState(files->state);
                       emit loaded();
                       emit readingEnded();
                   });
}

void Study::save(const QString& path) {
    saving_.start(
        [state = state_, path](const Progress&) {
            writeFile(path, QByteArray::fromStdString(writeStudy(state)));
            return state;
        },
        [this, path](const StudyState& state) {
            savedState_ = state;
            path_ = path;
            emit saved();
        });
}

bool Study::isModified() const {
    return !state_.inputs.empty() && (!savedState_ || essence(state_) != essence(*savedState_));
}

void Study::setState(const StudyState& state) {
    state_ = state;
    update();
    emit stateChanged();
}

void Study::resume() {
    reusable_ = std::make_shared<const Scene>(Scene{.state = reusable_->state, .data = reusable_->data});
    setState(state_);
}

void Study::update() {
    behind_ = true;
    fitting_.cancel();
    const Species* species = reusable_->data ? reusable_->data->species.get() : nullptr;
    reconciling_.setSettles(species != nullptr && state_.settings.method == Method::Parsimony &&
                            settingsOf(state_, *species).model->switching);
    reconciling_.startWithPost(
        [this, state = state_, previous = reusable_, room = room_](const Progress& progress, const Job::Post& post) {
            return buildScene(
                state, *previous, progress, [&](const Scene& early) { post([this, early] { show(early); }); }, room);
        },
        [this](Scene scene) { show(std::move(scene)); });
}

void Study::show(Scene scene) {
    // The first history with transfers settles the species order, which then stays put.
    if (!state_.figure.rotated && scene.chosen && !scene.interim && scene.network().isTree() &&
        scene.history()->counts().transfers > 0) {
        if (savedState_ && !savedState_->figure.rotated && savedState_->inputs == state_.inputs)
            savedState_->figure.rotated = scene.figure->rotated;
        state_.figure.rotated = scene.state.figure.rotated = scene.figure->rotated;
    }
    const ScenePtr before = std::exchange(scene_, std::make_shared<const Scene>(std::move(scene)));
    reusable_ = scene_;
    behind_ = false;

    const bool sameGenes = before->data == scene_->data && before->state.family == scene_->state.family;
    hover_ = {};
    if (before->chosen != scene_->chosen || before->data != scene_->data)
        selection_ = selection_.event && sameGenes && scene_->chosen
                         ? focusOn(*selection_.event)
                         : Focus{.species = before->data == scene_->data ? selection_.species : noSpecies};
    if (before->switched != scene_->switched) {
        pricing_.cancel();
        prices_.clear();
        if (scene_->switched && !scene_->switched->switching().empty() && !scene_->interim)
            pricing_.start([answer = scene_->switched](const Progress& progress) { return answer->parents(progress); },
                           [this](std::vector<ParentStanding> prices) {
                               prices_ = std::move(prices);
                               emit pricesChanged();
                           });
    }
    emit sceneChanged();
    emit selectionChanged();
    refit();
}

void Study::setRoom(const Room& room) {
    room_ = room;
    // A layout on its way is left to finish, so that a long drag keeps getting fresh ones.
    if (!fitting_.isRunning()) refit();
}

void Study::refit() {
    if (behind_ || !scene_->figure || scene_->interim || scene_->room == room_) return;
    fitting_.start(
        [scene = scene_, room = room_](const Progress& progress) { return figureFor(*scene, room, progress); },
        [this, room = room_](HistoryFigure figure) {
            Scene fitted = *scene_;
            fitted.room = room;
            fitted.figure = std::make_shared<const HistoryFigure>(std::move(figure));
            const bool isReused = reusable_ == scene_;
            scene_ = std::make_shared<const Scene>(std::move(fitted));
            if (isReused) reusable_ = scene_;
            emit sceneChanged();
            refit();
        });
}

Focus Study::focusOn(const Item& item) const {
    if (item.kind == Item::Species || item.kind == Item::Handle) return {.species = SpeciesId{item.index}};
    if (!item || item.kind == Item::Cell || item.index >= sizeOf(scene_->keys)) return {};
    return {scene_->keys[item.index], item.index};
}

void Study::select(const Focus& focus) {
    if (std::exchange(selection_, focus) != focus) emit selectionChanged();
}

void Study::setHover(const Focus& focus) {
    if (hovers_ && std::exchange(hover_, focus) != focus) emit hoverChanged();
}

void Study::setHovers(bool hovers) {
    setHover({});
    hovers_ = hovers;
    emit hoverChanged();
}

} // namespace reticule
