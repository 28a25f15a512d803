#pragma once

#include "core/io/gene_map.h"
#include "core/io/tree_file.h"

#include <map>

namespace reticule {

/// The maps of a study. One that is named after a family holds for that family alone, and the others hold for all.
class FamilyMaps {
public:
    /// Refuses maps of which none has a row to use.
    FamilyMaps(const std::vector<SourceFile>& maps, const std::vector<TreeEntry>& trees, const SpeciesNames& species,
               bool severalHosts);

    /// As `GeneMap::homesOf`, for a gene of one of the trees.
    const Homes* homesOf(int tree, const std::string& gene) const;

private:
    std::vector<int> mapOfTree_; ///< -1 for a tree that has none of its own.
    std::map<int, GeneMap> own_;
    GeneMap shared_;
};

} // namespace reticule
