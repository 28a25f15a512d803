#include "core/base/names.h"
#include "core/base/text.h"
#include "core/phylo/network_draft.h"

#include <algorithm>
#include <functional>

namespace reticule {
namespace {

std::vector<bool> outgroupLeaves(const NetworkDraft& draft, const std::vector<SpeciesId>& order,
                                 const std::vector<std::string>& outgroup) {
    std::vector<bool> chosen(draft.nodes.size());
    for (const std::string& name : outgroup) {
        const auto leaf = [&](const auto& form) {
            return std::ranges::find_if(order, [&](SpeciesId x) {
                return draft.nodes[x].children.empty() && form(draft.nodes[x].label) == form(name);
            });
        };
        auto found = leaf(std::identity{});
        if (found == order.end()) found = leaf(folded);
        if (found == order.end())
            found = leaf([](std::string_view text) { return comparable(withoutAdditions(text)); });
        if (found == order.end())
            throw Refusal(draft.position, concat("The outgroup ", inQuotes(name), " is no species of this phylogeny."),
                          Cure::Outgroup);
        chosen[*found] = true;
    }
    return chosen;
}

/// A node on whose branch the root can go: one side holds the outgroup and nothing else.
SpeciesId findRootBranch(const NetworkDraft& draft, const std::vector<std::string>& outgroup) {
    const std::vector<SpeciesId> order = draft.postorder();
    const std::vector<bool> chosen = outgroupLeaves(draft, order, outgroup);
    std::vector<int> inside(draft.nodes.size());
    std::vector<int> others(draft.nodes.size());
    for (const SpeciesId x : order) {
        if (draft.nodes[x].children.empty()) {
            if (chosen[x]) ++inside[x];
            else ++others[x];
        }
        if (x == draft.root) continue;
        inside[draft.nodes[x].arcs[0].parent] += inside[x];
        others[draft.nodes[x].arcs[0].parent] += others[x];
    }
    // Arcs into a reticulation have a fixed direction, so the root cannot go below one.
    std::vector<bool> belowHybrid(draft.nodes.size());
    bool blocked = false;
    for (auto x = order.rbegin() + 1; x != order.rend(); ++x) {
        const SpeciesId parent = draft.nodes[*x].arcs[0].parent;
        belowHybrid[*x] = belowHybrid[parent] || draft.nodes[parent].arcs.size() > 1;
        const bool outgroupBelow = inside[*x] == inside[draft.root] && others[*x] == 0;
        const bool outgroupAbove = inside[*x] == 0 && others[*x] == others[draft.root] && others[*x] > 0;
        if (!outgroupBelow && !outgroupAbove) continue;
        if (!belowHybrid[*x]) return *x;
        blocked = true;
    }
    const std::string names = "The outgroup " + inQuotes(joined(outgroup, ", "));
    throw Refusal(draft.position,
                  names + (blocked ? " lies below a reticulation, where no root can be."
                                   : " is not set apart from the other species by one branch."),
                  Cure::Outgroup);
}

} // namespace

void rootOnOutgroup(NetworkDraft& draft, const std::vector<std::string>& outgroup) {
    const SpeciesId below = findRootBranch(draft, outgroup);
    const SpeciesId above = draft.nodes[below].arcs[0].parent;
    if (above == draft.root && draft.nodes[above].children.size() == 2) return;

    const SpeciesId root = draft.subdivide(above, below);
    // Turns round each arc on the way up to the old root.
    std::vector<Arc> upward = draft.nodes[root].arcs;
    draft.nodes[root].arcs.clear();
    SpeciesId x = root;
    while (!upward.empty()) {
        const Arc arc = upward[0];
        auto& siblings = draft.nodes[arc.parent].children;
        siblings.erase(std::ranges::find(siblings, x));
        draft.nodes[x].children.push_back(arc.parent);
        upward = draft.nodes[arc.parent].arcs;
        draft.nodes[arc.parent].arcs = {Arc{x, arc.length, {}}};
        x = arc.parent;
    }
    draft.root = root;
    suppressSingleChildren(draft);
}

} // namespace reticule
