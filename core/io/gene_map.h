#pragma once

#include "core/io/name_rules.h"
#include "core/io/source_file.h"

#include <unordered_map>
#include <unordered_set>

namespace reticule {

/// A table from genes to species, in whichever layout names the most of both.
class GeneMap {
public:
    GeneMap() = default;
    /// `genes` are the comparable names of the trees' leaves, which tell the two columns apart.
    GeneMap(const SourceFile& file, const SpeciesNames& species, const std::unordered_set<std::string>& genes);

    /// Whether no row names both a gene and a species.
    bool empty() const { return exact_.empty() && patterns_.empty(); }
    /// Takes in the rows of another file, and refuses those that disagree.
    void add(const GeneMap& other, const std::string& file);

    /// The species as the table writes it, which the phylogeny may lack. Null if it has no row for the gene.
    const std::string* speciesOf(const std::string& gene) const;

private:
    std::unordered_map<std::string, std::string> exact_;
    std::unordered_map<std::string, std::string> loose_;
    std::vector<std::pair<std::string, std::string>> patterns_; ///< Longest first.
};

} // namespace reticule
