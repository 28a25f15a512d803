#include "core/histories/counts.h"
#include "core/base/invariant.h"

#include <algorithm>
#include <map>
#include <memory>

namespace reticule {

namespace {

constexpr std::size_t usualEventsEach = 4; // for a gene

/// Most factors are one, and a product is slow.
void addProduct(BigCount& sum, const BigCount& first, const BigCount& second) {
    if (second == 1) sum += first;
    else sum += first * second;
}

} // namespace

double ratio(const BigCount& part, const BigCount& whole) {
    const std::size_t bits = boost::multiprecision::msb(whole);
    if (bits < 900) return part.convert_to<double>() / whole.convert_to<double>();
    return (part >> (bits - 900)).convert_to<double>() / (whole >> (bits - 900)).convert_to<double>();
}

Histories::Histories(Graph graph, const Progress& progress)
    : graph_(std::move(graph)), counts_(std::make_unique<Counts>()) {
    countBelow(progress);
    countHolders(progress);
    count_ = counts_->total.str();
}

Histories::~Histories() = default;

void Histories::countBelow(const Progress& progress) {
    Counts& counts = *counts_;
    counts.below.resize(graph_.size());
    counts.pool.reserve(usualEventsEach * graph_.clades->genes()->size());

    for (int m = graph_.size() - 1; m >= 0; --m) {
        Counts::Below& below = counts.below[m];
        for (int e = graph_.beginOf(m); e < graph_.endOf(m); ++e) {
            const GraphEvent& event = graph_.events[e];
            INVARIANT(event.children[0] < 0 || event.children[0] > m);
            if (event.move == Move::Pass) below.passing = counts.below[event.children[0]].all;
            else if (!counts.isPossible(event)) continue;
            else if (below.acting == Counts::zero) below.acting = counts.keep(counts.waysOf(event));
            else counts.pool[below.acting] += counts.waysOf(event);
        }
        if (below.acting == Counts::zero) below.all = below.passing;
        else if (below.passing == Counts::zero) below.all = below.acting;
        else below.all = counts.keep(counts.acting(m) + counts.passing(m));
        progress.check();
    }
    for (const int root : graph_.roots) counts.total += counts.acting(root);
}

/// The index into `events` of a node of the graph. `listed` holds the events of its clade so far.
int Histories::listEvent(int mapping, int graphEvent, std::map<EventKey, int>& listed) {
    const auto [entry, fresh] = listed.emplace(graph_.keyOf(mapping, graphEvent), sizeOf(events_));
    if (!fresh) return entry->second;
    const GraphEvent& event = graph_.events[graphEvent];
    const CladeId sent = isTransfer(event.move) ? graph_.mappings[event.last()].clade : noClade;
    events_.push_back({entry->first, graph_.mappings[mapping].clade, sent, event.lost});
    counts_->holders.emplace_back();
    return entry->second;
}

// The outside half of inside-outside: in how many ways the rest of a history leads to each mapping.
void Histories::countHolders(const Progress& progress) {
    Counts& counts = *counts_;
    std::vector<BigCount> above(counts.pool.size());       // by `all`, so shared along a chain of passes
    std::vector<BigCount> aboveActing(counts.pool.size()); // by `acting`: ways that allow no pass here
    std::vector<bool> reached(graph_.size());
    for (const int root : graph_.roots) aboveActing[counts.below[root].acting] = 1;
    eventAt_.assign(graph_.events.size(), -1);
    live_.assign(graph_.events.size(), false);
    events_.reserve(usualEventsEach * graph_.clades->genes()->size());
    counts.holders.reserve(events_.capacity());

    const auto lead = [&](int child, const BigCount& ways, const GraphEvent& event, int sibling) {
        if (child < 0) return;
        const BigCount& free = event.prompt ? counts.acting(sibling) : counts.all(sibling);
        if (!free.is_zero()) {
            addProduct(above[counts.below[child].all], ways, free);
            reached[child] = true;
        }
        if (event.prompt) addProduct(aboveActing[counts.below[child].acting], ways, counts.passing(sibling));
    };
    std::map<EventKey, int> ofClade;
    for (int m = 0; m < graph_.size(); ++m) {
        const Counts::Below& below = counts.below[m];
        if (m > 0 && graph_.mappings[m].clade != graph_.mappings[m - 1].clade) ofClade.clear();
        const BigCount ways = below.acting == Counts::zero ? BigCount() : above[below.all] + aboveActing[below.acting];
        for (int e = graph_.beginOf(m); e < graph_.endOf(m); ++e) {
            const GraphEvent& event = graph_.events[e];
            if (event.move == Move::Pass) {
                if (!reached[m] || below.passing == Counts::zero) continue;
                live_[e] = true;
                reached[event.children[0]] = true;
                if (below.acting != Counts::zero) above[below.passing] += above[below.all];
            } else if (!ways.is_zero() && counts.isPossible(event)) {
                live_[e] = true;
                lead(event.children[0], ways, event, event.children[1]);
                lead(event.children[1], ways, event, event.children[0]);
                eventAt_[e] = listEvent(m, e, ofClade);
                addProduct(counts.holders[eventAt_[e]], ways, counts.waysOf(event));
            }
        }
        progress.check();
    }
    for (int i = 0; i < sizeOf(events_); ++i) {
        events_[i].certain = counts.holders[i] == counts.total;
        events_[i].support = events_[i].certain ? 1 : ratio(counts.holders[i], counts.total);
    }
}

std::string Histories::countWithEquivalents() const {
    std::vector<BigCount> pool{1}; // for the child that an event lacks
    std::vector<int> entry(graph_.size());
    const auto below = [&](int mapping) -> const BigCount& {
        return mapping < 0 ? pool.front() : pool[entry[mapping]];
    };
    for (int m = graph_.size() - 1; m >= 0; --m) {
        if (graph_.endOf(m) - graph_.beginOf(m) == 1 && graph_.events[graph_.beginOf(m)].move == Move::Pass) {
            entry[m] = entry[graph_.events[graph_.beginOf(m)].children[0]];
            continue;
        }
        BigCount sum;
        for (int e = graph_.beginOf(m); e < graph_.endOf(m); ++e) {
            const auto [first, second] = graph_.events[e].children;
            if (second < 0) sum += below(first);
            else sum += below(first) * below(second);
        }
        entry[m] = sizeOf(pool);
        pool.push_back(std::move(sum));
    }
    BigCount total;
    for (const int root : graph_.roots) total += below(root);
    return total.str();
}

int Histories::find(const EventKey& key) const {
    const auto found = std::ranges::find(events_, key, &SupportedEvent::key);
    return found == events_.end() ? -1 : static_cast<int>(found - events_.begin());
}

std::string Histories::holdersOf(int event) const { return counts_->holders[event].str(); }

} // namespace reticule
