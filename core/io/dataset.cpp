#include "core/io/dataset.h"

#include "core/base/text.h"

#include <algorithm>
#include <functional>

namespace reticule {
namespace {

ParsedTree pickSpeciesTree(TreeFile& file, int index, const std::string& name) {
    if (index < 0 || index >= sizeOf(file.trees))
        throw Refusal({name}, concat("There is no tree ", index + 1, ": the file holds ",
                                     counted(sizeOf(file.trees), "tree"), "."));
    TreeEntry& entry = file.trees[index];
    if (entry.broken) throw Refusal(*entry.broken);
    return std::move(entry.tree);
}

/// The trees of all the gene files, each named after its file, its own name or its place.
std::vector<TreeEntry> readGeneTrees(const std::vector<SourceFile>& files, std::vector<std::string>& warnings,
                                     const Progress& progress) {
    std::vector<TreeEntry> all;
    std::vector<std::string> skipped;
    for (int done = 0; const SourceFile& file : files) {
        progress.report(static_cast<double>(done++) / sizeOf(files), "Reading gene trees");
        std::vector<TreeEntry> trees;
        try {
            trees = readTrees(file).trees;
        } catch (const NoTree&) {
            if (sizeOf(skipped) + 1 == sizeOf(files)) throw;
            skipped.push_back(file.name.substr(file.name.find_last_of("/\\") + 1));
        } catch (const Refusal& refusal) {
            if (files.size() == 1) throw;
            trees.push_back({.broken = refusal});
        }
        std::erase_if(trees, std::mem_fn(&TreeEntry::isSpeciesTree));
        for (int i = 0; i < sizeOf(trees); ++i) {
            std::string& name = trees[i].tree.name;
            if (trees.size() == 1 && (files.size() > 1 || name.empty())) name = stemOf(file.name);
            else if (name.empty()) name = concat(files.size() > 1 ? stemOf(file.name) : "Family", ' ', i + 1);
            all.emplace_back(std::move(trees[i])).file = done - 1;
        }
    }
    if (!skipped.empty())
        warnings.push_back(concat("Skipped ", counted(sizeOf(skipped), "file"),
                                  " with no tree: ", shortened(joined(skipped, ", "), 120), "."));
    return all;
}

Refusal unknownGenes(const ParsedTree& tree, const std::vector<GeneMatch>& leaves, const Dataset& data, bool suggest) {
    if (data.matching.ambiguity) return {tree.position, *data.matching.ambiguity, Cure::MatchGenes};
    const GeneMatch& first = *std::ranges::find_if(leaves, &GeneMatch::isUnknown);
    const auto others = std::ranges::count_if(leaves, &GeneMatch::isUnknown) - 1;
    const Network& network = data.species->network;
    std::string message = first.gene.empty()
                              ? "A leaf has no name"
                              : concat("The gene ", inQuotes(first.gene),
                                       first.stated.empty() ? " belongs to no known species"
                                                            : concat(" belongs to ", inQuotes(first.stated),
                                                                     ", which is not in the species phylogeny"));
    message += others > 0 ? concat(", and ", counted(others, "other gene"), " found none.") : ".";
    if (const SpeciesId near =
            suggest ? SpeciesNames(network).nearest(first.stated.empty() ? first.gene : first.stated) : noSpecies;
        near != noSpecies)
        message += concat(" The nearest name is ", inQuotes(network[near].name), ".");
    return {tree.position, message, Cure::MatchGenes};
}

void addFamilies(Dataset& data, const Inputs& inputs, const Progress& progress) {
    const std::vector<TreeEntry> trees = readGeneTrees(inputs.genes, data.warnings, progress);
    data.matching = matchGenes(trees, data.species->network, inputs.map, inputs.matching);
    data.matchingSummary = data.matching.summary();
    int refused = 0;
    int uprooted = 0;
    for (int i = 0; i < sizeOf(trees); ++i) {
        progress.check();
        const std::vector<GeneMatch>& leaves = data.matching.byTree[i];
        FamilyEntry& entry = data.families.emplace_back(FamilyEntry{
            .name = trees[i].tree.name, .genes = sizeOf(leaves), .file = trees[i].file, .refusal = trees[i].broken});
        if (entry.refusal) continue;
        std::vector<SpeciesId> homes;
        homes.reserve(leaves.size());
        for (const GeneMatch& leaf : leaves) homes.push_back(leaf.species);
        try {
            if (std::ranges::any_of(leaves, &GeneMatch::isUnknown) &&
                (!inputs.matching.pruneUnknown || data.matching.ambiguity))
                throw unknownGenes(trees[i].tree, leaves, data, refused++ < 100);
            entry.family = std::make_shared<const Family>(makeFamily(trees[i].tree, homes));
            entry.genes = sizeOf(*entry.family->genes);
            if (entry.family->pruned > 0 && !entry.family->rooted && trees[i].tree.childCounts().back() == 2)
                ++uprooted;
        } catch (const Refusal& refusal) {
            entry.refusal = refusal;
        }
    }
    if (inputs.matching.pruneUnknown && data.matching.unknown > 0 && !data.matching.ambiguity)
        data.warnings.push_back(concat("Pruned ", counted(data.matching.unknown, "gene"), " of no known species."));
    if (uprooted > 0)
        data.warnings.push_back(concat("Pruning removed the root of ", counted(uprooted, "gene tree"),
                                       " and left a polytomy on top, which by default is rooted where it costs least. "
                                       "To trust the pruned outgroup, keep the root."));
}

} // namespace

ParsedTree speciesTreeOf(const Inputs& inputs) {
    TreeFile file = readTrees(inputs.species);
    return pickSpeciesTree(file, inputs.speciesIndex, inputs.species.name);
}

Dataset loadDataset(const Inputs& inputs, const Progress& progress) {
    Dataset data;
    if (inputs.reconciliations) {
        Reconciliations read = readRecPhyloXml(inputs.reconciliations);
        data.species = read.species;
        for (NamedHistory& family : read.families)
            data.families.push_back({.name = family.name,
                                     .genes = sizeOf(*family.history.genes),
                                     .family = std::make_shared<const Family>(family.name, family.history.genes),
                                     .imported = std::make_shared<const History>(std::move(family.history))});
        return data;
    }
    TreeFile file = readTrees(inputs.species);
    data.speciesTrees = file.trees[0].isSpeciesTree ? 1 : sizeOf(file.trees);
    data.species = std::make_shared<const Species>(
        makeSpecies(pickSpeciesTree(file, inputs.speciesIndex, inputs.species.name), inputs.speciesOptions));
    data.warnings = data.species->warnings;
    if (data.speciesTrees > 1)
        data.warnings.push_back(concat("The species file holds ", data.speciesTrees, " phylogenies, and number ",
                                       inputs.speciesIndex + 1, " is used."));
    addFamilies(data, inputs, progress);
    return data;
}

} // namespace reticule
