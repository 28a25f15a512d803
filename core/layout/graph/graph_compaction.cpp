#include "core/base/text.h"
#include "core/histories/wording.h"
#include "core/layout/graph/graph_outline.h"
#include "core/layout/graph/graph_twins.h"
#include "core/phylo/parasites.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace reticule {
namespace {

CladeId smallerSide(const Graph& graph, int left, int right) {
    return std::ranges::min({graph.mappings[left].clade, graph.mappings[right < 0 ? left : right].clade}, {},
                            [&](CladeId clade) { return std::pair((*graph.clades)[clade].size, clade); });
}

/// The graph with one node for each event, whatever its slice or switching, and one place for each clade on each
/// branch.
class MergedGraph {
public:
    struct Node {
        SupportedEvent event;
        int source = 0;
        int switchings = 0;

        CladeId side = noClade; ///< Makes it no event, but one of the ways in which its event splits its genes.
        std::set<int> next{};   ///< Places, all of which follow.
    };

    explicit MergedGraph(const HistoryGraph& graph) {
        for (int s = 0; s < sizeOf(graph.parts); ++s) add(*graph.parts[s].histories, *graph.supports, s);
        for (const auto& [node, splits] : splits_) {
            std::set<int> ways;
            for (const auto& [side, lineages] : splits) {
                int owner = node;
                if (splits.size() > 1) {
                    owner = sizeOf(nodes);
                    ways.insert(owner);
                    nodes.push_back({.event = nodes[node].event, .side = side});
                }
                for (const auto& [_, reached] : lineages) follow(owner, reached);
            }
            if (!ways.empty()) nodes[node].next = {placeWith(ways)};
        }
    }

    std::vector<Node> nodes;
    std::vector<std::set<int>> places{{}}; ///< The events that can come next. The first place is the start.

private:
    /// Places with the same options are one choice.
    int placeWith(const std::set<int>& options) {
        const auto [entry, fresh] = placeByOptions_.emplace(options, sizeOf(places));
        if (fresh) places.push_back(options);
        return entry->second;
    }

    /// A lineage goes on in one of the places that it can reach. A gene's own leaf is no news.
    void follow(int node, const std::set<int>& reached) {
        std::set<int> options;
        for (const int place : reached) options.insert(places[place].begin(), places[place].end());
        if (options.size() > 1 || nodes[*options.begin()].event.key.move != Move::Leaf)
            nodes[node].next.insert(placeWith(options));
    }

    void add(const Histories& histories, const Supports& supports, int source) {
        std::vector<int> nodeOf;
        for (const SupportedEvent& event : histories.events()) {
            const auto [entry, fresh] = nodeByKey_.emplace(event.key, sizeOf(nodes));
            if (fresh) {
                // A sample of the switchings can miss an event.
                const SupportedEvent* overAll = supports.find(event.key);
                nodes.push_back({overAll != nullptr
                                     ? *overAll
                                     : SupportedEvent{event.key, event.clade, event.sentClade, event.lost},
                                 source});
            }
            nodeOf.push_back(entry->second);
            ++nodes[entry->second].switchings;
        }
        const Graph& graph = histories.graph();
        std::vector<int> placeOf(graph.size(), -1);
        for (int m = graph.size() - 1; m >= 0; --m) {
            const Mapping& mapping = graph.mappings[m];
            int passesTo = -1;
            for (int e = graph.beginOf(m); e < graph.endOf(m); ++e) {
                if (!histories.isLive(e)) continue;
                if (histories.eventAt(e) < 0) {
                    passesTo = placeOf[graph.events[e].children[0]];
                    continue;
                }
                placeOf[m] = placeByBranch_.emplace(std::pair(mapping.clade, mapping.at), sizeOf(places)).first->second;
                if (placeOf[m] == sizeOf(places)) places.emplace_back();
                const int node = nodeOf[histories.eventAt(e)];
                places[mapping.clade == graph.clades->root() ? 0 : placeOf[m]].insert(node);
                const auto [left, right] = graph.events[e].children;
                for (const int child : {left, right})
                    if (child >= 0)
                        splits_[node][smallerSide(graph, left, right)][graph.mappings[child].clade].insert(
                            placeOf[child]);
            }
            if (placeOf[m] < 0) placeOf[m] = passesTo;
            else if (passesTo >= 0 && passesTo != placeOf[m])
                places[placeOf[m]].insert(places[passesTo].begin(), places[passesTo].end());
        }
    }

