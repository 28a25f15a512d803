#pragma once

#include "core/base/progress.h"
#include "core/layout/drawing/legend.h"
#include "core/layout/figure_options.h"
#include "core/phylo/species.h"

#include <set>

namespace reticule {

/// Where a reticulation's handle goes: the middle of its right side.
struct HandleSpot {
    SpeciesId hybrid;
    std::string name;
    Point at;
    bool isSmall = false;
};

/// Gene lineages inside species tubes.
struct HistoryFigure {
    Drawing drawing;
    std::vector<HandleSpot> handles; ///< As if the root were at the left.
    std::set<std::string> rotated;   ///< The species order that was used.
    bool turned = false;
    bool isSummary = false;
    bool isPart = false;          ///< Of the history: one subfamily, or one lineage.
    std::vector<bool> forks{};    ///< By species node, whether it is drawn as one.
    std::vector<bool> foldable{}; ///< And whether no band leaves its clade.
};

/// What a subfamily is called: by the user, or else by its number.
std::string subfamilyName(const FamilyFigure& figure, Signature genes, int index);

struct HistorySubject {
    const Species& species;
    const History& history; ///< With several roots for several families.
    const Switching& switching;
    Caption caption{};
    std::vector<std::string> familyNames{}; ///< By root, if there are several.
    std::vector<Signature> convertible{};   ///< Sorted. The duplications to ring.
};

/// In the form that the options ask for, and laid out for their room.
HistoryFigure drawHistory(const HistorySubject& subject, const FigureOptions& options, const MeasureText& measure,
                          const Progress& progress);

} // namespace reticule
