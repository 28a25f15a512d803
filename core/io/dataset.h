#pragma once

#include "core/base/progress.h"
#include "core/io/matching.h"
#include "core/io/recphyloxml.h"
#include "core/phylo/stored_family.h"

#include <cstdint>
#include <memory>
#include <optional>

namespace reticule {

/// The files of a study, and all that decides how they are read.
struct Inputs {
    SourceFile species{};
    std::vector<SourceFile> genes{};
    std::vector<SourceFile> maps{};
    SourceFile reconciliations{}; ///< Another program's recPhyloXML, instead of all the above.
    int speciesIndex = 0;         ///< Which tree of the species file.
    SpeciesOptions speciesOptions{};
    MatchOptions matching{};
    bool replicates = false;   ///< Each gene file holds bootstrap or posterior trees of one family.
    int burnIn = 0;            ///< How many of those to leave out, from the first.
    bool pruneSpecies = false; ///< Those that have no gene in any family.
    bool cophylogeny = false;  ///< The genes are parasites, and the species their hosts.
    /// A study of format 1 keeps its trees: marks of rooting, and other programs' ways to write a hybrid, are not read.
    bool asInFormat1 = false;

    bool operator==(const Inputs&) const = default;
    bool empty() const { return !species && genes.empty() && !reconciliations; }
    Vocabulary vocabulary() const { return cophylogeny ? Vocabulary::Parasites : Vocabulary::Genes; }
};

struct FamilyEntry {
    std::string name;
    int genes = 0;
    int file = 0;          ///< Among the inputs' gene files.
    StoredFamily family{}; ///< Empty if it was refused.
    std::optional<Refusal> refusal{};
    std::shared_ptr<const History> imported{};
};

struct Dataset {
    std::shared_ptr<const Species> species;
    int speciesTrees = 1; ///< How many the species file holds.
    std::vector<FamilyEntry> families;
    Matching matching;
    std::string matchingSummary;
    std::vector<std::string> warnings;
    bool mayBeReplicates = false; ///< A gene file was read as many families that all have the same genes.
};

enum class Loading : std::uint8_t {
    ToBrowse,
    ForOnePass ///< Each family is made when it is asked for, and `matching` does not keep its leaves.
};

/// Refuses a file that cannot be used at all. A single bad family is refused in its own entry.
Dataset loadDataset(const Inputs& inputs, const Progress& progress, Loading loading = Loading::ToBrowse);

/// The species file's chosen tree, before it is rooted or resolved.
ParsedTree speciesTreeOf(const Inputs& inputs);

/// Whether a file is the Nexus of Jane or TreeMap, which makes its study a cophylogeny.
bool holdsParasites(const SourceFile& file);

/// Works out what each file is: species phylogeny, gene trees, map or recPhyloXML. It adds to `open`, or replaces a
/// part.
Inputs withFiles(Inputs open, const std::vector<SourceFile>& files);

} // namespace reticule
