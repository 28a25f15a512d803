#include "core/io/dataset.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/sample_file.h"

#include <algorithm>
#include <exception>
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
    return readTrees(file);
}

/// What one gene file holds.
struct GeneFile {
    std::vector<TreeEntry> trees; ///< Of a sample, only one that lists its leaves.
    std::optional<RawSample> sample;
    bool cutOff = false;
    bool holdsNoTree = false;
    std::exception_ptr failure; ///< For when no other file can be used instead.
};

GeneFile readGeneFile(const SourceFile& file, const Inputs& inputs) {
    GeneFile out;
    try {
        if (!inputs.replicates && !isAle(file)) {
            out.trees = readTrees(file).trees;
            std::erase_if(out.trees, std::mem_fn(&TreeEntry::isSpeciesTree));
            return out;
        }
        SampleFile read = isAle(file) ? readAle(file) : readReplicates(file, inputs.burnIn);
        read.leaves.name = stemOf(file.name);
        out.trees.push_back({.tree = std::move(read.leaves)});
        out.sample = std::move(read.sample);
        out.cutOff = read.cutOff;
    } catch (const NoTree&) {
        out.holdsNoTree = true;
        out.failure = std::current_exception();
    } catch (const Refusal& refusal) {
        out.trees.push_back({.broken = refusal});
        out.failure = std::current_exception();
    }
    return out;
}

std::vector<GeneFile> readGeneFiles(const Inputs& inputs, const Progress& progress) {
    std::vector<GeneFile> files(inputs.genes.size());
    if (files.empty()) return files;
    const std::string task = "Reading gene trees";
    progress.report(0, task);
    inParallel(sizeOf(files), 0, progress, task, [&](int i) { files[i] = readGeneFile(inputs.genes[i], inputs); });
    const bool onlyFileFailed = files.size() == 1 && files[0].failure;
    if (onlyFileFailed || std::ranges::all_of(files, &GeneFile::holdsNoTree))
        std::rethrow_exception(files.back().failure);
    return files;
}

void warnOfFiles(const std::vector<GeneFile>& files, const Inputs& inputs, std::vector<std::string>& warnings) {
    std::vector<std::string> skipped;
    std::vector<std::string> cutOff;
    for (int i = 0; i < sizeOf(files); ++i) {
        const std::string& path = inputs.genes[i].name;
        const std::string name = path.substr(path.find_last_of("/\\") + 1);
        if (files[i].holdsNoTree) skipped.push_back(name);
        if (files[i].cutOff) cutOff.push_back(name);
    }
    const auto listed = [](const std::vector<std::string>& names) { return shortened(joined(names, ", "), 120); };
    if (!skipped.empty())
        warnings.push_back(
            concat("Skipped ", counted(sizeOf(skipped), "file"), " with no tree: ", listed(skipped), "."));
    if (!cutOff.empty())
        warnings.push_back(concat("Left out the last tree of ", listed(cutOff),
                                  ", which is cut off. The program that writes it may still be running."));
    if (inputs.replicates && inputs.burnIn > 0 && std::ranges::any_of(inputs.genes, isAle))
        warnings.emplace_back("The burn-in does not apply to an ALE file, whose trees are counted already.");
}

/// Moves out the trees of all the gene files, each named after its file, its own name or its place.
std::vector<TreeEntry> takeTrees(std::vector<GeneFile>& files, const Inputs& inputs) {
    std::vector<TreeEntry> all;
    for (int file = 0; file < sizeOf(files); ++file) {
        std::vector<TreeEntry> trees = std::move(files[file].trees);
        const std::string stem = stemOf(inputs.genes[file].name);
        for (int i = 0; i < sizeOf(trees); ++i) {
            std::string& name = trees[i].tree.name;
            if (trees.size() == 1 && (files.size() > 1 || name.empty())) name = stem;
            else if (name.empty()) name = concat(files.size() > 1 ? stem : "Family", ' ', i + 1);
            all.emplace_back(std::move(trees[i])).file = file;
        }
    }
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

/// Gives each of the `sampled` entries its family.
void addSamples(Dataset& data, const std::vector<int>& sampled, const std::vector<GeneFile>& files,
                const Progress& progress) {
    inParallel(sizeOf(sampled), 0, progress, "Counting clades", [&](int i) {
        FamilyEntry& entry = data.families[sampled[i]];
        std::vector<Gene> leaves;
        for (const GeneMatch& leaf : data.matching.byTree[sampled[i]]) leaves.push_back({leaf.gene, leaf.species});
        Family family = sampledFamily(*files[entry.file].sample, leaves);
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

void addFamilies(Dataset& data, const Inputs& inputs, const Progress& progress) {
    std::vector<GeneFile> files = readGeneFiles(inputs, progress);
    warnOfFiles(files, inputs, data.warnings);
    const std::vector<TreeEntry> trees = takeTrees(files, inputs);
    data.matching = matchGenes(trees, data.species->network, inputs.map, inputs.matching);
    data.matchingSummary = data.matching.summary();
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
            // A sample with no gene left goes on, to be refused as any tree is.
            if (files[entry.file].sample && std::ranges::count(homes, noSpecies) < sizeOf(homes)) {
                sampled.push_back(i);
                continue;
            }
            entry.family = std::make_shared<const Family>(makeFamily(trees[i].tree, homes));
            entry.genes = sizeOf(*entry.family->genes);
            if (entry.family->pruned > 0 && !entry.family->rooted && trees[i].tree.childCounts().back() == 2)
                ++uprooted;
        } catch (const Refusal& refusal) {
            entry.refusal = refusal;
        }
    }
    addSamples(data, sampled, files, progress);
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
    return pickSpeciesTree(file, inputs.speciesIndex, inputs.species.name);
}

Dataset loadDataset(const Inputs& inputs, const Progress& progress) {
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
