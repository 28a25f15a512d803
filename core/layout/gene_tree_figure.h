#pragma once

#include "core/layout/drawing/legend.h"
#include "core/layout/figure_options.h"
#include "core/models/answer.h"

#include <map>

namespace reticule {

struct GeneTreeSubject {
    const Answer& answer;
    const ChosenHistory& chosen;
    const std::map<Signature, Cost>* rootCosts = nullptr; ///< By edge, if they are known yet.
    GeneId selected = noGene;                             ///< Its orthologs, paralogs and xenologs are marked.
    std::vector<double> relationShares{};                 ///< By gene, the probability of that, if there is one.
    Caption caption{};
};

/// The plain gene tree of a history. Marks and names are Item::Node, and edges Item::Lineage, both by history node.
Drawing drawGeneTree(const GeneTreeSubject& subject, const FigureOptions& options, const MeasureText& measure);

} // namespace reticule
