#pragma once

#include "core/analyses/batch.h"
#include "core/io/dataset.h"
#include "core/layout/figure_options.h"
#include "core/models/answer.h"

#include <map>

namespace reticule {

using NamePairs = std::map<std::string, std::string>;

/// What the user set in the views beside the history.
struct ViewChoices {
    bool wholeGraph = false;
    double leastProbability = usualLeastProbability; ///< Of the events in a graph.
    int shuffles = 1000;
    int shuffleSeed = 1;
    int highwaySteps = 0; ///< Of the search, if one was asked for.

    bool operator==(const ViewChoices&) const = default;
};

/// The parent that one family is held to at a reticulation.
struct Pin {
    std::string parent;
    std::string flippedFrom{}; ///< If a flip made the pin. Flipping back to that parent lets go.

    bool operator==(const Pin&) const = default;
};
using FamilyPins = std::map<std::string, Pin>; ///< By reticulation.

/// All that a study is: what is saved, and what undo brings back.
struct StudyState {
    Inputs inputs{};
    Settings settings{};                        ///< With no model, the default one for the species phylogeny.
    int family = 0;                             ///< Of another program's families, -1 shows them all.
    NamePairs pins{};                           ///< For all families.
    std::map<int, FamilyPins> familyPins{};     ///< They overrule those for all.
    NamePairs switching{};                      ///< The tied switching that the user stepped to.
    std::string switchingIndex{};               ///< Its number, where it has one.
    std::map<int, std::vector<GeneId>> roots{}; ///< By family, one side of the root that the user chose.
    HistoryChoice history{};
    std::vector<Condition> conditions{};
    FigureOptions figure{};
    std::map<int, FamilyFigure> familyFigures{};
    ViewChoices views{};
    std::map<int, std::map<Signature, std::string>> practice{};    ///< By family, the branch given to each gene node.
    std::vector<std::pair<std::string, std::string>> candidates{}; ///< Highways, by their branches.
    std::string name{};                                            ///< Of an example.
    std::string notes{};                                           ///< What to look at in it, and what to try.

    bool operator==(const StudyState&) const = default;

    /// Forgets the choices among optimal answers, which mean nothing once the question changes.
    void resetChoices() {
        switching.clear();
        switchingIndex.clear();
        history = {};
    }
};

/// The settings as they apply: with a model, and with the costs that it ties equal.
Settings settingsOf(const StudyState& state, const Species& species);
/// With the shown family's own, and a room.
FigureOptions figureOptionsOf(const StudyState& state, const Room& room);
/// Those for all families, and the family's own.
NamePairs pinsOf(const StudyState& state, int family);
Request requestOf(const StudyState& state, const Dataset& data, int family);
Batch batchOf(const StudyState& state, const Dataset& data);

/// A state with other inputs, without what no longer fits them. New data starts from the defaults.
StudyState withInputs(StudyState state, const Inputs& inputs, const Dataset* data);

NamePairs namesOf(const Switching& switching, const Network& network);

} // namespace reticule
