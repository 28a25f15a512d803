#include "core/histories/supports.h"

namespace reticule {

Supports::Supports(const std::vector<SupportedEvent>& events) : events_(events) {
    for (int i = 0; i < sizeOf(events); ++i) indices_.emplace(events[i].key, i);
}

const SupportedEvent* Supports::find(const EventKey& key) const {
    const auto found = indices_.find(key);
    return found == indices_.end() ? nullptr : &events_[found->second];
}

int Supports::add(const SupportedEvent& event, double share) {
    const auto [entry, fresh] = indices_.try_emplace(event.key, sizeOf(events_));
    if (fresh) events_.push_back({event.key, event.clade, event.sentClade, event.lost});
    events_[entry->second].support += share;
    return entry->second;
}

void Supports::mark(History& history) const {
    const std::vector<EventKey> keys = keysOf(history);
    for (int i = 0; i < history.size(); ++i) {
        if (keys[i].move == Move::Pass) continue;
        const SupportedEvent* event = find(keys[i]);
        history.nodes[i].support = event != nullptr ? event->support : 0;
        history.nodes[i].certain = event != nullptr && event->certain;
        history.nodes[i].sure = event != nullptr && event->sure;
    }
}

} // namespace reticule
