#pragma once

#include "core/models/parsimony/optimum.h"

namespace reticule {

/// Means over all tied switchings, each of equal weight. Under conditions, over those with a history that agrees.
struct TieMeans {
    std::shared_ptr<const Supports> supports;
    BranchMeans means;
    int sample = 0; ///< If the ties were too many, the size of the uniform sample that stands for them.
    std::vector<Switching> switchings; ///< Of those that were gone through, the ones that brought a new event.
    std::vector<int> firstWith;        ///< By event, the first of them that has it.
};

/// Null if the optimum's own switching stands for all.
std::shared_ptr<const TieMeans> meansOverTies(const Optimum& optimum, const Progress& progress);

/// The least and the most copies at a node, over the histories of all tied switchings.
std::pair<int, int> copiesOverTies(const Optimum& optimum, SpeciesId x, const Progress& progress);

/// The optimum's own graph, then those of tied switchings with other events than any before, up to `most` in all.
std::vector<HistoryGraph::Part> distinctTies(const Optimum& optimum, int most, const Progress& progress);

} // namespace reticule