    /// By node, then by the smaller side of its split, then by clade: the places that the clade reaches.
    std::map<int, std::map<CladeId, std::map<CladeId, std::set<int>>>> splits_;
    std::map<std::set<int>, int> placeByOptions_;
    std::map<EventKey, int> nodeByKey_;
    std::map<std::pair<CladeId, SpeciesId>, int> placeByBranch_;
};

class Compactor {
public:
    Compactor(const HistoryGraph& graph, const Network& network, const History& history,
              const std::set<EventKey>& opened)
        : network_(network), clades_(*graph.parts[0].histories->graph().clades), rootWasSought_(graph.rootWasSought),
          sameSupport_(graph.isWhole ? 1e-12 : 0.02), graph_(graph), opened_(opened), names_(clades_),
          keys_(keysOf(history)), inHistory_(keys_.begin(), keys_.end()), parents_(graph_.nodes.size()),
          optional_(graph_.nodes.size()), outlineNode_(graph_.nodes.size(), -1), choiceNode_(graph_.places.size(), -1) {
        out_.switchings = sizeOf(graph.parts);
        const auto count = [&](int place) {
            for (const int option : graph_.places[place]) {
                ++parents_[option];
                optional_[option] = optional_[option] || graph_.places[place].size() > 1;
            }
        };
        count(0);
        for (const MergedGraph::Node& node : graph_.nodes) std::ranges::for_each(node.next, count);
        for (int i = 1; i < history.size(); ++i) {
            int above = history[i].parent;
            while (history[above].event == Event::Pass) above = history[above].parent;
            follows_.emplace(keys_[above], keys_[i]);
            sides_.emplace(keys_[above], keys_[i].genes);
        }
    }

    GraphOutline run() {
        out_.nodes[enter(0)].start = true;
        for (std::size_t i = 0; i < waiting_.size(); ++i) expand(waiting_[i]);
        for (const auto& [ends, shown] : edges_) out_.edges.push_back({ends.first, ends.second, shown});
        std::vector<CladeId> named(out_.nodes.size(), noClade);
        for (const int node : waiting_) named[outlineNode_[node]] = cladeNamedBy(node);
        tellAlternativesApart(out_, named, clades_);
        return std::move(out_);
    }

private:
    bool isCertain(int node) const { return graph_.nodes[node].event.certain; }
    const EventKey& keyOf(int node) const { return graph_.nodes[node].event.key; }

    bool isSplit(int node) const { return graph_.nodes[node].side != noClade; }
    bool isShown(int node) const {
        return isSplit(node) ? sides_.contains({keyOf(node), clades_[graph_.nodes[node].side].signature})
                             : inHistory_.contains(keyOf(node));
    }
    bool isFollowedBy(int node, int next) const {
        return isShown(node) && (isSplit(next) ? isShown(next) : follows_.contains({keyOf(node), keyOf(next)}));
    }

    CladeId cladeNamedBy(int node) const {
        const MergedGraph::Node& own = graph_.nodes[node];
        if (isSplit(node)) return own.side;
        return own.event.sentClade != noClade ? own.event.sentClade : own.event.clade;
    }

    /// A transfer or a duplication that only some histories have is what a reader compares them by.
    bool makesADifference(int node) const {
        const Move move = keyOf(node).move;
        return !isCertain(node) && !graph_.nodes[node].event.sure && (isTransfer(move) || move == Move::Duplication);
    }

    /// Whether one event always brings the other with it, and nothing else does.
    bool belongsWith(int node, int parent) const {
        const MergedGraph::Node& own = graph_.nodes[node];
        const MergedGraph::Node& above = graph_.nodes[parent];
        return parents_[node] == 1 && !makesADifference(node) && !opened_.contains(keyOf(node)) &&
               own.switchings == above.switchings && isCertain(node) == isCertain(parent) &&
               own.event.sure == above.event.sure &&
               (own.event.sure || std::abs(own.event.support - above.event.support) < sameSupport_);
    }

