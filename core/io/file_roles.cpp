#include "core/base/text.h"
#include "core/io/dataset.h"
#include "core/io/sample_file.h"
#include "core/phylo/network_draft.h"

#include <algorithm>
#include <tuple>
#include <unordered_set>
#include <utility>

namespace reticule {
namespace {

struct Candidate {
    SourceFile file;
    TreeFile trees;
    std::vector<std::string> leaves; ///< Of its first tree, folded.
    bool isNetwork = false;
    bool repeatsNames = false;
};

Candidate examine(const SourceFile& file) {
    Candidate out{file, readTrees(file), {}};
    const ParsedTree& first =
        std::ranges::find_if(out.trees.trees, [](const TreeEntry& entry) { return !entry.broken; })->tree;
    out.isNetwork = hasHybrids(first);
    const std::vector<int> childCount = first.childCounts();
    for (int i = 0; i < sizeOf(first.nodes); ++i)
        if (childCount[i] == 0) out.leaves.push_back(folded(first.nodes[i].label));
    out.repeatsNames =
        !out.isNetwork && std::unordered_set(out.leaves.begin(), out.leaves.end()).size() < out.leaves.size();
    out.trees.trees.resize(std::min<std::size_t>(out.trees.trees.size(), 5));
    return out;
}

/// The share of one file's leaves that find a species among another's.
double shareMatched(const Candidate& genes, const Candidate& species) {
    std::vector<SpeciesNode> nodes(1);
    for (const std::string& leaf : species.leaves) {
        nodes[0].children.push_back(SpeciesId{sizeOf(nodes)});
        nodes.push_back({.name = leaf, .arcs = {{.parent = SpeciesId{0}}}});
    }
    const Matching matching = matchGenes(genes.trees.trees, Network(std::move(nodes), SpeciesId{0}), {}, {});
    double total = 0;
    for (const auto& leaves : matching.byTree) total += sizeOf(leaves);
    return matching.ambiguity ? 1 : 1 - matching.unknown / total;
}

/// How much a file looks like the species phylogeny of another.
double speciesScore(const Candidate& file, const Candidate* other) {
    const std::string name = folded(stemOf(file.file.name));
    const bool namedSo = name.find("species") != std::string::npos || name.find("network") != std::string::npos;
    double score = 0;
    if (isAle(file.file)) score -= 32;
    if (file.isNetwork) score += 8;
    if (file.repeatsNames) score -= 8;
    if (other != nullptr) score += 4 * shareMatched(*other, file);
    if (file.trees.trees.size() == 1) score += 1;
    if (namedSo) score += 1.5;
    return score;
}

void setSpecies(Inputs& inputs, const SourceFile& file) {
    inputs.species = file;
    inputs.speciesIndex = 0;
    inputs.speciesOptions = {};
}

} // namespace

Inputs withFiles(Inputs open, const std::vector<SourceFile>& files) {
    if (files.size() == 1 && isRecPhyloXml(files[0])) return {.reconciliations = files[0]};
    std::vector<SourceFile> reconciled;
    std::ranges::copy_if(files, std::back_inserter(reconciled), isRecPhyloXml);
    if (reconciled.size() > 1) return {.reconciliations = joinRecPhyloXml(reconciled)};
    if (open.reconciliations) open = {};
    std::vector<Candidate> found;
    std::vector<SourceFile> others;
    for (const SourceFile& file : files) {
        try {
            found.push_back(examine(file));
        } catch (const NoTree&) {
            // Next to a species phylogeny and gene trees, one more text is a map.
            const bool mayBeMap = !trimmed(*file.text).empty() && !trimmed(*file.text).starts_with('>') &&
                                  formatOf(file) == Format::Newick;
            if (files.size() <= 3 && !mayBeMap) throw;
            if (open.genes.empty() && files.size() == 1)
                throw NoTree({file.name}, "The file holds no tree. Give one in Newick, Nexus or phyloXML. If this is a "
                                          "table of genes and their species, open it with the trees, or after them.");
            others.push_back(file);
        } catch (const Refusal&) {
            if (files.size() <= 3) throw;
            others.push_back(file);
        }
    }
    if (found.empty() && others.size() > 1) readTrees(others[0]);
    if (others.size() == 1 && files.size() <= 3) {
        open.map = others[0];
        others.clear();
    }
    if (found.empty()) return open;

    // The best of the new files is the species phylogeny, unless the one that is open suits them better.
    auto best = found.begin();
    double bestScore = -100;
    for (auto each = found.begin(); each != found.end(); ++each) {
        const int firstOther = each == found.begin() ? 1 : 0;
        const Candidate* other = found.size() == 1 ? nullptr : &found[firstOther];
        const double score = speciesScore(*each, other);
        if (score > bestScore) {
            best = each;
            bestScore = score;
        }
    }
    const bool mayBeSpecies = !isAle(best->file);
    bool bringsSpecies = mayBeSpecies && (found.size() > 1 || bestScore > 0 || !open.genes.empty());
    if (mayBeSpecies && open.species) {
        const Candidate current = examine(open.species);
        const double asGenes = shareMatched(*best, current);
        if (found.size() > 1) bringsSpecies = best->isNetwork || asGenes < 0.5 || found.size() == 2;
        else if (!open.genes.empty())
            bringsSpecies = best->isNetwork ||
                            (asGenes < 0.5 && bestScore > 0 && shareMatched(examine(open.genes[0]), *best) > 0.5);
        else bringsSpecies = speciesScore(*best, &current) > speciesScore(current, &*best);
        if (bringsSpecies && found.size() == 1 && open.genes.empty() && !current.isNetwork) open.genes = {open.species};
    }
    if (bringsSpecies) {
        setSpecies(open, best->file);
        found.erase(best);
    }
    if (found.empty()) return open;
    if (bringsSpecies)
        open = {.species = open.species,
                .map = std::ranges::find(files, open.map) != files.end() ? open.map : SourceFile()};
    open.genes.clear();
    // How the old gene files were read says nothing of the new.
    open.replicates = false;
    open.burnIn = 0;
    for (const SourceFile& file : files)
        if (file != open.species && file != open.map) open.genes.push_back(file);
    return open;
}

} // namespace reticule
