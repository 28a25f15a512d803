#pragma once

#include "core/base/vocabulary.h"
#include "core/histories/history.h"

namespace reticule {

Vocabulary vocabularyOf(const History& history);

/// Where the tips of each parasite with several hosts are joined in a history.
class Spread {
public:
    explicit Spread(const History& history);

    /// Whether a node joins two lineages that lead to tips of one parasite, and to no others.
    bool joinsAt(int node) const { return !joins_.empty() && joins_[node]; }
    /// Whether the lineage that leads to a node comes after such a join, and reaches the present.
    bool covers(int node) const { return !covered_.empty() && covered_[node]; }
    bool any() const { return any_; }

private:
    std::vector<bool> joins_;
    std::vector<bool> covered_;
    bool any_ = false;
};

} // namespace reticule
