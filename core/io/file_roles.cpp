#include "core/base/names.h"
#include "core/base/text.h"
#include "core/io/builder_folder.h"
#include "core/io/dataset.h"
#include "core/io/gene_map.h"
#include "core/io/sample_file.h"
#include "core/phylo/network_draft.h"
#include "core/phylo/species_dialects.h"

#include <algorithm>
#include <array>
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
    bool namesItsSpeciesTree = false;
};

Candidate examine(const SourceFile& file) {
    Candidate out{file, readTrees(file), {}};
    out.namesItsSpeciesTree = std::ranges::any_of(out.trees.trees, &TreeEntry::isSpeciesTree);
    ParsedTree first =
        std::ranges::find_if(out.trees.trees, [](const TreeEntry& entry) { return !entry.broken; })->tree;
    toExtendedNewick(first);
    out.isNetwork = hasHybrids(first);
    const std::vector<int> childCount = first.childCounts();
    for (int i = 0; i < sizeOf(first.nodes); ++i)
        if (const std::string& label = first.nodes[i].label; childCount[i] == 0)
            out.leaves.push_back(folded(out.isNetwork ? label.substr(0, label.find('#')) : label));
    out.repeatsNames =
        !out.isNetwork && std::unordered_set(out.leaves.begin(), out.leaves.end()).size() < out.leaves.size();
    out.trees.trees.resize(std::min<std::size_t>(out.trees.trees.size(), 5));
    return out;
}

/// A tree of one fork, which is enough to find species by.
Network starOf(const Candidate& species) {
    std::vector<SpeciesNode> nodes(1);
    for (const std::string& leaf : species.leaves) {
        nodes[0].children.push_back(SpeciesId{sizeOf(nodes)});
        nodes.push_back({.name = leaf, .arcs = {{.parent = SpeciesId{0}}}});
    }
    return {std::move(nodes), SpeciesId{0}};
}

/// The share of one file's leaves that find a species among another's.
double shareMatched(const Candidate& genes, const Candidate& species) {
    const Matching matching = matchGenes(genes.trees.trees, starOf(species), {}, {});
    double total = 0;
    for (const auto& leaves : matching.byTree) total += sizeOf(leaves);
    return matching.ambiguity ? 1 : 1 - matching.unknown / total;
}

/// How much a file looks like the species phylogeny of another.
double speciesScore(const Candidate& file, const Candidate* other) {
    const std::string name = folded(stemOf(file.file.name));
    const auto isInName = [&](const char* word) { return name.find(word) != std::string::npos; };
    const bool namedSo = std::ranges::any_of(std::array{"species", "network", "host"}, isInName);
    double score = 0;
    if (isAle(file.file)) score -= 32;
    if (file.isNetwork) score += 8;
    if (file.repeatsNames) score -= 8;
    if (other != nullptr) score += 4 * shareMatched(*other, file);
    if (file.trees.trees.size() == 1) score += 1;
    if (namedSo) score += 1.5;
    if (file.file.inFolder && other != nullptr) score -= 1;
    return score;
}

void setSpecies(Inputs& inputs, const SourceFile& file) {
    inputs.species = file;
    inputs.speciesIndex = 0;
    inputs.speciesOptions = {};
    inputs.pruneSpecies = false;
}

/// RANGER-DTL's input does not say so: the species tree comes first, and the genes are named after its leaves.
bool holdsSpeciesAndGenes(const Candidate& file) {
    if (file.namesItsSpeciesTree) return true;
    if (file.trees.trees.size() < 2 || file.repeatsNames) return false;
    const Matching matching = matchGenes({file.trees.trees.begin() + 1, file.trees.trees.end()}, starOf(file), {}, {});
    return matching.unknown == 0 && matching.rule == NameRule::Starts;
}

/// Those of some texts with no tree that have a row with a gene and a species.
std::vector<SourceFile> mapsAmong(const std::vector<SourceFile>& texts, const std::vector<Candidate>& genes,
                                  const SourceFile& species) {
    std::vector<SourceFile> maps;
    if (texts.empty() || !species) return maps;
    const Network star = starOf(examine(species));
    const SpeciesNames speciesNames(star);
    std::unordered_set<std::string> geneNames;
    for (const Candidate& file : genes)
        for (const std::string& leaf : file.leaves) geneNames.insert(comparable(leaf));
    std::ranges::copy_if(texts, std::back_inserter(maps), [&](const SourceFile& text) {
        try {
            return !text.text->starts_with('>') && !GeneMap(text, speciesNames, geneNames, true).empty();
        } catch (const Refusal&) {
            return true; // its rows disagree, which loading will say
        }
    });
    return maps;
}

} // namespace

bool holdsParasites(const SourceFile& file) {
    // Large samples are Nexus too, and are not read twice for this.
    const auto isAlike = [](char letter, char lower) { return (letter | ' ') == lower; };
    if (formatOf(file) != Format::Nexus ||
        std::ranges::search(*file.text, std::string_view("distribution"), isAlike).empty())
        return false;
    try {
        return static_cast<bool>(readTrees(file).map);
    } catch (const Refusal&) {
        return false; // loading will say why
    }
}

Inputs withFiles(Inputs open, const std::vector<SourceFile>& files) {
    if (files.size() == 1 && isRecPhyloXml(files[0])) return {.reconciliations = files[0]};
    std::vector<SourceFile> reconciled;
    std::ranges::copy_if(files, std::back_inserter(reconciled), isRecPhyloXml);
    if (reconciled.size() == 1 && reconciled[0].inFolder) return {.reconciliations = reconciled[0]};
    if (reconciled.size() > 1) return {.reconciliations = joinRecPhyloXml(reconciled)};
    if (open.reconciliations) open = {};
    std::vector<Candidate> found;
    std::vector<SourceFile> others;
    const std::vector<BuilderRole> roles = builderRoles(files, false);
    for (int i = 0; i < sizeOf(files); ++i) {
        const SourceFile& file = files[i];
        if (roles[i].isSideFile()) continue;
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
    if (found.empty() && others.size() > 1 && open.genes.empty()) readTrees(others[0]);
    const bool bringsMaps = found.empty() || (others.size() == 1 && files.size() <= 3);
    if (bringsMaps) open.maps = std::exchange(others, {});
    if (found.empty()) return open;
    if (found.size() == 1 && holdsSpeciesAndGenes(found[0]) &&
        (!open.species || shareMatched(found[0], examine(open.species)) < 0.5 || found[0].trees.map))
        return {.species = found[0].file,
                .genes = {found[0].file},
                .maps = bringsMaps ? open.maps : std::vector<SourceFile>(),
                .cophylogeny = static_cast<bool>(found[0].trees.map)};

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
    if (bringsSpecies) open = {.species = open.species, .maps = bringsMaps ? open.maps : std::vector<SourceFile>()};
    if (std::vector<SourceFile> maps = mapsAmong(others, found, open.species); !maps.empty())
        open.maps = std::move(maps);
    open.genes.clear();
    // How the old gene files were read says nothing of the new.
    open.replicates = false;
    open.burnIn = 0;
    open.asInFormat1 = false;
    if (found[0].trees.map) open.cophylogeny = true;
    std::unordered_set<const std::string*> used{open.species.text.get()};
    for (const SourceFile& map : open.maps) used.insert(map.text.get());
    for (const SourceFile& file : files)
        if (!used.contains(file.text.get())) open.genes.push_back(file);
    return open;
}

} // namespace reticule
