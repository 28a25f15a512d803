#include "core/histories/subfamilies.h"

#include <algorithm>

namespace reticule {

namespace {

/// The branch with a duplication that ends first in a dated tree. Else an ancestor goes before a living species, and
/// then the one that is fewest branches from the root.
SpeciesId oldestWithDuplication(const History& history, const Species& species, const std::vector<bool>& isCut) {
    const auto age = [&](SpeciesId x) {
        const int end = species.slices ? species.slices->lowest[x] : 0;
        return std::tuple(end, !species.network.isLeaf(x), -species.ancestry.depth(x), x);
    };
    SpeciesId oldest = noSpecies;
    for (int i = 0; i < history.size(); ++i)
        if (isCut[i] && (oldest == noSpecies || age(history[i].at) > age(oldest))) oldest = history[i].at;
    return oldest;
}

} // namespace

Subfamilies::Subfamilies(const History& history, const Species& species) : of(history.size(), -1) {
    if (history.size() == 0) return;
    const std::vector<int> genes = history.geneCounts();
    std::vector<bool> isCut(history.size());
    for (int i = 0; i < history.size(); ++i) {
        const HistoryNode& node = history[i];
        const bool copies = node.event == Event::Duplication || node.event == Event::Conversion;
        isCut[i] = copies && node.children[1] >= 0 && genes[node.children[0]] > 0 && genes[node.children[1]] > 0;
    }
    const SpeciesId oldest = oldestWithDuplication(history, species, isCut);
    std::vector<bool> leadsToCut(history.size());
    for (int i = history.size() - 1; i >= 0; --i) {
        isCut[i] = isCut[i] && history[i].at == oldest;
        if (isCut[i]) leadsToCut[i] = true;
        if (leadsToCut[i] && history[i].parent >= 0) leadsToCut[history[i].parent] = true;
    }

    constexpr int outside = -2;
    for (int i = 0; i < history.size(); ++i) {
        const int parent = history[i].parent;
        if (isCut[i]) cuts.push_back(i);
        if (leadsToCut[i]) continue;
        if (parent >= 0 && isCut[parent]) {
            of[i] = count();
            members.push_back({i});
        } else if (parent >= 0 && !leadsToCut[parent]) {
            of[i] = of[parent];
        } else if (genes[i] > 0) {
            of[i] = outside;
        }
    }
    if (std::ranges::count(of, outside) > 0) {
        std::ranges::replace(of, outside, count());
        members.push_back({0});
    }
    for (int i = 0; i < history.size(); ++i) {
        if (history[i].gene == noGene) continue;
        members[of[i]].genes ^= signatureOf(history[i].gene);
        ++members[of[i]].size;
    }
}

HistoryPart partOf(const History& history, int root, const std::vector<bool>& genes) {
    const std::vector<int> below = history.geneCounts();
    std::vector<bool> wanted(history.size());
    for (int i = history.size() - 1; i >= root; --i) {
        if (history[i].gene != noGene) wanted[i] = genes.empty() || genes[history[i].gene];
        if (wanted[i] && history[i].parent >= 0) wanted[history[i].parent] = true;
    }

    HistoryPart part{{.genes = history.genes}, {}};
    std::vector<int> made(history.size(), -1);
    for (int i = root; i < history.size(); ++i) {
        HistoryNode node = history[i];
        const bool hangs = i == root || (node.parent >= 0 && made[node.parent] >= 0);
        if (!hangs || (!wanted[i] && below[i] > 0)) continue;
        node.parent = i == root ? -1 : made[node.parent];
        node.transferred = node.transferred && i != root;
        made[i] = part.history.add(node);
        part.nodeOf.push_back(i);
    }

    for (int k = 0; k < part.history.size(); ++k) {
        HistoryNode& node = part.history.nodes[k];
        const bool lacksChild = node.children[1] < 0 && history[part.nodeOf[k]].children[1] >= 0;
        if (node.replaces >= 0) node.replaces = lacksChild ? -1 : made[node.replaces];
        // A conversion whose overwritten copy is not in the part can only be drawn as the duplication that it is too.
        if (node.event == Event::Conversion && node.replaces < 0) {
            node.event = Event::Duplication;
            for (const int child : node.children)
                if (child >= 0) part.history.nodes[child].transferred = false;
        }
        if (lacksChild && part.history.sentChild(k) < 0) node.event = Event::Pass;
    }
    return part;
}

HistoryPart partOf(const History& history, const Subfamilies& subfamilies, int member) {
    std::vector<bool> genes(history.genes->size());
    for (int i = 0; i < history.size(); ++i)
        if (history[i].gene != noGene) genes[history[i].gene] = subfamilies.of[i] == member;
    return partOf(history, subfamilies.members[member].root, genes);
}

} // namespace reticule
