#pragma once

#include "core/io/dataset.h"
#include "core/phylo/sampled_family.h"

namespace reticule {

/// What the gene files hold, before any gene has a species.
struct GeneTrees {
    std::vector<TreeEntry> trees; ///< One for each family, named and packed. A sample's only lists the leaves.
    std::vector<std::optional<RawSample>> samples; ///< By file.
    std::vector<SourceFile> maps;                  ///< Those that the files have inside them.
    std::vector<std::string> warnings;
};

GeneTrees readGeneTrees(const Inputs& inputs, const Progress& progress);

/// Whether the species file is also given as genes, as the one file of RANGER-DTL, Notung or Jane is.
bool holdsBoth(const Inputs& inputs, const SourceFile& geneFile);

} // namespace reticule
