#include "core/io/gene_files.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/builder_folder.h"
#include "core/io/sample_file.h"

#include <algorithm>
#include <exception>
#include <functional>

namespace reticule {

namespace {

/// What one gene file holds.
struct GeneFile {
    std::vector<TreeEntry> trees; ///< Of a sample, only one that lists its leaves.
    std::optional<RawSample> sample;
    SourceFile map;
    bool lostSpeciesTree = false; ///< Its first tree was taken for that, though nothing marks it.
    bool cutOff = false;
    bool holdsNoTree = false;
    std::exception_ptr failure; ///< For when no other file can be used instead.
};

GeneFile readGeneFile(const SourceFile& file, const Inputs& inputs) {
    GeneFile out;
    try {
        if (!inputs.replicates && !isAle(file)) {
            TreeFile read = readTrees(file, Nodes::Packed);
            out.trees = std::move(read.trees);
            out.map = read.map;
            const bool isMarked = std::erase_if(out.trees, std::mem_fn(&TreeEntry::isSpeciesTree)) > 0;
            const bool hasOthers = inputs.speciesIndex < sizeOf(out.trees) && out.trees.size() > 1;
            out.lostSpeciesTree = !isMarked && hasOthers && holdsBoth(inputs, file);
            if (out.lostSpeciesTree) out.trees.erase(out.trees.begin() + inputs.speciesIndex);
            for (TreeEntry& entry : out.trees)
                if (inputs.asInFormat1) entry.tree.markedUnrooted = false;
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

std::vector<GeneFile> readGeneFiles(const Inputs& inputs, const std::vector<BuilderRole>& roles,
                                    const Progress& progress) {
    std::vector<GeneFile> files(inputs.genes.size());
    if (files.empty()) return files;
    const std::string task = "Reading gene trees";
    progress.report(0, task);
    inParallel(sizeOf(files), 0, progress, task, [&](int i) {
        if (!roles[i].isSideFile()) files[i] = readGeneFile(inputs.genes[i], inputs);
    });
    const bool onlyFileFailed = files.size() == 1 && files[0].failure;
    if (onlyFileFailed || std::ranges::all_of(files, &GeneFile::holdsNoTree))
        std::rethrow_exception(files.back().failure);
    return files;
}

void warnOfSideFiles(const std::vector<BuilderRole>& roles, const Inputs& inputs, std::vector<std::string>& warnings) {
    const auto others = std::ranges::count_if(roles, &BuilderRole::isSideFile);
    if (others == 0) return;
    const auto first = std::ranges::find_if(roles, &BuilderRole::isChosen) - roles.begin();
    warnings.push_back(concat("Took one file for each alignment, such as ", baseNameOf(inputs.genes[first].name),
                              ", and left out ", counted(others, "other file"), " of the tree builder."));
}

void warnOfFiles(const std::vector<GeneFile>& files, const Inputs& inputs, std::vector<std::string>& warnings) {
    std::vector<std::string> skipped;
    std::vector<std::string> cutOff;
    for (int i = 0; i < sizeOf(files); ++i) {
        const std::string name = baseNameOf(inputs.genes[i].name);
        if (files[i].lostSpeciesTree)
            warnings.push_back(concat("Took tree ", inputs.speciesIndex + 1, " of ", name,
                                      " as the species phylogeny, and the others as gene trees."));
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
std::vector<TreeEntry> takeTrees(std::vector<GeneFile>& files, const std::vector<BuilderRole>& roles,
                                 const Inputs& inputs) {
    std::vector<TreeEntry> all;
    for (int file = 0; file < sizeOf(files); ++file) {
        std::vector<TreeEntry> trees = std::move(files[file].trees);
        const std::string stem = roles[file].isChosen ? roles[file].alignment : stemOf(inputs.genes[file].name);
        for (int i = 0; i < sizeOf(trees); ++i) {
            std::string& name = trees[i].tree.name;
            if (trees.size() == 1 && (files.size() > 1 || name.empty())) name = stem;
            else if (name.empty()) name = concat(files.size() > 1 ? stem : "Family", ' ', i + 1);
            all.emplace_back(std::move(trees[i])).file = file;
        }
    }
    return all;
}

} // namespace

bool holdsBoth(const Inputs& inputs, const SourceFile& geneFile) {
    return !inputs.asInFormat1 && inputs.species && *geneFile.text == *inputs.species.text;
}

GeneTrees readGeneTrees(const Inputs& inputs, const Progress& progress) {
    const std::vector<BuilderRole> roles = builderRoles(inputs.genes, inputs.replicates);
    std::vector<GeneFile> files = readGeneFiles(inputs, roles, progress);
    GeneTrees out;
    warnOfSideFiles(roles, inputs, out.warnings);
    warnOfFiles(files, inputs, out.warnings);
    out.trees = takeTrees(files, roles, inputs);
    for (GeneFile& file : files) {
        out.samples.push_back(std::move(file.sample));
        if (file.map) out.maps.push_back(file.map);
    }
    return out;
}

} // namespace reticule
