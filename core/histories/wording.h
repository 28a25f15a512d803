#pragma once

#include "core/base/vocabulary.h"
#include "core/histories/event_key.h"
#include "core/phylo/clades.h"
#include "core/phylo/network.h"

// Events and clades in words, the same in every view.
namespace reticule {

/// "a1", "a1, b1", or "a1 … d2 (7 genes)", from the first and last gene of a clade.
std::string cladeName(const Gene& first, const Gene& last, int size);
std::string cladeName(const History& history, int node);

class CladeNames {
public:
    explicit CladeNames(const Clades& clades);
    std::string operator[](CladeId clade) const;

private:
    const Clades& clades_;
    std::vector<std::pair<GeneId, GeneId>> ends_;
};

/// What the supports of an answer mean.
struct SupportWords {
    bool areProbabilities = false;
    std::string_view noun = "Support";
    std::string_view certain = "In every optimal history, if the gene tree is right";
    std::string_view solid = "In every optimal history, which is no proof";
    std::string_view uncertain = "In some, with their share";
    std::string_view likely = "In half or more, but not all";
    std::string_view weak = "In under half of the optimal histories";
    std::string_view newEdge = "Collapsed or unresolved, as the model resolves it";
    std::string_view edgeNumber = "Support of an edge in the file";
    std::string_view listed = "in any optimal history"; ///< Which events the list of them has.
};

/// A branch as it reads after "in", "from" or "to".
std::string placeName(const Network& network, SpeciesId x);

/// "Duplication in Zea mays", "Transfer from A to B".
std::string headline(const EventKey& key, const Network& network, Vocabulary vocabulary = Vocabulary::Genes);

/// A sentence on what happens at a node of a history.
std::string sentenceFor(const History& history, int node, const Network& network);

/// "3 duplications", "1 loss".
std::string countedEvents(Event event, long long count);

} // namespace reticule
