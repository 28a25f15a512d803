#include "core/histories/steps.h"

namespace reticule {

namespace {

/// A transfer sends this one.
const Cell& lastOf(const Step& step) { return step.second.clade == noClade ? step.first : step.second; }

} // namespace

EventKey keyOf(const Clades& clades, const Cell& from, const Step& step) {
    EventKey key{clades[from.clade].signature, step.move, from.at, step.lost};
    if (isTransfer(step.move)) {
        key.other = lastOf(step).at;
        key.sent = clades[lastOf(step).clade].signature;
    }
    return key;
}

History historyAlong(const Clades& clades, const Cell& start, const std::function<Step(const Cell&)>& stepFrom) {
    struct Open {
        Cell cell;
        int parent;
        bool transferred;
    };
    History history{.genes = clades.genes()};
    std::vector<Open> stack{{start, -1, false}};
    while (!stack.empty()) {
        const auto [cell, parent, transferred] = stack.back();
        stack.pop_back();
        const Step step = stepFrom(cell);
        // Crossing a date is no step of a history, and none starts with a pass.
        if (step.move == Move::Pass && (cell.slice >= 0 || parent < 0)) {
            stack.push_back({step.first, parent, transferred});
            continue;
        }
        const int node = history.add({.parent = parent,
                                      .event = eventOf(step.move),
                                      .transferred = transferred,
                                      .at = cell.at,
                                      .slice = cell.slice,
                                      .gene = step.move == Move::Leaf ? clades[cell.clade].gene : noGene});
        if (step.lost != noSpecies)
            history.add({.parent = node, .event = Event::Loss, .at = step.lost, .slice = lastOf(step).slice});
        for (const Cell* child : {&step.second, &step.first})
            if (child->clade != noClade)
                stack.push_back({*child, node, isTransfer(step.move) && child == &lastOf(step)});
    }
    return history;
}

} // namespace reticule
