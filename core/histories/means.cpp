#include "core/histories/counts.h"

#include <algorithm>

namespace reticule {

namespace {

/// The share of the histories that reach a mapping, by how they may go on from it.
struct Arriving {
    double any = 0;
    double acting = 0;
    double passing = 0;
};

} // namespace

// Supports leave out the passes, which copies need. So the shares are sent down the graph from its roots.
void Histories::addMeans(BranchMeans& means, const std::function<double(SpeciesId)>& weightAt) const {
    const Counts& counts = *counts_;
    std::vector<Arriving> arriving(graph_.size());
    for (const int root : graph_.roots) {
        const SpeciesId x = graph_.mappings[root].at;
        arriving[root].acting = ratio(counts.acting(root), counts.total);
        means.add(x, Measure::Origins, arriving[root].acting * weightAt(x));
    }

    const auto shareOf = [&](int m, const GraphEvent& event) {
        const auto [any, acting, passing] = arriving[m];
        if (graph_.endOf(m) - graph_.beginOf(m) == 1) return any + acting + passing;
        if (event.move == Move::Pass) return any * ratio(counts.passing(m), counts.all(m)) + passing;
        const BigCount ways = counts.waysOf(event);
        return any * ratio(ways, counts.all(m)) + acting * ratio(ways, counts.acting(m));
    };
    const auto sendDown = [&](const GraphEvent& event, double share) {
        const auto [first, second] = event.children;
        if (!event.prompt) {
            for (const int child : event.children)
                if (child >= 0) arriving[child].any += share;
            return;
        }
        const double firstActs = share * ratio(counts.acting(first) * counts.all(second), counts.waysOf(event));
        arriving[first].acting += firstActs;
        arriving[first].passing += share - firstActs;
        if (second < 0) return;
        arriving[second].any += firstActs;
        arriving[second].acting += share - firstActs;
    };

    const bool sorts = std::ranges::count(graph_.events, Move::Coalescence, &GraphEvent::move) > 0;
    Entries entries;
    for (int m = 0; m < graph_.size(); ++m)
        for (int e = graph_.beginOf(m); e < graph_.endOf(m); ++e) {
            if (!live_[e]) continue;
            const GraphEvent& event = graph_.events[e];
            const double share = shareOf(m, event);
            const double weight = share * weightAt(graph_.mappings[m].at);
            sendDown(event, share);
            means.add(happeningAt(graph_, m, e), weight);
            if (event.lost != noSpecies) means.add({Event::Loss, event.lost}, weight);
            if (!sorts || event.move == Move::Coalescence) continue;
            for (const int child : event.children)
                if (child >= 0) entries[{graph_.mappings[m].at, graph_.mappings[child].at}] += share;
        }
    means.addExtraLineages(entries, weightAt);
}

} // namespace reticule
