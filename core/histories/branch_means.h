#pragma once

#include "core/histories/graph.h"

#include <array>
#include <functional>
#include <map>

namespace reticule {

enum class Measure : std::uint8_t { Origins, Duplications, Losses, TransfersIn, TransfersOut, Conversions, Copies };
inline constexpr std::array measureIds{"origins",       "duplications", "losses", "transfers_in",
                                       "transfers_out", "conversions",  "copies"};

/// One step of a lineage, whether it is read from a history, a graph or a table of chances.
struct Happening {
    Event event;
    SpeciesId at;
    SpeciesId next = noSpecies; ///< Where a part that is not sent away goes on, or is lost.
    SpeciesId recipient = noSpecies;

    /// The one definition of a copy: a lineage that reaches the node at the lower end of its branch. Its step then
    /// leaves nothing of it on that branch.
    bool isCopy() const { return event != Event::Loss && next != at; }
};

Happening happeningAt(const History& history, int node);
/// Without the loss that the event may bring.
Happening happeningAt(const Graph& graph, int mapping, int event);

/// Events and copies on each branch, as means over histories. Branches with none are left out.
struct BranchMeans {
    std::map<SpeciesId, std::array<double, measureIds.size()>> branches;
    std::map<std::pair<SpeciesId, SpeciesId>, double> transfers; ///< By donor and recipient.

    double at(SpeciesId x, Measure measure) const;
    double total(Measure measure) const;

    void add(SpeciesId x, Measure measure, double amount);
    void add(const Happening& happening, double weight);
    void add(const History& history, double weight = 1);
    /// It also rounds, as sums taken in another order differ in their last bits, and the order is the file's.
    void divide(double by);
};

} // namespace reticule
