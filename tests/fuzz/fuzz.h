#pragma once

#include "core/io/newick_writer.h"
#include "core/io/tree_file.h"
#include "core/layout/history/history_figure.h"
#include "core/phylo/species_dialects.h"

#include <algorithm>

namespace reticule::fuzz {

/// A refusal is the right answer to bad input. Any other way out is a finding.
template <class Read> int refusing(const Read& read) {
    try {
        read();
    } catch (const Refusal&) {
        return 0;
    }
    return 0;
}

inline SourceFile fileOf(const std::uint8_t* data, std::size_t size, const std::string& prefix = "") {
    return decode("input", prefix + std::string(data, data + size));
}

inline void draw(const Species& species, const History& history) {
    drawHistory({species, history, {}}, {}, [](std::string_view text, const Font&) { return 6.0 * sizeOf(text); }, {});
}

/// Takes the first trees of a file as far as they go, as species and as genes.
inline void useTrees(const SourceFile& file) {
    TreeFile read = readTrees(file);
    read.trees.resize(std::min<std::size_t>(read.trees.size(), 3));
    for (const TreeEntry& entry : read.trees) {
        if (entry.broken) continue;
        const GeneTree tree = unrooted(makeFamily(entry.tree, std::vector(entry.tree.nodes.size(), SpeciesId{0})).tree);
        contracted(tree, edgesToCollapse(tree, 70));
        ParsedTree rewritten = entry.tree;
        toExtendedNewick(rewritten);
        for (const SpeciesOptions& options :
             {SpeciesOptions{.resolvePolytomies = true}, {.outgroup = {"A"}, .datesAreRanks = true}})
            refusing([&] {
                const Species species = makeSpecies(rewritten, options);
                writeNetwork(species.network);
                draw(species, merged({}));
            });
    }
}

} // namespace reticule::fuzz
