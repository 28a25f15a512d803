#include "core/histories/event_list.h"

#include <algorithm>
#include <map>

namespace reticule {

namespace {

/// The node of each event of a history. A loss is part of the event above it.
std::map<EventKey, int> nodesByEvent(const History& history) {
    const std::vector<EventKey> keys = keysOf(history);
    const std::vector<int> below = history.geneCounts();
    std::map<EventKey, int> nodes;
    for (int i = 0; i < history.size(); ++i)
        if (below[i] > 0 && keys[i].move != Move::Leaf && keys[i].move != Move::Pass) nodes.emplace(keys[i], i);
    return nodes;
}

} // namespace

EventList::EventList(const History& history) : history_(history) {
    const std::vector<int> below = history.geneCounts();
    for (const auto& [key, i] : nodesByEvent(history)) {
        const HistoryNode& node = history[i];
        Row row{
            .key = key, .genes = {noClade, i, below[i]}, .support = node.support, .certain = node.certain, .node = i};
        row.kind = key.move == Move::Duplication ? nameOf(node.event) : nameOf(key.move);
        if (const int sent = history.sentChild(i); sent >= 0) row.sent = {noClade, sent, below[sent]};
        for (const int child : node.children)
            if (child >= 0 && below[child] == 0) row.lost = history[child].at;
        rows_.push_back(row);
    }
    std::ranges::sort(rows_, {}, &Row::node);
}

EventList::EventList(const std::vector<SupportedEvent>& events, const Clades& clades, const History& history)
    : clades_(&clades), history_(history) {
    const std::map<EventKey, int> shown = nodesByEvent(history);
    const auto genesOf = [&](CladeId clade) {
        return clade == noClade ? Genes{} : Genes{clade, -1, clades[clade].size};
    };
    for (const SupportedEvent& event : events) {
        if (event.key.move == Move::Leaf) continue;
        const auto found = shown.find(event.key);
        const int node = found == shown.end() ? -1 : found->second;
        rows_.push_back({event.key, event.lost, genesOf(event.clade), genesOf(event.sentClade), event.support,
                         event.certain, nameOf(event.key.move), node});
    }
}

std::vector<std::string> EventList::namesOf(const Genes& genes, std::size_t most) const {
    std::vector<std::string> names;
    if (genes.count > 0)
        for (const GeneId gene :
             genes.clade != noClade ? clades_->genesOf(genes.clade, most) : history_.genesBelow(genes.node, most))
            names.push_back((*history_.genes)[gene].name);
    return names;
}

} // namespace reticule
