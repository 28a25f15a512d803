#pragma once

#include "core/histories/history.h"
#include "core/io/source_file.h"
#include "core/phylo/species.h"

#include <memory>

// recPhyloXML: Duchemin et al. 2018, Bioinformatics 34:3646.
namespace reticule {

struct NamedHistory {
    std::string name;
    History history;
};

/// Another program's histories, all in one species tree. Its warnings say what was guessed.
struct Reconciliations {
    std::shared_ptr<const Species> species;
    std::vector<NamedHistory> families;
};

bool isRecPhyloXml(const SourceFile& file);
Reconciliations readRecPhyloXml(const SourceFile& file);
/// One file with the families of several, as GeneRax writes a file for each. They must share their species tree.
SourceFile joinRecPhyloXml(const std::vector<SourceFile>& files);

/// On a network it writes the tree that `switching` displays, and refuses if there is no switching.
std::string writeRecPhyloXml(const Network& network, const Switching& switching,
                             const std::vector<NamedHistory>& families);
/// The same in parts: the head, each family, and the end.
std::string recPhyloXmlHead(const Network& network, const Switching& switching);
std::string recPhyloXmlFamily(const Network& network, const Switching& switching, const NamedHistory& family);
inline constexpr std::string_view recPhyloXmlEnd = "</recPhylo>\n";

/// What the format cannot hold of a history, and how it is written instead.
std::vector<std::string> recPhyloXmlChanges(const History& history);

} // namespace reticule
