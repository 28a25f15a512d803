#pragma once

#include "core/io/name_rules.h"
#include "core/io/source_file.h"

#include <unordered_map>
#include <unordered_set>

namespace reticule {

/// The species of a gene as a table writes them, which the phylogeny may lack. Only a parasite has several.
using Homes = std::vector<std::string>;

/// A table from genes to species, as a list or a matrix, in whichever layout names the most of both.
class GeneMap {
public:
    explicit GeneMap(bool severalHosts) : severalHosts_(severalHosts) {}
    /// `genes` are the comparable names of the trees' leaves, which tell the two columns apart.
    GeneMap(const SourceFile& file, const SpeciesNames& species, const std::unordered_set<std::string>& genes,
            bool severalHosts);

    /// Whether no row names both a gene and a species.
    bool empty() const { return exact_.empty() && patterns_.empty(); }
    /// Takes in the rows of another file, and refuses those that disagree.
    void add(const GeneMap& other, const std::string& file);

    /// Null if it has no row for the gene.
    const Homes* homesOf(const std::string& gene) const;

private:
    /// False if the gene has another home, and may not have several.
    bool addHome(Homes& homes, const std::string& home) const;
    void link(const std::string& gene, const std::string& home, const Position& position);
    void linkPattern(const std::string& pattern, const std::string& home);

    bool severalHosts_;
    std::unordered_map<std::string, Homes> exact_;
    std::unordered_map<std::string, Homes> loose_;
    std::vector<std::pair<std::string, Homes>> patterns_; ///< Longest first.
};

} // namespace reticule
