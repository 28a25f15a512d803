#pragma once

#include "core/histories/graph.h"

#include <array>
#include <functional>
#include <map>

namespace reticule {

enum class Measure : std::uint8_t {
    Origins,
    Duplications,
    Losses,
    TransfersIn,
    TransfersOut,
    Conversions,
    Copies,
    ExtraLineages
};
inline constexpr std::array measureIds{"origins",       "duplications", "losses", "transfers_in",
                                       "transfers_out", "conversions",  "copies", "extra_lineages"};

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

/// How many lineages go from a node into one of its children.
using Entries = std::map<std::pair<SpeciesId, SpeciesId>, double>;
/// Empty unless some of its lineages coalesce, as only those can be extra.
Entries sortingEntriesOf(const History& history);

/// Events and copies on each branch, as means over histories. Branches with none are left out.
struct BranchMeans {
    std::map<SpeciesId, std::array<double, measureIds.size()>> branches;
    std::map<std::pair<SpeciesId, SpeciesId>, double> transfers; ///< By donor and recipient.

    double at(SpeciesId x, Measure measure) const;
    double total(Measure measure) const;

    void add(SpeciesId x, Measure measure, double amount);
    void add(const Happening& happening, double weight);
    void add(const History& history, double weight = 1);
    /// All but one of those that enter a branch. Where its sibling has none, it only goes on from the branch above.
    void addExtraLineages(const Entries& entries, const std::function<double(SpeciesId)>& weightAt);
    /// With its branches numbered otherwise.
    BranchMeans moved(const std::function<SpeciesId(SpeciesId)>& placeOf) const;
    void add(const BranchMeans& other);
    /// It also rounds, as sums taken in another order differ in their last bits, and the order is the file's.
    void divide(double by);
};

} // namespace reticule
