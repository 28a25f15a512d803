// Two figures that say how far an event can be trusted, beyond its support.
#pragma once

#include "core/models/answer.h"

#include <unordered_map>

namespace reticule {

/// At how many of the costs around the user's each event is in some optimal history.
struct NearbyCosts {
    int tried = 0;
    std::unordered_map<EventKey, int, EventKeyHash> held;

    int countOf(const EventKey& event) const;
    double shareOf(const EventKey& event) const { return static_cast<double>(countOf(event)) / tried; }
};

/// Whether the settings have costs that can be moved against each other.
bool hasNearbyCosts(const Settings& settings);
/// Reconciles the family anew at each, with its pins and root but no conditions. Missing unless every one of those
/// answers is exact and lists all its events, as a count that is too low would mislead.
std::optional<NearbyCosts> nearbyCostsOf(const Answer& answer, const Progress& progress);

/// The species of a duplication's two copies (Ensembl's duplication consistency score).
struct SpeciesOverlap {
    int shared = 0;
    int all = 0;

    double share() const { return static_cast<double>(shared) / all; }
};

/// By row of the list. Missing for other events, and for a duplication whose two copies are not known.
std::vector<std::optional<SpeciesOverlap>> speciesOverlapsOf(const Answer& answer, const History& shown,
                                                             const EventList& list);

} // namespace reticule
