#include "core/models/wording/verdicts.h"

#include "core/base/text.h"

#include <algorithm>

namespace reticule {

namespace {

/// A descendant whose branch is known: a gene, or a node that was placed.
struct Anchor {
    std::string name;
    SpeciesId at;
    bool isGene;
};

/// The nearest ones below a fork.
std::vector<Anchor> anchorsOf(const Attempt& attempt, const Attempt::Fork& fork, const std::vector<Gene>& genes) {
    std::vector<Anchor> anchors;
    std::vector<int> waiting = attempt.tree[fork.node].children;
    for (std::size_t i = 0; i < waiting.size(); ++i) {
        const GeneNode& node = attempt.tree[waiting[i]];
        const auto own = std::ranges::find(attempt.forks, waiting[i], &Attempt::Fork::node);
        if (node.gene != noGene) anchors.push_back({genes[node.gene].name, genes[node.gene].species, true});
        else if (own->place != noSpecies)
            anchors.push_back({concat("node ", own - attempt.forks.begin() + 1), own->place, false});
        else waiting.insert(waiting.end(), node.children.begin(), node.children.end());
    }
    return anchors;
}

/// By node, whether it is x or descends from it, along the arcs that a switching keeps.
std::vector<bool> descentOf(SpeciesId x, const Network& network, const Switching& switching) {
    std::vector<bool> descends(network.size());
    descends[x] = true;
    for (const SpeciesId y : network.downwards())
        for (const SpeciesId child : network[y].children)
            if (descends[y] && isOn(switching, y, child)) descends[child] = true;
    return descends;
}

std::string whyStuck(const Attempt& attempt, const Answer& answer) {
    const Network& network = answer.network();
    const Model& model = answer.model();
    const SpeciesId x = attempt.forks[attempt.stuck].place;
    if (x == noSpecies)
        return concat("No branch is left for node ", attempt.stuck + 1,
                      ", from which all its descendants can be reached. Move one of them.");
    const std::string start = concat("Node ", attempt.stuck + 1, " cannot be in ", placeName(network, x), ". ");
    const auto blame = [&](const Anchor& anchor, std::string_view reason) {
        return concat(start, "Its descendant, ", anchor.name, ", is in ", placeName(network, anchor.at), ", ", reason);
    };
    const std::vector<Anchor> anchors = anchorsOf(attempt, attempt.forks[attempt.stuck], *answer.family().genes);
    const std::vector<bool> below = descentOf(x, network, answer.switching());
    for (const Anchor& anchor : anchors) {
        if (below[anchor.at] || anchor.isGene) continue;
        bool isOlder = descentOf(anchor.at, network, answer.switching())[x];
        if (model.needs == Needs::DatedTree) {
            const std::vector<int>& lowest = answer.request().species->slices->lowest;
            isOlder = lowest[anchor.at] >= lowest[network.parent(x)];
        }
        if (isOlder) return blame(anchor, "which lived earlier. A node cannot be younger than its descendants.");
    }

    const auto isBelow = [&](const Anchor& anchor) { return below[anchor.at]; };
    const auto stray = std::ranges::find_if_not(anchors, isBelow);
    if (stray != anchors.end() && model.transfers != Transfers::Anywhere) {
        const bool isSwitched = !network.isTree() && !answer.switching().empty();
        const std::string_view way = model.hasTransfers() ? "Transfers follow only the arcs of the network."
                                                          : "This model has no transfers to take it there.";
        return blame(
            *stray, concat("which does not descend from that branch", isSwitched ? " on this switching. " : ". ", way));
    }
    if (model.needs != Needs::DatedTree && std::ranges::none_of(anchors, isBelow))
        return start + "A transfer leaves one copy behind, but none of its descendants is in that branch or below it.";
    return start + "No events of this model lead from there to all its descendants in time. Try an older branch, or "
                   "move those.";
}

} // namespace

std::string verdictOn(const Attempt& attempt, const Answer& answer) {
    if (attempt.stuck >= 0) return whyStuck(attempt, answer);
    if (attempt.own)
        return concat("Your history costs ", formatCost(attempt.own->cost), ": ",
                      joined(attempt.own->account.breakdown, answer.model().hasCosts() ? " " : ", "),
                      attempt.own->account.breakdown.back().ends_with('.') ? "" : ".");
    const auto left = std::ranges::count(attempt.forks, noSpecies, &Attempt::Fork::place);
    if (left < sizeOf(attempt.forks))
        return concat("Possible so far, with ", counted(left, "node"), " still to place.");
    return worded("Drag each numbered node of the gene tree to the branch in which you think that it split.",
                  answer.request().settings.vocabulary);
}

std::string comparisonOf(const Attempt& attempt, const Answer& answer) {
    constexpr int mostListed = 3;
    const std::string best = formatCost(attempt.best.cost);
    if (attempt.own && attempt.own->cost == attempt.best.cost)
        return concat("You have found a best history: none costs less than ", best, ".");
    std::string words = concat("The best history costs ", best);
    if (attempt.own)
        words += concat(", which is ", formatCost(attempt.own->cost - attempt.best.cost), " less than yours");
    words += '.';
    std::vector<std::string> moves;
    for (int i = 0; i < sizeOf(attempt.forks); ++i) {
        const Attempt::Fork& fork = attempt.forks[i];
        if (fork.place == noSpecies || fork.place == fork.best) continue;
        moves.push_back(concat("node ", i + 1, " in ", placeName(answer.network(), fork.best)));
    }
    if (moves.empty()) return words;
    const int unlisted = sizeOf(moves) - mostListed;
    if (unlisted > 0) moves.resize(mostListed);
    words += concat(" It has ", joined(moves, ", "));
    if (unlisted > 0) words += concat(", and moves ", counted(unlisted, "more node"));
    return words + '.';
}

} // namespace reticule
