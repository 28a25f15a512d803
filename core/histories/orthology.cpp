#include "core/histories/orthology.h"

#include <algorithm>
#include <array>

namespace reticule {

namespace {

/// Of two genes that an event parts, with no transfer between them.
Relation relationAt(Event event) {
    switch (event) {
    case Event::Coalescence: // alleles of one locus
    case Event::Speciation: return Relation::Ortholog;
    case Event::Duplication:
    case Event::Conversion:
    case Event::Transfer: // the copy that it sends is a xenolog already
    case Event::Loss:
    case Event::Pass: return Relation::Paralog;
    case Event::Leaf: break;
    }
    return Relation::Self;
}

} // namespace

std::string_view nameOf(Relation relation) {
    static constexpr std::array names{"self", "ortholog", "paralog", "xenolog", "unrelated"};
    return names[static_cast<std::size_t>(relation)];
}

std::vector<Relation> relationsTo(const History& history, GeneId gene) {
    const auto wasSent = [&](int node) {
        return history[node].transferred && history[history[node].parent].event == Event::Transfer;
    };
    std::vector<Relation> byNode(history.size(), Relation::Self);
    std::vector<bool> ancestral(history.size());
    bool sent = false;
    for (int i = static_cast<int>(std::ranges::find(history.nodes, gene, &HistoryNode::gene) - history.nodes.begin());
         i >= 0; i = history[i].parent) {
        ancestral[i] = true;
        byNode[i] = sent ? Relation::Xenolog : relationAt(history[i].event);
        sent = sent || wasSent(i);
    }
    std::vector<Relation> byGene(history.genes->size(), Relation::Self);
    for (int i = 0; i < history.size(); ++i) {
        const Relation above = history[i].parent < 0 ? Relation::Unrelated : byNode[history[i].parent];
        if (!ancestral[i]) byNode[i] = above != Relation::Unrelated && wasSent(i) ? Relation::Xenolog : above;
        if (history[i].gene != noGene) byGene[history[i].gene] = byNode[i];
    }
    return byGene;
}

std::vector<double> sharesOf(const std::vector<Relation>& relations, GeneId gene,
                             const std::vector<History>& histories) {
    std::vector<double> shares(relations.size());
    for (const History& history : histories) {
        const std::vector<Relation> own = relationsTo(history, gene);
        for (std::size_t other = 0; other < own.size(); ++other)
            shares[other] += own[other] == relations[other] ? 1 : 0;
    }
    for (double& share : shares) share /= sizeOf(histories);
    return shares;
}

} // namespace reticule
