#include "core/layout/graph/graph_blocks.h"

#include <algorithm>
#include <numeric>

namespace reticule {
namespace {

/// By node, its place in an order that keeps together all that follows from a node: depth first, by time of leaving.
std::vector<int> ranksOf(const GraphOutline& outline) {
    const int count = sizeOf(outline.nodes);
    std::vector<std::vector<int>> unvisited(count);
    for (const GraphEdge& edge : outline.edges) unvisited[edge.from].push_back(edge.to);
    std::vector<int> ranks(count);
    std::vector<bool> seen(count);
    int next = count;
    for (int start = 0; start < count; ++start) {
        if (seen[start]) continue;
        seen[start] = true;
        for (std::vector<int> path{start}; !path.empty();) {
            std::vector<int>& children = unvisited[path.back()];
            if (children.empty()) {
                ranks[path.back()] = --next;
                path.pop_back();
                continue;
            }
            const int child = children.back();
            children.pop_back();
            if (!seen[child]) path.push_back(child);
            seen[child] = true;
        }
    }
    return ranks;
}

/// By rank, the first rank of its block.
std::vector<int> headsOf(const GraphOutline& outline, const std::vector<int>& ranks) {
    std::vector<int> heads(ranks.size());
    std::iota(heads.begin(), heads.end(), 0);
    // Joining two blocks can leave an entry in the middle of one, which then has to be joined too.
    for (bool joined = true; joined;) {
        joined = false;
        for (const GraphEdge& edge : outline.edges) {
            const GraphNode& source = outline.nodes[edge.from];
            const int from = heads[ranks[edge.from]];
            const int to = heads[ranks[edge.to]];
            const bool isFree = (source.certain || source.sure) && outline.nodes[edge.to].kind == GraphNode::Choice;
            const bool entersAtHead = to == ranks[edge.to] && from < to;
            if (from == to || (isFree && entersAtHead)) continue;
            std::ranges::replace(heads, std::max(from, to), std::min(from, to));
            joined = true;
        }
    }
    return heads;
}

} // namespace

std::vector<GraphBlock> blocksOf(const GraphOutline& outline) {
    const int count = sizeOf(outline.nodes);
    const std::vector<int> ranks = ranksOf(outline);
    const std::vector<int> heads = headsOf(outline, ranks);
    std::vector<int> nodeAt(count);
    for (int node = 0; node < count; ++node) nodeAt[ranks[node]] = node;

    std::vector<GraphBlock> blocks;
    std::vector<int> blockOf(count);
    for (int rank = 0; rank < count; ++rank) {
        const bool isHead = heads[rank] == rank;
        const int block = isHead ? sizeOf(blocks) : blockOf[nodeAt[heads[rank]]];
        if (isHead) blocks.emplace_back();
        blockOf[nodeAt[rank]] = block;
        blocks[block].nodes.push_back(nodeAt[rank]);
    }
    for (int e = 0; e < sizeOf(outline.edges); ++e) {
        const GraphEdge& edge = outline.edges[e];
        GraphBlock& block = blocks[blockOf[edge.to]];
        (blockOf[edge.from] == blockOf[edge.to] ? block.edges : block.entries).push_back(e);
    }
    return blocks;
}

} // namespace reticule
