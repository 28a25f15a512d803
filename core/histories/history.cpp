#include "core/histories/history.h"
#include "core/base/invariant.h"

#include <algorithm>

namespace reticule {

int History::add(const HistoryNode& node) {
    if (node.parent >= 0) {
        auto& [first, second] = nodes[node.parent].children;
        INVARIANT(second < 0);
        if (first < 0) first = size();
        else second = size();
    }
    nodes.push_back(node);
    nodes.back().children = {-1, -1};
    return size() - 1;
}

EventCounts History::counts() const {
    EventCounts counts;
    for (const HistoryNode& node : nodes) counts.add(node.event);
    counts.losses -= counts.conversions;
    return counts;
}

std::vector<Signature> History::signatures() const {
    std::vector<Signature> below(nodes.size());
    for (int i = size() - 1; i >= 0; --i) {
        if (nodes[i].gene != noGene) below[i] = signatureOf(nodes[i].gene);
        if (nodes[i].parent >= 0) below[nodes[i].parent] ^= below[i];
    }
    return below;
}

std::vector<int> History::geneCounts() const {
    std::vector<int> below(nodes.size());
    for (int i = size() - 1; i >= 0; --i) {
        if (nodes[i].gene != noGene) below[i] = 1;
        if (nodes[i].parent >= 0) below[nodes[i].parent] += below[i];
    }
    return below;
}

std::vector<GeneId> History::genesBelow(int node, std::size_t most) const {
    std::vector<GeneId> found;
    for (std::vector<int> stack{node}; !stack.empty() && found.size() < most;) {
        const int next = stack.back();
        stack.pop_back();
        if (next < 0) continue;
        if (nodes[next].gene != noGene) found.push_back(nodes[next].gene);
        stack.insert(stack.end(), nodes[next].children.rbegin(), nodes[next].children.rend());
    }
    return found;
}

int History::sentChild(int node) const {
    for (const int child : nodes[node].children)
        if (child >= 0 && nodes[child].transferred) return child;
    return -1;
}

EmbeddedTree embeddedTree(const History& history) {
    EmbeddedTree out;
    std::vector<int> made(history.size(), -1);
    for (int i = history.size() - 1; i >= 0; --i) {
        const auto [left, right] = history[i].children;
        const int first = left < 0 ? -1 : made[left];
        const int second = right < 0 ? -1 : made[right];
        made[i] = std::max(first, second);
        if (history[i].gene == noGene && std::min(first, second) < 0) continue;
        made[i] = history[i].gene == noGene ? out.tree.addFork({first, second}) : out.tree.addLeaf(history[i].gene);
        out.historyNode.push_back(i);
    }
    return out;
}

History merged(const std::vector<const History*>& histories) {
    History all;
    std::vector<Gene> genes;
    for (const History* history : histories) {
        const int offset = all.size();
        for (HistoryNode node : history->nodes) {
            if (node.parent >= 0) node.parent += offset;
            if (node.replaces >= 0) node.replaces += offset;
            if (node.gene != noGene) node.gene = GeneId{node.gene + sizeOf(genes)};
            all.add(node);
        }
        genes.insert(genes.end(), history->genes->begin(), history->genes->end());
    }
    all.genes = std::make_shared<const std::vector<Gene>>(std::move(genes));
    return all;
}

} // namespace reticule
