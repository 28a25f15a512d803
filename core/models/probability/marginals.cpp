#include "core/models/probability/marginals.h"

#include "core/models/answer.h"

namespace reticule {

namespace {

constexpr double leastListed = 1e-5;

} // namespace

EventKey keyOf(const Stride& stride, const ChanceTable& table) {
    EventKey key{table.clades()[stride.from.clade].signature, stride.move, table.sites()[stride.from.site].at,
                 stride.lost};
    if (isTransfer(stride.move)) {
        key.other = table.sites()[stride.sent().site].at;
        key.sent = table.clades()[stride.sent().clade].signature;
    }
    return key;
}

void Marginals::add(const Stride& stride, double probability, const ChanceTable& table) {

    const Sites& sites = table.sites();
    const bool sends = isTransfer(stride.move);
    Happening happening{eventOf(stride.move), sites[stride.from.site].at, stride.lost};

    if (stride.first.clade != noClade && stride.move != Move::TransferLoss)
        happening.next = sites[stride.first.site].at;
    means.add(happening, probability);
    if (stride.lost != noSpecies) means.add({Event::Loss, stride.lost}, probability);
    if (stride.move == Move::Pass || probability <= leastListed || (sends && stride.sent().site < 0)) return;

    const EventKey key = keyOf(stride, table);
    supports.add({key, stride.from.clade, sends ? stride.sent().clade : noClade, stride.lost}, probability);
    if (sends) means.transfers[{key.at, key.other}] += probability;
}

void Marginals::addSplit(const Clades& clades, CladeId clade, const Split& split, double probability) {
    const Signature all = clades[clades.root()].signature;
    edges_[edgeName(clades[split.left].signature, all)] += probability;
    // The two edges of the root are one.
    if (clade != clades.root()) edges_[edgeName(clades[split.right].signature, all)] += probability;
}

void Marginals::addArrival(Signature genes, SpeciesId recipient, double probability) {
    means.add(recipient, Measure::TransfersIn, probability);
    if (probability > leastListed) arrivals_[{genes, recipient}] += probability;
}

void Marginals::add(const std::vector<Stride>& history, const ChanceTable& table) {
    const Sites& sites = table.sites();
    addOrigin(sites[history.front().from.site].at, 1);
    for (const Stride& stride : history) {
        add(stride, 1, table);
        if (isFork(stride.move))
            addSplit(table.clades(), stride.from.clade, {stride.first.clade, stride.second.clade}, 1);
        if (isTransfer(stride.move))
            addArrival(table.clades()[stride.sent().clade].signature, sites[stride.sent().site].at, 1);
    }
}

void Marginals::finish(double total) {
    constexpr double leastKept = 5e-4;
    std::vector<SupportedEvent> kept;
    for (SupportedEvent event : supports.events()) {
        event.certain = event.key.move == Move::Leaf;
        event.support = event.certain ? 1 : std::min(1.0, event.support / total);
        event.sure = event.support >= sureFrom;
        if (event.support >= leastKept) kept.push_back(event);
    }
    supports = Supports(kept);
    means.divide(total);
    for (auto& [transfer, probability] : arrivals_) probability = std::min(1.0, probability / total);
    for (auto& [edge, probability] : edges_) probability = std::min(1.0, probability / total);
}

void Marginals::mark(History& history) const {
    supports.mark(history);
    const std::vector<EventKey> keys = keysOf(history);
    for (int i = 0; i < history.size(); ++i) {
        if (history[i].event != Event::Transfer) continue;
        const double arrival = arrivalOf(keys[i]);
        history.nodes[i].arrival = arrival;
        history.nodes[i].arrivesSurely = arrival >= sureFrom;
    }
}

double Marginals::arrivalOf(const EventKey& transfer) const {
    const auto found = arrivals_.find({transfer.sent, transfer.other});
    return found == arrivals_.end() ? 0 : found->second;
}

double Marginals::edgeOf(Signature side, Signature all) const {
    const auto found = edges_.find(edgeName(side, all));
    return found == edges_.end() ? 0 : found->second;
}

} // namespace reticule
