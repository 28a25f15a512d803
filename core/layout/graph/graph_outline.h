#pragma once

#include "core/models/answer.h"

#include <optional>
#include <set>

namespace reticule {

/// The graph view joins the graphs of at most this many distinct tied switchings.
inline constexpr int mostJoinedSwitchings = 12;

struct GraphNode {
    enum Kind : std::uint8_t {
        Event,
        Choice,
        Fold,
        Split, ///< One of the roots or resolutions that an event can have.
        Mapping,
        Step
    } kind = Event; ///< The last two are the whole graph's.
    EventKey key{};
    std::vector<EventKey> members{}; ///< Of a fold, from its top down.
    std::string title{};
    std::string detail{};
    double support = 0;
    bool certain = false;
    bool sure = false;
    bool shown = false; ///< Part of the current history.
    bool start = false;
    bool more = false;  ///< Some of its neighbours are hidden.
    int switchings = 1; ///< How many of the joined ones have it.
    int source = 0;     ///< The first of those.
};

struct GraphEdge {
    int from;
    int to;
    bool shown = false;
};

/// What the graph view shows, before it has places.
struct GraphOutline {
    std::vector<GraphNode> nodes;
    std::vector<GraphEdge> edges;
    bool whole = false;
    int hidden = 0;
    int switchings = 1;

    /// The node that is or holds an event, or -1.
    int find(const EventKey& key) const;
    /// Keeps the nodes nearest to an event, or else to the start.
    void keepAround(const std::optional<EventKey>& focus, int most);
};

/// Where the histories differ: passes are contracted, slices merged, and parts with no alternative folded,
/// except for the `opened` events. `history` is from the graph's first part.
GraphOutline compactGraph(const HistoryGraph& graph, const Network& network, const History& history,
                          const std::set<EventKey>& opened);

/// The graph of Algorithm 3, or its `most` nodes around an event.
GraphOutline wholeGraph(const HistoryGraph& of, const Network& network, const History& history,
                        const std::optional<EventKey>& focus, int most);

} // namespace reticule
