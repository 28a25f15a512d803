#include "core/phylo/parasites.h"

#include "core/base/invariant.h"

#include <algorithm>

namespace reticule {

namespace {

bool followsItsParasite(const std::vector<Gene>& genes, int gene) {
    return gene > 0 && gene < sizeOf(genes) && areOneParasite(genes[gene - 1], genes[gene]);
}

/// Each leaf with several hosts becomes a fork, with a tip of its name for each.
ParsedTree withTipInEachHost(const ParsedTree& parsed, const std::vector<std::vector<SpeciesId>>& hosts) {
    const std::vector<int> childCount = parsed.childCounts();
    ParsedTree out = parsed;
    out.nodes.clear();
    std::vector<int> placeOf(parsed.nodes.size());
    int leaf = 0;
    for (int v = 0; v < sizeOf(parsed.nodes); ++v) {
        ParsedNode node = parsed.nodes[v];
        const int tips = childCount[v] == 0 ? sizeOf(hosts[leaf++]) : 0;
        if (tips > 1) {
            ParsedNode tip{.parent = sizeOf(out.nodes) + tips, .label = node.label};
            if (node.length) tip.length = 0;
            out.nodes.insert(out.nodes.end(), tips, tip);
            node = {.length = node.length};
        }
        placeOf[v] = sizeOf(out.nodes);
        out.nodes.push_back(std::move(node));
    }
    for (int v = 0; v < sizeOf(parsed.nodes); ++v)
        if (const int parent = parsed.nodes[v].parent; parent >= 0) out.nodes[placeOf[v]].parent = placeOf[parent];
    return out;
}

} // namespace

Family makeParasiteFamily(const ParsedTree& parsed, const std::vector<std::vector<SpeciesId>>& hosts) {
    std::vector<SpeciesId> homes;
    std::vector<int> parasites; // by tip that is kept
    for (int leaf = 0; leaf < sizeOf(hosts); ++leaf) {
        INVARIANT(!hosts[leaf].empty());
        for (const SpeciesId host : hosts[leaf]) {
            homes.push_back(host);
            if (host != noSpecies) parasites.push_back(leaf);
        }
    }
    Family family = makeFamily(withTipInEachHost(parsed, hosts), homes);
    std::vector<Gene> genes = *family.genes;
    for (int gene = 0; gene < sizeOf(genes); ++gene) genes[gene].parasite = parasites[gene];
    family.genes = std::make_shared<const std::vector<Gene>>(std::move(genes));
    return family;
}

int writtenLeaves(const std::vector<Gene>& genes) {
    int leaves = 0;
    for (int gene = 0; gene < sizeOf(genes); ++gene)
        if (!followsItsParasite(genes, gene)) ++leaves;
    return leaves;
}

int spreadParasites(const std::vector<Gene>& genes) {
    int parasites = 0;
    for (int gene = 0; gene < sizeOf(genes); ++gene)
        if (followsItsParasite(genes, gene) && !followsItsParasite(genes, gene + 1)) ++parasites;
    return parasites;
}

// Two neighbouring tips share a signature, which cancels in any set that has both.
Signature partingMarkOf(const std::vector<Gene>& genes, GeneId gene) {
    Signature mark = 0;
    for (const int later : {int{gene}, gene + 1})
        if (followsItsParasite(genes, later)) mark ^= signatureOf(GeneId{later});
    return mark;
}

std::vector<bool> partingEdges(const GeneTree& tree, const std::vector<Gene>& genes) {
    std::vector<Signature> below(tree.size());
    std::vector<bool> parts(tree.size());
    for (int v = 0; v < tree.root(); ++v) {
        if (tree[v].gene != noGene) below[v] = partingMarkOf(genes, tree[v].gene);
        below[tree[v].parent] ^= below[v];
        parts[v] = below[v] != 0;
    }
    return parts;
}

bool isSpreadFork(const GeneNode& node, const GeneTree& tree, const std::vector<Gene>& genes) {
    return std::ranges::any_of(node.children, [&](int child) {
        return tree[child].gene != noGene && partingMarkOf(genes, tree[child].gene) != 0;
    });
}

std::vector<int> apartFromSpreads(std::vector<int> edges, const GeneTree& tree, const std::vector<Gene>& genes) {
    if (vocabularyOf(genes) == Vocabulary::Genes) return edges;
    std::erase_if(edges, [&](int v) {
        return isSpreadFork(tree[v], tree, genes) || isSpreadFork(tree[tree[v].parent], tree, genes);
    });
    return edges;
}

void chooseWholeParasites(std::vector<bool>& chosen, const std::vector<Gene>& genes) {
    for (int gene = 1; gene < sizeOf(genes); ++gene)
        if (followsItsParasite(genes, gene) && chosen[gene - 1]) chosen[gene] = true;
    for (int gene = sizeOf(genes) - 1; gene > 0; --gene)
        if (followsItsParasite(genes, gene) && chosen[gene]) chosen[gene - 1] = true;
}

} // namespace reticule
