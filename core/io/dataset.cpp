#include "core/io/dataset.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/gene_files.h"
#include "core/io/sample_file.h"
#include "core/phylo/parasites.h"
#include "core/phylo/species_dialects.h"

#include <algorithm>
#include <functional>
#include <unordered_set>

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

TreeFile readSpeciesFile(const SourceFile& file) {
    if (isAle(file))
        throw Refusal({file.name},
                      "This is ALE's sample of gene trees, not a species phylogeny. Give it as the genes.");
    TreeFile read = readTrees(file);
    // A file of both kinds has one species phylogeny, though it may repeat it for each family.
    const auto marked = std::ranges::find_if(read.trees, &TreeEntry::isSpeciesTree);
    if (marked != read.trees.end()) read.trees = std::vector{*marked};
    return read;
}

Refusal ambiguousNames(const ParsedTree& tree, const Matching& matching) {
    Refusal refusal(tree.position, *matching.ambiguity, Cure::NameRule);
    const auto flag = [&](int i) {
        return concat("--name-rule ", nameRuleIds[static_cast<std::size_t>(matching.rivals[i])]);
    };
    refusal.setFlags(concat("Choose with ", flag(0), " or ", flag(1), ", or give --map FILE."));
    return refusal;
}

Refusal unknownGenes(const ParsedTree& tree, const std::vector<GeneMatch>& leaves, const Dataset& data, bool suggest) {
    if (data.matching.ambiguity) return ambiguousNames(tree, data.matching);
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
    const bool noneIsKnown = std::ranges::count(leaves, noSpecies, &GeneMatch::species) == sizeOf(leaves);
    return {tree.position, message, noneIsKnown ? Cure::MapGenes : Cure::MatchGenes};
}

/// Gives each of the `sampled` entries its family.
void addSamples(Dataset& data, const std::vector<int>& sampled, const GeneTrees& read, bool areParasites,
                const Progress& progress) {
    inParallel(sizeOf(sampled), 0, progress, "Counting clades", [&](int i) {
        FamilyEntry& entry = data.families[sampled[i]];
        std::vector<Gene> leaves;
        for (const GeneMatch& leaf : data.matching.byTree[sampled[i]])
            leaves.push_back({leaf.gene, leaf.species, areParasites ? sizeOf(leaves) : -1});
        Family family = sampledFamily(*read.samples[entry.file], leaves);
        family.name = entry.name;
        entry.genes = sizeOf(*family.genes);
        entry.family = std::make_shared<const Family>(std::move(family));
    });
}

/// A sentence on how many trees the `sampled` families rest on.
std::string treesUsed(const Dataset& data, const std::vector<int>& sampled) {
    std::vector<int> counts;
    counts.reserve(sampled.size());
    for (const int i : sampled) counts.push_back(data.families[i].family->sample->trees);
    const auto [fewest, most] = std::ranges::minmax(counts);
    const std::string from = fewest == most ? "" : readable(std::to_string(fewest)) + " to ";
    const std::string used = concat("Used ", from, counted(most, "tree"));
    if (data.families.size() == 1) return used + ".";
    if (sampled.size() == 1) return concat(used, " for ", inQuotes(data.families[sampled[0]].name), ".");
    return concat(used, " for each of ", counted(sizeOf(sampled), "family", "families"), ".");
}

/// Whether the trees from `first` up to `end` are several, and all on the same genes.
bool lookLikeReplicates(const Dataset& data, int first, int end, const SpeciesNames& species) {
    if (end - first < 2) return false;
    const std::vector<GeneMatch>& leaves = data.matching.byTree[first];
    std::unordered_set<std::string_view> names;
    for (const GeneMatch& leaf : leaves) names.insert(leaf.gene);
    if (names.size() < leaves.size()) return false;

    const auto isShared = [&](const GeneMatch& leaf) { return names.contains(leaf.gene); };
    int alike = 1;
    for (int i = first + 1; i < end; ++i) {
        const std::vector<GeneMatch>& others = data.matching.byTree[i];
        if (others.empty()) continue; // a broken tree
        if (others.size() != leaves.size() || !std::ranges::all_of(others, isShared)) return false;
        ++alike;
    }
    // Separate loci have the same leaves too, but those are bare species names.
    const auto namesAGene = [&](const GeneMatch& leaf) {
        return leaf.species != noSpecies && species.whole(leaf.gene) == noSpecies;
    };
    return alike > 1 && std::ranges::any_of(leaves, namesAGene);
}

