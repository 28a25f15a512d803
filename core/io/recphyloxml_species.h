#pragma once

#include "core/io/xml.h"
#include "core/phylo/species.h"

#include <map>

// The species side of a recPhyloXML file.
namespace reticule::recphylo {

/// The <phylogeny> elements in every <spTree> or <recGeneTree>, also where files were pasted one after another.
std::vector<pugi::xml_node> phylogeniesIn(const pugi::xml_document& document, std::string_view holder);

/// The name of the place where an event happens, or where a transfer arrives.
std::string locationOf(const pugi::xml_node& event);

/// The label of the branch that is added for a location outside the species tree. Empty for any other location.
std::string_view outsideLabel(std::string_view location);

/// Gives two trees the same number if they differ only in lengths and in the order of children.
class TreeNumbers {
public:
    int of(const ParsedTree& tree);

private:
    std::map<std::pair<std::string, std::vector<int>>, int> clades_;
};

/// One tree that holds all the file's species trees, and a branch for each place outside them that an event names.
Species readSpecies(const pugi::xml_document& document, const SourceFile& file);

[[noreturn]] void refuseAt(const SourceFile& file, const pugi::xml_node& where, const std::string& message);

} // namespace reticule::recphylo
