#pragma once

#include "core/histories/history.h"

#include <compare>

namespace reticule {

/// What a lineage does at a site (Scornavacca et al. 2013, Definition 1).
enum class Move : std::uint8_t {
    Leaf,
    Speciation,
    Duplication,
    Transfer,
    SpeciationLoss,
    TransferLoss,
    Crossing, ///< A transfer along a donor's only live arc, which leaves nothing behind.
    Coalescence,
    Pass
};

inline bool isFork(Move move) {
    return move == Move::Speciation || move == Move::Duplication || move == Move::Transfer || move == Move::Coalescence;
}
inline bool isTransfer(Move move) {
    return move == Move::Transfer || move == Move::TransferLoss || move == Move::Crossing;
}
std::string_view nameOf(Move move);
/// The kind of mark that stands for a move.
Event markOf(Move move);
/// The event of the history node that makes a move. What it loses is a node of its own.
Event eventOf(Move move);

/// What makes an event the same event in two histories. The time slice is no part of it.
struct EventKey {
    Signature genes = 0;
    Move move = Move::Pass;
    SpeciesId at = noSpecies;
    SpeciesId other = noSpecies; ///< The recipient of a transfer, or the branch that a speciation loses.
    Signature sent = 0;          ///< The genes that a transfer sends.

    bool operator==(const EventKey&) const = default;
    std::strong_ordering operator<=>(const EventKey&) const = default;
};

struct EventKeyHash {
    std::size_t operator()(const EventKey& key) const;
};

/// By node. A loss shares the key of the event that it is part of, and a conversion has a duplication's.
std::vector<EventKey> keysOf(const History& history);

} // namespace reticule