bool anyFileLooksLikeReplicates(const Dataset& data) {
    const SpeciesNames species(data.species->network);
    int first = 0;
    for (int end = 1; end <= sizeOf(data.families); ++end) {
        if (end < sizeOf(data.families) && data.families[end].file == data.families[first].file) continue;
        if (lookLikeReplicates(data, first, end, species)) return true;
        first = end;
    }
    return false;
}

/// The species that no gene belongs to, unless that is all of them.
std::set<std::string> absentSpecies(const Network& network, const Matching& matching) {
    std::vector<bool> hasGene(network.size());
    for (const std::vector<GeneMatch>& leaves : matching.byTree)
        for (const GeneMatch& leaf : leaves)
            if (leaf.species != noSpecies) hasGene[leaf.species] = true;
    std::set<std::string> absent;
    for (const SpeciesId x : network.leaves())
        if (!hasGene[x]) absent.insert(network[x].name);
    if (absent.size() == network.leaves().size()) absent.clear();
    return absent;
}

/// Replaces the species phylogeny by the part of it that has genes.
void pruneAbsentSpecies(Dataset& data, const ParsedTree& tree, const SpeciesOptions& options) {
    const std::shared_ptr<const Species> whole = data.species;
    data.species =
        std::make_shared<const Species>(makeSpecies(tree, options, absentSpecies(whole->network, data.matching)));
    for (std::vector<GeneMatch>& leaves : data.matching.byTree)
        for (GeneMatch& leaf : leaves)
            if (leaf.species != noSpecies) leaf.species = data.species->network.find(whole->network[leaf.species].name);
}

std::vector<std::vector<SpeciesId>> hostsByLeaf(const std::vector<GeneMatch>& leaves) {
    std::vector<std::vector<SpeciesId>> hosts;
    for (const GeneMatch& leaf : leaves) {
        if (!leaf.isFurtherHost) hosts.emplace_back();
        hosts.back().push_back(leaf.species);
    }
    return hosts;
}

void refuseSpreadInSample(const ParsedTree& tree, const std::vector<GeneMatch>& leaves) {
    const auto further = std::ranges::find_if(leaves, &GeneMatch::isFurtherHost);
    if (further == leaves.end()) return;
    throw Refusal(tree.position, concat("The parasite ", inQuotes(further->gene),
                                        " has several hosts, which a sample of trees cannot have. Give one tree, such "
                                        "as their consensus, or one host for each parasite."));
}

/// Whether pruning took the root of a tree that had one.
bool isUprooted(const Family& family, const TreeEntry& read) {
    return family.pruned > 0 && !family.rooted && !read.tree.markedUnrooted &&
           read.unpacked().childCounts().back() == 2;
}

StoredFamily deferred(TreeEntry read, std::vector<SpeciesId> homes) {
    return StoredFamily(StoredFamily::Maker(
        [read = std::move(read), homes = std::move(homes)] { return makeFamily(read.unpacked(), homes); }));
}

