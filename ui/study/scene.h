#pragma once

#include "core/layout/history/history_figure.h"
#include "ui/study/state.h"

#include <functional>
#include <memory>
#include <optional>

namespace reticule {

/// A state worked out as far as it goes, from its files to its picture.
struct Scene {
    StudyState state;
    std::shared_ptr<const Dataset> data;
    Request asked;
    AnswerPtr searched; ///< As `reconcile` gave it.
    AnswerPtr switched; ///< On the tied switching that the user chose.
    AnswerPtr answer;   ///< Under the conditions. Null if there is no history.
    std::shared_ptr<const ChosenHistory> chosen;
    Account account;
    std::vector<EventKey> keys;                  ///< By history node.
    std::shared_ptr<const HistoryFigure> figure; ///< Without a history, of the species alone.

    Room room{};                    ///< Of that figure.
    std::optional<Refusal> problem; ///< Why there is no history.
    bool conditionsUnmet = false;   ///< No optimal history agrees with them, so they are ignored.
    bool interim = false;           ///< A search is still going on.

    /// With its polytomies as the family resolves them.
    const Species& species() const { return answer ? *answer->request().species : *data->species; }
    const Network& network() const { return species().network; }
    Vocabulary vocabulary() const { return state.inputs.vocabulary(); }
    const History* history() const { return chosen ? &chosen->history : nullptr; }

    /// The node of the history that an event belongs to, or -1. For a speciation-loss that is the loss.
    int nodeOf(const EventKey& key) const;
    /// The family that is shown, if it is a single one.
    const FamilyEntry* entry() const;
};

using ScenePtr = std::shared_ptr<const Scene>;

/// Takes from `previous` all that still holds. `interim` hears of the best switching so far.
Scene buildScene(const StudyState& state, const Scene& previous, const Progress& progress,
                 const std::function<void(Scene)>& interim = {}, const Room& room = {});
/// Its figure anew, for another room.
HistoryFigure figureFor(const Scene& scene, const Room& room, const Progress& progress);

} // namespace reticule
