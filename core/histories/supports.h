#pragma once

#include "core/histories/event_key.h"
#include "core/phylo/clades.h"

#include <unordered_map>
#include <vector>

namespace reticule {

struct SupportedEvent {
    EventKey key;
    CladeId clade = noClade;
    CladeId sentClade = noClade;
    SpeciesId lost = noSpecies;
    double support = 0;   ///< The share of the histories that hold it.
    bool certain = false; ///< All of them do, which a rounded share cannot tell.
    bool sure = false;    ///< So probable that it is drawn as if it were certain.
};

/// The events of many histories, found by their keys.
class Supports {
public:
    Supports() = default;
    explicit Supports(const std::vector<SupportedEvent>& events);

    const std::vector<SupportedEvent>& events() const { return events_; }
    /// Null if no history has it.
    const SupportedEvent* find(const EventKey& key) const;
    /// Adds a share to an event's support, and returns its index. A new event starts with none, and is not certain.
    int add(const SupportedEvent& event, double share);

    /// Writes the supports into a history's nodes. An event that is not listed gets 0.
    void mark(History& history) const;

private:
    std::vector<SupportedEvent> events_;
    std::unordered_map<EventKey, int, EventKeyHash> indices_;
};

} // namespace reticule
