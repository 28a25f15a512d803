#pragma once

#include "core/base/ids.h"
#include "core/io/source_file.h"
#include "core/phylo/parsed_tree.h"

#include <cstdint>
#include <optional>
#include <utility>

namespace reticule {

/// Beyond a stated limit. Unlike other faults of one tree, it ends the reading of the file.
struct TooLarge : Refusal {
    using Refusal::Refusal;
};

struct NoTree : Refusal {
    using Refusal::Refusal;
};

/// Ends the name of a leaf that is a loss and no gene, as Notung writes it.
inline constexpr std::string_view lostSuffix = "*LOST";

struct TreeEntry {
    ParsedTree tree{};
    std::optional<Refusal> broken{}; ///< A broken tree keeps its place, so that the others keep their numbers.
    bool isSpeciesTree = false;      ///< Where a file has both kinds, and says which is which.
    int file = 0;                    ///< Where trees come from several.
    std::string packedNodes{};       ///< In place of those of `tree`, in a tenth of their memory.

    void pack();
    /// With its nodes, whether or not they are packed.
    ParsedTree unpacked() const;
};

/// Thousands of trees are packed as they are read.
enum class Nodes : std::uint8_t { Plain, Packed };

struct TreeFile {
    std::string format;
    std::vector<TreeEntry> trees{};
    int brokenCount = 0;
    SourceFile map{}; ///< The hosts of each parasite, in the Nexus of Jane and TreeMap.

    void add(TreeEntry entry, Nodes nodes) {
        if (nodes == Nodes::Packed) entry.pack();
        trees.push_back(std::move(entry));
    }
    /// False once so many are broken that reading on is pointless.
    bool addBroken(const Refusal& refusal) {
        trees.push_back({.broken = refusal});
        return ++brokenCount < 100;
    }
};

enum class Format : std::uint8_t { Newick, Nexus, Xml, Study };
/// By content, never by extension.
Format formatOf(const SourceFile& file);

/// Refuses a file without a single tree that can be read.
TreeFile readTrees(const SourceFile& file, Nodes nodes = Nodes::Plain);

} // namespace reticule
