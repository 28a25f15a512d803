#include "core/histories/consistency.h"

#include "core/phylo/time_order.h"

namespace reticule {
namespace {

/// Whether an event has the date of its species node, rather than one along the branch above it.
bool isAtNode(Event event) {
    switch (event) {
    case Event::Leaf:
    case Event::Speciation: return true;
    case Event::Duplication:
    case Event::Transfer:
    case Event::Conversion:
    case Event::Coalescence:
    case Event::Loss:
    case Event::Pass: return false;
    }
    return false;
}

} // namespace

bool isTimeConsistent(const History& history, const Network& tree) {
    // The moments are the species nodes, then the history's nodes.
    TimeOrder order(tree.size() + history.size());
    const auto during = [&](int moment, SpeciesId branch) {
        order.before(moment, branch);
        if (branch != tree.root()) order.before(tree.parent(branch), moment);
    };
    for (const SpeciesId x : tree.upwards())
        if (x != tree.root()) order.before(tree.parent(x), x);
    for (int i = 0; i < history.size(); ++i) {
        const HistoryNode& node = history[i];
        const int moment = tree.size() + i;
        if (isAtNode(node.event)) order.together(moment, node.at);
        else during(moment, node.at);
        const int parentMoment = tree.size() + node.parent;
        if (node.parent >= 0) order.before(parentMoment, moment);
        // A transfer happens while its recipient lives, too.
        if (node.transferred) during(parentMoment, node.at);
    }
    return order.isFeasible();
}

} // namespace reticule
