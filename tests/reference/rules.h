#pragma once

#include "core/histories/event_key.h"
#include "core/models/request.h"

// Slow and plain twins of the engine, written straight from the papers' definitions. They recurse, on small input.
namespace reticule::reference {

/// A model as its paper has it. Nothing here is read from the program's own description of it.
struct Rules {
    bool dated = false;
    bool anyRecipient = false;
    bool alongArcs = false;
    bool switching = false;
    bool converts = false;
    bool sorts = false;
    bool weighs = false; ///< By probability, where an undated model has transfer-loss too.
};

/// Throws for a model that has no reference yet.
Rules rulesOf(const Model& model);

/// What a lineage may do at each site of a model. A site is a species node, or a branch in a time slice.
struct Site {
    struct Exit {
        int to;
        Move move;
        Cost price;
        SpeciesId other = noSpecies;
        bool prompt = false;
        SpeciesId lost = noSpecies;
    };
    SpeciesId at = noSpecies;
    int slice = -1;
    std::vector<int> speciation{};
    std::vector<Exit> exits{};
    std::vector<std::pair<int, int>> transfers{}; ///< Where the copy that stays goes on, and where the other arrives.
};

std::vector<Site> sitesOf(const Request& request, const Switching& switching);

/// Every choice of parents that respects the pins.
std::vector<Switching> allSwitchings(const Network& network, const Switching& pins);
/// Every binary tree that resolves a tree, and if it is unrooted, with every root.
std::vector<GeneTree> allBinaryTrees(const GeneTree& tree, bool anyRoot);

/// The whole table, cell by cell: the least cost, and the number of histories of that cost with their equivalents.
std::pair<Cost, std::string> plainTable(const Request& request, const GeneTree& tree, const std::vector<Site>& sites);

/// One history, as its events.
struct Listed {
    Cost cost = 0;
    std::vector<EventKey> events{};
    std::vector<SpeciesId> reached{}; ///< A species node for each lineage that reaches it.
    bool canonical = true;
    bool startsWithPass = false;
    std::vector<SpeciesId> lost{};
    SpeciesId origin = noSpecies;
};
/// Every history that costs no more than a budget. It uses no table, and assumes nothing of optimal ones.
std::vector<Listed> allHistories(const Request& request, const GeneTree& tree, const std::vector<Site>& sites,
                                 Cost budget);

/// Every optimal history under `conversion`, with its lost subtrees and pairings.
std::vector<History> allConversionHistories(const Request& request);

} // namespace reticule::reference
