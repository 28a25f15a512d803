#pragma once

#include "core/layout/figure_options.h"
#include "core/phylo/species.h"

#include <functional>

namespace reticule {

/// A species phylogeny as plain lines, for the figures that are about many families. Its tips are at x = 0.
struct PlainTree {
    using Branches = std::pair<SpeciesId, SpeciesId>;

    /// With `rowForEach`, inner branches get a row of their own between their two clades. Nodes move back in time
    /// until each pair of `contemporaries` overlaps. It fills `width`, if there is one.
    PlainTree(const Species& species, const FigureOptions& options, double pitch, bool rowForEach,
              const std::vector<Branches>& contemporaries = {}, double width = Room::any);

    /// Where the branch above a node starts.
    double startOf(SpeciesId x) const { return x == network.root() ? at[x].x - step / 2 : at[network.parent(x)].x; }
    /// Branches are Item::Lineage, and names Item::Species. Returns, by node, where its name or its branch ends.
    std::vector<double> paint(Sheet& sheet, const std::function<Style(SpeciesId)>& styleOf, const Font& font,
                              double nameWidth) const;

    static constexpr double nameGap = 8;

    const Network& network;
    const FigureOptions& options;
    std::vector<Point> at;
    std::vector<SpeciesId> rowOf; ///< The lowest node of its straight run, which owns the row.
    double step = 0;
    double height = 0;
};

/// The font of species' names, and the width of the longest, which may take only a share of the sheet's room.
Font speciesFont(const FigureOptions& options, double pitch);
double speciesNamesWidth(const Sheet& sheet, const Network& network, const FigureOptions& options, const Font& font);

} // namespace reticule
