#include "ui/study/scene.h"

#include "core/models/reconcile.h"
#include "ui/render/figures.h"
#include "ui/render/painter.h"

#include <algorithm>

namespace reticule {

namespace {

template <class T> std::shared_ptr<const T> shared(T value) { return std::make_shared<const T>(std::move(value)); }

/// The answer on the user's switching, if that is still one of its own.
AnswerPtr onChosenSwitching(const Scene& scene, const Progress& progress) {
    const Answer& answer = *scene.searched;
    const std::vector<SpeciesId>& hybrids = answer.network().reticulations();
    const NamePairs& names = scene.state.switching;
    if (answer.switching().empty() || names.size() != hybrids.size() ||
        !std::ranges::includes(names, answer.request().pins))
        return scene.searched;
    const Switching switching = pinnedSwitching(answer.network(), names);
    const auto isOpen = [&](SpeciesId hybrid) { return switching[hybrid] == noSpecies; };
    if (switching == answer.switching() || std::ranges::any_of(hybrids, isOpen)) return scene.searched;
    const AnswerPtr other = answer.on(switching, progress);
    return other ? other : scene.searched;
}

void applyConditions(Scene& scene, const Progress& progress) {
    scene.answer = scene.switched;
    scene.conditionsUnmet = false;
    if (scene.state.conditions.empty() || !scene.switched->takesConditions()) return;
    if (AnswerPtr kept = scene.switched->under(scene.state.conditions, progress)) scene.answer = std::move(kept);
    else scene.conditionsUnmet = true;
}

/// The names of the families that are drawn together, if several are.
std::vector<std::string> familyNamesOf(const Scene& scene) {
    std::vector<std::string> names;
    if (scene.entry() == nullptr)
        for (const FamilyEntry& entry : scene.data->families) names.push_back(entry.name);
    return names;
}

/// Each step is taken from `previous` if what it starts from is the same.
void chooseAndDraw(Scene& scene, const Scene& previous, const Progress& progress) {
    const StudyState& state = scene.state;
    const bool sameSwitching = scene.searched == previous.searched && state.switching == previous.state.switching;
    scene.switched = sameSwitching ? previous.switched : onChosenSwitching(scene, progress);

    if (scene.switched == previous.switched && state.conditions == previous.state.conditions) {
        scene.answer = previous.answer;
        scene.conditionsUnmet = previous.conditionsUnmet;
    } else {
        applyConditions(scene, progress);
    }

    const bool sameHistory = scene.answer == previous.answer && state.history == previous.state.history;
    scene.chosen = sameHistory ? previous.chosen : shared(scene.answer->history(state.history, true, progress));
    scene.account = scene.answer->account(*scene.chosen);
    scene.keys = keysOf(scene.chosen->history);

    progress.report(-1, "Drawing");
    const bool sameFigure =
        sameHistory && figureOptionsOf(state, scene.room) == figureOptionsOf(previous.state, previous.room);
    scene.figure = sameFigure ? previous.figure : shared(figureFor(scene, scene.room, progress));
}

/// All of another program's families, as one.
Request requestForAll(const Scene& scene) {
    std::vector<const History*> histories;
    for (const FamilyEntry& entry : scene.data->families) histories.push_back(entry.imported.get());
    Request request = requestOf(scene.state, *scene.data, 0);
    request.imported = shared(merged(histories));
    request.family = shared(Family{stemOf(scene.state.inputs.reconciliations.name), request.imported->genes});
    return request;
}

void reconcileFamily(Scene& scene, const Scene& previous, const Progress& progress,
                     const std::function<void(Scene)>& interim) {
    const FamilyEntry* entry = scene.entry();
    if (entry != nullptr && entry->refusal) throw Refusal(*entry->refusal);
    const Request request =
        entry == nullptr ? requestForAll(scene)
                         : requestOf(scene.state, *scene.data, static_cast<int>(entry - scene.data->families.data()));

    scene.asked = request;
    Scene early = scene;
    early.interim = true;
    Interim showEarly;
    if (interim)
        showEarly = [&](const AnswerPtr& answer) {
            early.searched = answer;
            chooseAndDraw(early, {}, progress.quiet());
            interim(early);
        };
    const bool reusable = previous.searched && !previous.interim && previous.asked == request;
    scene.searched = reusable ? previous.searched : reconcile(request, progress, showEarly);
    chooseAndDraw(scene, previous, progress);
}

} // namespace

int Scene::nodeOf(const EventKey& key) const {
    int found = -1;
    for (int i = 0; i < sizeOf(keys); ++i)
        if (keys[i] == key && (found < 0 || (key.move == Move::SpeciationLoss && chosen->history[i].parent == found)))
            found = i;
    return found;
}

const FamilyEntry* Scene::entry() const {
    if (!data) return nullptr;
    const int family = data->families.size() == 1 ? 0 : state.family;
    return family >= 0 && family < sizeOf(data->families) ? &data->families[family] : nullptr;
}

HistoryFigure figureFor(const Scene& scene, const Room& room, const Progress& progress) {
    const FigureOptions options = figureOptionsOf(scene.state, room);
    if (scene.answer) return historyFigureOf(*scene.answer, *scene.chosen, options, progress, familyNamesOf(scene));
    return drawHistory({*scene.data->species, {}, {}}, options, measureIn(options.fontFamily), progress);
}

Scene buildScene(const StudyState& state, const Scene& previous, const Progress& progress,
                 const std::function<void(Scene)>& interim, const Room& room) {
    Scene scene{.state = state, .room = room};
    if (!state.inputs.species && !state.inputs.reconciliations) return scene;
    scene.data = previous.data && previous.state.inputs == state.inputs ? previous.data
                                                                        : shared(loadDataset(state.inputs, progress));

    const int families = sizeOf(scene.data->families);
    if (!state.inputs.reconciliations) scene.state.family = std::clamp(state.family, 0, std::max(0, families - 1));
    try {
        if (families > 0) reconcileFamily(scene, previous, progress, interim);
    } catch (const Refusal& refusal) {
        scene = {.state = scene.state, .data = scene.data, .room = room, .problem = refusal};
    }
    if (!scene.figure) scene.figure = shared(figureFor(scene, room, progress));
    return scene;
}

} // namespace reticule