void addFamilies(Dataset& data, GeneTrees read, const Inputs& inputs, Loading loading, const Progress& progress) {
    data.families.reserve(read.trees.size());
    std::vector<TreeEntry>& trees = read.trees;
    data.matchingSummary = data.matching.summary(inputs.vocabulary());
    std::vector<int> sampled;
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
            if (read.samples[entry.file]) refuseSpreadInSample(trees[i].tree, leaves);
            // A sample with no gene left goes on, to be refused as any tree is.
            if (read.samples[entry.file] && std::ranges::count(homes, noSpecies) < sizeOf(homes)) {
                sampled.push_back(i);
                continue;
            }
            const bool defers = loading == Loading::ForOnePass && !inputs.cophylogeny;
            // Only pruning can fail, or call for a warning.
            if (!defers || std::ranges::count(homes, noSpecies) > 0) {
                const ParsedTree tree = trees[i].unpacked();
                Family family =
                    inputs.cophylogeny ? makeParasiteFamily(tree, hostsByLeaf(leaves)) : makeFamily(tree, homes);
                entry.genes = sizeOf(*family.genes);
                if (isUprooted(family, trees[i])) ++uprooted;
                entry.family = std::make_shared<const Family>(std::move(family));
            }
            if (defers) entry.family = deferred(std::move(trees[i]), std::move(homes));
        } catch (const Refusal& refusal) {
            entry.refusal = refusal;
        }
    }
    addSamples(data, sampled, read, inputs.cophylogeny, progress);
    if (!sampled.empty()) data.matchingSummary += ' ' + treesUsed(data, sampled);
    data.mayBeReplicates = anyFileLooksLikeReplicates(data);
    if (inputs.matching.pruneUnknown && data.matching.unknown > 0 && !data.matching.ambiguity)
        data.warnings.push_back(concat("Pruned ", counted(data.matching.unknown, "gene"), " of no known species."));
    if (uprooted > 0)
        data.warnings.push_back(concat("Pruning removed the root of ", counted(uprooted, "gene tree"),
                                       " and left a polytomy on top, which by default is rooted where it costs least. "
                                       "To trust the pruned outgroup, keep the root."));
}

} // namespace

ParsedTree speciesTreeOf(const Inputs& inputs) {
    TreeFile file = readSpeciesFile(inputs.species);
    ParsedTree tree = pickSpeciesTree(file, inputs.speciesIndex, inputs.species.name);
    if (!inputs.asInFormat1) toExtendedNewick(tree);
    return tree;
}

Dataset loadDataset(const Inputs& inputs, const Progress& progress, Loading loading) {
    Dataset data;
    if (inputs.reconciliations) {
        Reconciliations read = readRecPhyloXml(inputs.reconciliations);
        data.species = read.species;
        data.warnings = read.species->warnings;
        for (NamedHistory& family : read.families)
            data.families.push_back({.name = family.name,
                                     .genes = sizeOf(*family.history.genes),
                                     .family = std::make_shared<const Family>(family.name, family.history.genes),
                                     .imported = std::make_shared<const History>(std::move(family.history))});
        return data;
    }
    TreeFile file = readSpeciesFile(inputs.species);
    const bool isShared =
        std::ranges::any_of(inputs.genes, [&](const SourceFile& genes) { return holdsBoth(inputs, genes); });
    data.speciesTrees = isShared ? 1 : sizeOf(file.trees);
    if (data.speciesTrees > 1)
        data.warnings.push_back(concat("The species file holds ", data.speciesTrees, " phylogenies, and number ",
                                       inputs.speciesIndex + 1, " is used."));
    ParsedTree tree = pickSpeciesTree(file, inputs.speciesIndex, inputs.species.name);
    if (!inputs.asInFormat1) std::ranges::move(toExtendedNewick(tree), std::back_inserter(data.warnings));
    SpeciesOptions options = inputs.speciesOptions;
    // A polytomy may go with the pruned species.
    options.resolvePolytomies = options.resolvePolytomies || inputs.pruneSpecies;
    data.species = std::make_shared<const Species>(makeSpecies(tree, options));

    GeneTrees read = readGeneTrees(inputs, progress);
    data.matching = matchGenes(read.trees, data.species->network, inputs.maps.empty() ? read.maps : inputs.maps,
                               inputs.matching, inputs.cophylogeny);
    if (inputs.pruneSpecies) pruneAbsentSpecies(data, tree, inputs.speciesOptions);
    for (const std::string& note : {data.species->polytomyNote, data.species->rootNote, data.species->pruningNote})
        if (!note.empty()) data.warnings.push_back(note);
    std::ranges::copy(read.warnings, std::back_inserter(data.warnings));
    addFamilies(data, std::move(read), inputs, loading, progress);
    if (loading == Loading::ForOnePass) data.matching.byTree.clear();
    return data;
}

} // namespace reticule