    int visit(int node) {
        if (outlineNode_[node] >= 0) return outlineNode_[node];
        const MergedGraph::Node& from = graph_.nodes[node];
        if (isSplit(node))
            out_.nodes.push_back(
                {.kind = GraphNode::Split,
                 .title = from.event.clade == clades_.root() && rootWasSought_ ? "Root beside" : "Split off",
                 .detail = names_[cladeNamedBy(node)],
                 .shown = isShown(node)});
        else
            out_.nodes.push_back({.key = keyOf(node),
                                  .title = headline(keyOf(node), network_, vocabularyOf(*clades_.genes())),
                                  .detail = names_[cladeNamedBy(node)],
                                  .support = from.event.support,
                                  .certain = isCertain(node),
                                  .sure = from.event.sure,
                                  .shown = isShown(node),
                                  .switchings = from.switchings,
                                  .source = from.source});
        waiting_.push_back(node);
        outlineNode_[node] = sizeOf(out_.nodes) - 1;
        return outlineNode_[node];
    }

    /// The node that a place stands for: its only event, or a choice between several.
    int enter(int place) {
        const std::set<int>& options = graph_.places[place];
        if (options.size() == 1) return visit(*options.begin());
        if (choiceNode_[place] >= 0) return choiceNode_[place];
        const int choice = sizeOf(out_.nodes);
        choiceNode_[place] = choice;
        out_.nodes.push_back({.kind = GraphNode::Choice, .title = "or"});
        for (const int option : options) {
            const int next = visit(option);
            if (place == 0 && keyOf(option) == keys_[0]) out_.nodes[choice].shown = true;
            edges_[{choice, next}] = place == 0 && keyOf(option) == keys_[0];
        }
        return choice;
    }

    void expand(int head) {
        const int index = outlineNode_[head];
        // An alternative stays in sight, since it is what the histories differ in.
        const bool folds = !optional_[head] && !makesADifference(head) && !opened_.contains(keyOf(head));
        std::vector<int> members{head};
        for (std::size_t i = 0; i < members.size(); ++i) {
            const int member = members[i];
            for (const int place : graph_.nodes[member].next) {
                const std::set<int>& options = graph_.places[place];
                if (folds && options.size() == 1 && belongsWith(*options.begin(), member)) {
                    members.push_back(*options.begin());
                    continue;
                }
                const int next = enter(place);
                bool& shown = edges_[{index, next}];
                for (const int option : options) {
                    if (!isFollowedBy(member, option)) continue;
                    shown = true;
                    out_.nodes[next].shown = true;
                    if (options.size() > 1) edges_[{next, outlineNode_[option]}] = true;
                }
            }
        }
        if (members.size() == 1) return;
        GraphNode& fold = out_.nodes[index];
        fold.kind = GraphNode::Fold;
        fold.title = counted(sizeOf(members), "event");
        fold.detail = names_[graph_.nodes[head].event.clade];
        for (const int member : members) {
            fold.members.push_back(keyOf(member));
            fold.support = std::min(fold.support, graph_.nodes[member].event.support);
        }
    }

    const Network& network_;
    const Clades& clades_;
    bool rootWasSought_;
    double sameSupport_; ///< Probabilities are never quite the same.
    MergedGraph graph_;
    const std::set<EventKey>& opened_;
    CladeNames names_;
    std::vector<EventKey> keys_;
    std::set<EventKey> inHistory_;
    std::set<std::pair<EventKey, EventKey>> follows_; ///< In the history.
    std::set<std::pair<EventKey, Signature>> sides_;  ///< Its events, with the genes of each child.
    std::vector<int> parents_;
    std::vector<bool> optional_;
    std::vector<int> outlineNode_;
    std::vector<int> choiceNode_;
    std::vector<int> waiting_;
    std::map<std::pair<int, int>, bool> edges_;
    GraphOutline out_;
};

} // namespace

GraphOutline compactGraph(const HistoryGraph& graph, const Network& network, const History& history,
                          const std::set<EventKey>& opened) {
    return Compactor(graph, network, history, opened).run();
}

} // namespace reticule
