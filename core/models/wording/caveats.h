#pragma once

#include "core/models/answer.h"
#include "core/models/gene_trees/prepared_tree.h"

namespace reticule {

/// Every kind that there is.
namespace caveat {

inline constexpr Caveat::Kind ties{"ties", "tied switchings"};
inline constexpr Caveat::Kind sampledTies{"sampled-ties", "too many ties to add up, which were sampled", true};
inline constexpr Caveat::Kind pins{"pins", "pins"};
inline constexpr Caveat::Kind emptyHybrid{"empty-hybrid", "no gene below a reticulation"};
inline constexpr Caveat::Kind conditions{"conditions", "conditions"};
inline constexpr Caveat::Kind stopped{"stopped", "a search that was cut short", true};
inline constexpr Caveat::Kind soughtRoot{"sought-root", "a root that the model chose"};
inline constexpr Caveat::Kind chosenRoot{"chosen-root", "a root that the user chose"};
inline constexpr Caveat::Kind splitOutgroup{"split-outgroup", "an outgroup that is no clade", true};
inline constexpr Caveat::Kind collapsed{"collapsed", "collapsed edges"};
inline constexpr Caveat::Kind noSupports{"no-supports", "edges with no support to collapse by", true};
inline constexpr Caveat::Kind polytomies{"polytomies", "resolved polytomies"};
inline constexpr Caveat::Kind uncounted{"uncounted", "one resolution of perhaps many", true};
inline constexpr Caveat::Kind heuristic{"heuristic", "polytomies that may have a better resolution", true};
inline constexpr Caveat::Kind spread{"spread", "parasites that have several hosts"};
inline constexpr Caveat::Kind pruned{"pruned", "pruned genes"};
inline constexpr Caveat::Kind speciesPolytomy{"species-polytomy", "a species polytomy resolved in file order"};
inline constexpr Caveat::Kind speciesResolution{"species-resolution", "a species polytomy resolved at least cost"};
inline constexpr Caveat::Kind speciesHeuristic{"species-heuristic",
                                               "a species polytomy that may have a better resolution", true};
inline constexpr Caveat::Kind speciesRoot{"species-root", "a species root that may be arbitrary"};
inline constexpr Caveat::Kind prunedSpecies{"pruned-species", "pruned species"};
inline constexpr Caveat::Kind inconsistentNetwork{"inconsistent-network", "a network that no dating fits"};
inline constexpr Caveat::Kind inconsistentHistory{"inconsistent-history", "a history that no dating fits", true};

inline constexpr Caveat::Kind weakEdges{"weak-edges", "events that rest on weak edges", false, true};
inline constexpr Caveat::Kind credibleTree{"credible-tree", "one tree that stands for a sample", false, true};
inline constexpr Caveat::Kind oneTree{"one-tree", "a gene tree that is taken as true"};
inline constexpr Caveat::Kind otherTrees{"other-trees", "other gene trees weighed by supports"};
inline constexpr Caveat::Kind overruled{"overruled", "strong edges that were overruled"};
inline constexpr Caveat::Kind sample{"sample", "a sample of gene trees"};
inline constexpr Caveat::Kind otherSwitchings{"other-switchings", "more than one likely switching"};
inline constexpr Caveat::Kind sampledSwitchings{"sampled-switchings",
                                                "too many switchings to add up, which were sampled", true};
inline constexpr Caveat::Kind drawnShares{"drawn-shares", "probabilities from drawn histories"};

} // namespace caveat

void addCaveat(std::vector<Caveat>& caveats, const Caveat::Kind& kind, std::string_view text);

/// The reticulations that have no gene of the family below them. Only losses tell their parents apart.
std::vector<SpeciesId> emptyHybrids(const Network& network, const Family& family);

/// What was done to the input, under any model: pins, pruning, a chosen root, collapsing and the species phylogeny.
void addInputCaveats(std::vector<Caveat>& caveats, const Request& request, const PreparedTree& prepared);
/// What parsimony decided about the gene tree: its root and its polytomies.
void addResolutionCaveats(std::vector<Caveat>& caveats, const PreparedTree& prepared, std::optional<int> optimalRoots);
/// How far a cheapest history depends on a gene tree that may be wrong.
void addSupportCaveats(std::vector<Caveat>& caveats, const Family& family, const PreparedTree& prepared,
                       const History& history);
void addHistoryCaveats(std::vector<Caveat>& caveats, const Network& network, const ChosenHistory& chosen,
                       const std::vector<Condition>& conditions);

} // namespace reticule
