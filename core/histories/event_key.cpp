#include "core/histories/event_key.h"

#include <boost/container_hash/hash.hpp>

#include <stdexcept>

namespace reticule {

namespace {

/// The move at a node with genes below it. `lost` is its child without any, if there is one.
Move moveAt(const HistoryNode& node, int lost) {
    switch (node.event) {
    case Event::Leaf: return Move::Leaf;
    case Event::Speciation: return lost >= 0 ? Move::SpeciationLoss : Move::Speciation;
    case Event::Duplication:
    case Event::Conversion: return Move::Duplication;
    case Event::Coalescence: return Move::Coalescence;
    case Event::Transfer:
        if (lost >= 0) return Move::TransferLoss;
        return node.children[1] < 0 ? Move::Crossing : Move::Transfer;
    case Event::Loss: // another program's history can be all lost
    case Event::Pass: return Move::Pass;
    }
    throw std::logic_error("an event has no move");
}

} // namespace

std::string_view nameOf(Move move) {
    switch (move) {
    case Move::Leaf: return "leaf";
    case Move::Speciation: return "speciation";
    case Move::Duplication: return "duplication";
    case Move::Transfer: return "transfer";
    case Move::SpeciationLoss: return "speciation-loss";
    case Move::TransferLoss: return "transfer-loss";
    case Move::Crossing: return "crossing";
    case Move::Coalescence: return "coalescence";
    case Move::Pass: return "pass";
    }
    throw std::logic_error("a move has no name");
}

Event markOf(Move move) {
    switch (move) {
    case Move::Leaf: return Event::Leaf;
    case Move::Speciation: return Event::Speciation;
    case Move::Duplication: return Event::Duplication;
    case Move::SpeciationLoss: return Event::Loss;
    case Move::Transfer:
    case Move::TransferLoss:
    case Move::Crossing: return Event::Transfer;
    case Move::Coalescence: return Event::Coalescence;
    case Move::Pass: return Event::Pass;
    }
    throw std::logic_error("a move has no mark");
}

Event eventOf(Move move) { return move == Move::SpeciationLoss ? Event::Speciation : markOf(move); }

std::size_t EventKeyHash::operator()(const EventKey& key) const {
    std::size_t hash = key.genes + 3 * key.sent;
    boost::hash_combine(hash, static_cast<int>(key.move));
    boost::hash_combine(hash, static_cast<int>(key.at));
    boost::hash_combine(hash, static_cast<int>(key.other));
    return hash;
}

std::vector<EventKey> keysOf(const History& history) {
    const std::vector<Signature> below = history.signatures();
    std::vector<EventKey> keys(history.size());
    for (int i = 0; i < history.size(); ++i) {
        const HistoryNode& node = history[i];
        if (below[i] == 0 && node.parent >= 0) {
            keys[i] = keys[node.parent];
            continue;
        }
        int lost = -1;
        for (const int child : node.children)
            if (child >= 0 && below[child] == 0) lost = child;

        EventKey& key = keys[i];
        key = {below[i], moveAt(node, lost), node.at};
        if (key.move == Move::SpeciationLoss) key.other = history[lost].at;
        if (const int sent = history.sentChild(i); isTransfer(key.move) && sent >= 0) {
            key.other = history[sent].at;
            key.sent = below[sent];
        }
    }
    return keys;
}

} // namespace reticule
