#pragma once

#include "core/layout/history/history_figure.h"

#include <map>

namespace reticule {

/// How a gene lineage is drawn.
struct Pen {
    Ink ink = Ink::Text;
    Dash dash = Dash::Solid;

    bool operator==(const Pen&) const = default;
};

/// What tells the lineages of a history apart.
struct LineageLooks {
    std::vector<Pen> pens{};                         ///< By node.
    std::vector<std::pair<std::string, Pen>> keys{}; ///< For the legend.
    std::map<int, std::string> notes{};              ///< By node.

    /// For a part of the history. `nodeOf` gives the nodes that it has.
    LineageLooks of(const std::vector<int>& nodeOf) const;
};

/// A pen for each family or subfamily, under the colours and notes that the user gave.
LineageLooks looksOf(const HistorySubject& subject, const FigureOptions& options);

/// By species node, the colour that the user gave its branch or a clade that holds it, or `Ink::None`.
std::vector<Ink> branchInks(const Network& network, const FigureOptions& options);

} // namespace reticule
