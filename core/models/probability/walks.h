#pragma once

#include "core/base/random.h"
#include "core/histories/graph.h"
#include "core/models/probability/chance_table.h"

#include <unordered_map>

namespace reticule {

/// One history as it was drawn: its strides, each before those that it leads to, and a first child's before a second's.
using Walk = std::vector<Stride>;

/// A stochastic traceback.
Walk drawWalk(const ChanceTable& table, Random& random);
History historyOf(const Walk& walk, const ChanceTable& table);
bool meets(const Walk& walk, const std::vector<Condition>& conditions, const ChanceTable& table);

/// The graph of all that can be put together from some walks.
class WalkGraph {
public:
    void add(const Walk& walk);
    Graph finish(const ChanceTable& table, std::shared_ptr<const Clades> clades) const;

private:
    struct Node {
        Stride::Place place;
        int hops; ///< The transfer-losses of its clade so far. Counting them keeps two from making a cycle.
        bool isRoot = false;
        std::vector<GraphEvent> events{};
    };

    int nodeAt(Stride::Place place, int hops);

    std::vector<Node> nodes_;
    std::unordered_map<std::uint64_t, int> indices_;
};

} // namespace reticule
