#include "core/models/switchings/relevance.h"

namespace reticule {

Relevance::Relevance(const Problem& problem, bool transfers)
    : network_(problem.species.network), occupied_(network_.size()), counted_(countedLeaves(problem)),
      sorts_(problem.sorts),
      staysLow_(!problem.fromRoot && (!transfers || problem.costs.transfer >= problem.costs.duplication)) {
    for (const Gene& gene : *problem.clades.genes()) {
        if (occupied_[gene.species] == 0) ++speciesCount_;
        occupied_[gene.species] = 1;
    }
}

std::vector<SpeciesId> Relevance::openAndRelevant(const Switching& switching,
                                                  const std::vector<SpeciesId>& hybrids) const {
    struct State {
        int sureSpecies = 0;   ///< The family's species that are certain to be below it.
        bool bearing = false;  ///< Some of them may be.
        bool alive = false;    ///< Some leaf is certain to be.
        bool visited = false;  ///< A lineage may come here.
        bool watched = false;  ///< Whether it is alive decides a loss.
        bool relevant = false; ///< Some arc into it may carry a lineage, or decide a loss.
    };
    std::vector<State> states(network_.size());
    const auto isCertain = [&](SpeciesId x, SpeciesId y) { return !network_.isReticulation(y) || switching[y] == x; };
    SpeciesId top = noSpecies; // the highest node at which an optimal history may start
    for (const SpeciesId x : network_.upwards()) {
        State& state = states[x];
        state.sureSpecies = occupied_[x];
        state.bearing = occupied_[x] > 0;
        state.alive = counted_[x];
        for (const SpeciesId y : network_[x].children) {
            state.bearing |= isOn(switching, x, y) && states[y].bearing;
            if (!isCertain(x, y)) continue;
            state.sureSpecies += states[y].sureSpecies;
            state.alive |= states[y].alive;
        }
        if (top == noSpecies && staysLow_ && state.sureSpecies == speciesCount_) top = x;
    }
    if (top == noSpecies) top = network_.root();
    states[top].visited = true;
    for (const SpeciesId x : network_.downwards()) {
        const std::vector<SpeciesId>& children = network_[x].children;
        const auto carries = [&](SpeciesId y) {
            return states[x].visited && isOn(switching, x, y) && states[y].bearing;
        };
        for (const SpeciesId y : children) {
            const SpeciesId other = y == children.front() ? children.back() : children.front();
            const bool siblingCarries = other != y && carries(other);
            const bool decidesParent = states[x].watched && !states[x].alive;
            const bool mayLive = !sorts_ || states[y].bearing;
            const bool watched = mayLive && isOn(switching, x, y) && (siblingCarries || decidesParent);
            states[y].visited |= carries(y);
            states[y].watched |= watched;
            states[y].relevant |= watched || carries(y);
        }
    }
    std::vector<SpeciesId> open;
    for (const SpeciesId hybrid : hybrids)
        if (switching[hybrid] == noSpecies && states[hybrid].relevant) open.push_back(hybrid);
    return open;
}

} // namespace reticule
