#include "core/histories/thinning.h"

#include "core/base/invariant.h"

#include <algorithm>
#include <limits>
#include <set>

namespace reticule {

namespace {

constexpr double none = -std::numeric_limits<double>::infinity();

/// The best history through each node of the graph, by the median's sum of (support − ½).
class BestThrough {
public:
    BestThrough(const Histories& histories, const Supports& supports)
        : graph_(histories.graph()), mappingOf_(graph_.events.size()), below_(graph_.events.size(), none),
          down_(graph_.size(), -1), above_(graph_.size(), none), up_(graph_.size(), -1) {
        for (int m = graph_.size() - 1; m >= 0; --m)
            for (int e = graph_.beginOf(m); e < graph_.endOf(m); ++e) {
                INVARIANT(!graph_.events[e].prompt);
                mappingOf_[e] = m;
                const SupportedEvent* event = histories.eventAt(e) < 0 ? nullptr : supports.find(graph_.keyOf(m, e));
                below_[e] = histories.eventAt(e) < 0 ? 0 : (event != nullptr ? event->support : 0) - 0.5;
                for (const int child : graph_.events[e].children)
                    if (child >= 0) below_[e] += below_[down_[child]];
                if (down_[m] < 0 || below_[e] > below_[down_[m]]) down_[m] = e;
            }
        for (const int root : graph_.roots) above_[root] = 0;
        for (int e = 0; e < sizeOf(graph_.events); ++e)
            for (const int child : graph_.events[e].children) {
                const bool startsWithPass = graph_.events[e].move == Move::Pass && up_[mappingOf_[e]] < 0;
                if (child < 0 || startsWithPass || weightOf(e) - below_[down_[child]] <= above_[child]) continue;
                above_[child] = weightOf(e) - below_[down_[child]];
                up_[child] = e;
            }
    }

    double weightOf(int event) const { return above_[mappingOf_[event]] + below_[event]; }

    /// Marks the nodes of the best history through one.
    void keep(int event, std::vector<bool>& kept) const {
        std::vector<int> open;
        for (int e = event; e >= 0 && !kept[e]; e = up_[mappingOf_[e]]) {
            kept[e] = true;
            open.push_back(e);
        }
        const auto goesOn = [&](int mapping) {
            const auto first = kept.begin() + graph_.beginOf(mapping);
            const auto last = kept.begin() + graph_.endOf(mapping);
            return std::find(first, last, true) != last;
        };
        while (!open.empty()) {
            const GraphEvent& next = graph_.events[open.back()];
            open.pop_back();
            for (const int child : next.children) {
                if (child < 0 || goesOn(child)) continue;
                kept[down_[child]] = true;
                open.push_back(down_[child]);
            }
        }
    }

private:
    const Graph& graph_;
    std::vector<int> mappingOf_; ///< By event.
    std::vector<double> below_;  ///< By event, with its own weight.
    std::vector<int> down_;      ///< By mapping, its best event.
    std::vector<double> above_;  ///< By mapping, the weight of all the rest.
    std::vector<int> up_;        ///< By mapping, the event that leads to it, or -1 where a history starts.
};

} // namespace

Graph thinned(const Histories& histories, const Supports& supports, double least, const History& shown) {
    const Graph& graph = histories.graph();
    const BestThrough best(histories, supports);
    // An event has a node for each time slice that it can be in.
    std::vector<int> bestNode(histories.events().size(), -1);
    for (int e = 0; e < sizeOf(graph.events); ++e) {
        const int event = histories.eventAt(e);
        if (event >= 0 && (bestNode[event] < 0 || best.weightOf(e) > best.weightOf(bestNode[event])))
            bestNode[event] = e;
    }

    const std::vector<EventKey> keys = keysOf(shown);
    const std::set<EventKey> isShown(keys.begin(), keys.end());
    std::vector<int> wanted;
    for (int i = 0; i < sizeOf(bestNode); ++i) {
        const EventKey& key = histories.events()[i].key;
        const SupportedEvent* event = supports.find(key);
        if (isShown.contains(key) || (event != nullptr && event->support >= least)) wanted.push_back(bestNode[i]);
    }
    // The best first, so that the others join what is there.
    std::ranges::stable_sort(wanted, std::greater{}, [&](int e) { return best.weightOf(e); });
    std::vector<bool> kept(graph.events.size());
    for (const int e : wanted) best.keep(e, kept);

    Graph out{.clades = graph.clades, .roots = graph.roots};
    for (int m = 0; m < graph.size(); ++m) {
        out.mappings.push_back(graph.mappings[m]);
        out.mappings.back().firstEvent = sizeOf(out.events);
        for (int e = graph.beginOf(m); e < graph.endOf(m); ++e)
            if (kept[e]) out.events.push_back(graph.events[e]);
    }
    return out;
}

} // namespace reticule
