#include "core/phylo/network_draft.h"

#include "core/base/text.h"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

namespace reticule {
namespace {

/// A reticulation keeps one child, so a hybrid that is a leaf or a fork hands that part to a new node.
void separateHybrid(NetworkDraft& draft, SpeciesId hybrid) {
    const SpeciesId below = draft.add(
        {.label = draft.nodes[hybrid].label, .arcs = {{hybrid, 0.0, {}}}, .children = draft.nodes[hybrid].children});
    for (const SpeciesId child : draft.nodes[below].children)
        for (Arc& arc : draft.nodes[child].arcs)
            if (arc.parent == hybrid) arc.parent = below;
    draft.nodes[hybrid].children = {below};
    draft.nodes[hybrid].label.clear();
}

void resolveInFileOrder(NetworkDraft& draft, SpeciesId x, bool final) {
    // In another resolution, two arcs into one hybrid would meet.
    std::unordered_set<SpeciesId> seen;
    for (const SpeciesId child : final ? std::vector<SpeciesId>() : draft.nodes[x].children)
        if (!seen.insert(child).second) draft.subdivide(x, child);

    const std::vector<SpeciesId> children = draft.nodes[x].children;
    const auto move = [&](SpeciesId child, SpeciesId to) {
        std::ranges::find(draft.nodes[child].arcs, x, &Arc::parent)->parent = to;
    };
    SpeciesId group = children[0];
    for (std::size_t i = 1; i + 1 < children.size(); ++i) {
        const SpeciesId fork =
            draft.add({.arcs = {{x, 0.0, {}}}, .children = {group, children[i]}, .resolves = !final});
        move(group, fork);
        move(children[i], fork);
        group = fork;
    }
    draft.nodes[x].children = {group, children.back()};
}

} // namespace

SpeciesId NetworkDraft::add(SpeciesNode node) {
    nodes.push_back(std::move(node));
    return SpeciesId{sizeOf(nodes) - 1};
}

SpeciesId NetworkDraft::subdivide(SpeciesId parent, SpeciesId child) {
    const SpeciesId middle = add({.arcs = {{parent, {}, {}}}, .children = {child}});
    *std::ranges::find(nodes[parent].children, child) = middle;
    Arc& arc = *std::ranges::find(nodes[child].arcs, parent, &Arc::parent);
    arc.parent = middle;
    if (arc.length) {
        *arc.length /= 2;
        nodes[middle].arcs[0].length = arc.length;
    }
    return middle;
}

std::vector<SpeciesId> NetworkDraft::postorder() const {
    enum State : char { Unseen, Open, Done };
    std::vector<State> state(nodes.size(), Unseen);
    std::vector<SpeciesId> order;
    std::vector<std::pair<SpeciesId, int>> stack{{root, 0}};
    while (!stack.empty()) {
        auto& [x, next] = stack.back();
        state[x] = Open;
        if (next == sizeOf(nodes[x].children)) {
            state[x] = Done;
            order.push_back(x);
            stack.pop_back();
            continue;
        }
        const SpeciesId child = nodes[x].children[next];
        ++next;
        if (state[child] == Open)
            throw Refusal(position, "The network has a cycle: a hybrid descends from itself. Check that no hybrid tag "
                                    "stands inside its own subtree.");
        if (state[child] == Unseen) stack.emplace_back(child, 0);
    }
    return order;
}

void suppressSingleChildren(NetworkDraft& draft) {
    for (const SpeciesId x : draft.postorder()) {
        const SpeciesNode& node = draft.nodes[x];
        if (node.children.size() != 1 || node.arcs.size() > 1) continue;
        SpeciesNode& child = draft.nodes[node.children[0]];
        if (x == draft.root) {
            draft.root = node.children[0];
            child.arcs.clear();
            continue;
        }
        const Arc& above = node.arcs[0];
        Arc& below = *std::ranges::find(child.arcs, x, &Arc::parent);
        below.parent = above.parent;
        if (above.length) below.length = *above.length + below.length.value_or(0);
        *std::ranges::find(draft.nodes[above.parent].children, x) = node.children[0];
    }
}

void pruneSpecies(NetworkDraft& draft, const std::set<std::string>& absent) {
    std::vector<bool> gone(draft.nodes.size());
    for (const SpeciesId x : draft.postorder()) {
        SpeciesNode& node = draft.nodes[x];
        const bool isLeaf = node.children.empty();
        std::erase_if(node.children, [&](SpeciesId child) { return gone[child]; });
        gone[x] = isLeaf ? absent.contains(node.label) : node.children.empty();
    }
    suppressSingleChildren(draft);
}

int makeBinary(NetworkDraft& draft, bool final) {
    for (const SpeciesId x : draft.postorder())
        if (draft.nodes[x].arcs.size() > 1 && draft.nodes[x].children.size() != 1) separateHybrid(draft, x);
    int resolved = 0;
    for (const SpeciesId x : draft.postorder()) {
        if (draft.nodes[x].children.size() <= 2) continue;
        resolveInFileOrder(draft, x, final);
        ++resolved;
    }
    // An arc is known by its two ends, so twin arcs need a node on one of them.
    for (const SpeciesId x : draft.postorder())
        if (const auto children = draft.nodes[x].children; children.size() == 2 && children[0] == children[1])
            draft.subdivide(x, children[0]);
    return resolved;
}

void nameNodes(NetworkDraft& draft) {
    const std::vector<SpeciesId> order = draft.postorder();
    std::unordered_set<std::string> taken;
    std::unordered_map<std::string, int> uses;
    for (const SpeciesId x : order) {
        SpeciesNode& node = draft.nodes[x];
        ++uses[node.label];
        if (!node.children.empty()) continue;
        if (node.label.empty())
            throw Refusal(draft.position,
                          "A leaf of the species phylogeny has no name. Name it, or remove the extra comma.");
        node.name = node.label;
        if (!taken.insert(node.name).second)
            throw Refusal(draft.position, concat("The species ", inQuotes(node.label),
                                                 " occurs twice. Rename one, or tag both with #H1 if it is a hybrid."));
    }
    // Until now only a reticulation has a name: its tag. A repeated label is a support value, not a name.
    std::vector<SpeciesId> unnamed;
    for (const SpeciesId x : order) {
        SpeciesNode& node = draft.nodes[x];
        if (node.children.empty()) continue;
        const bool unique = !node.label.empty() && uses[node.label] == 1;
        if (unique && (node.name.empty() || !parseNumber(node.label))) {
            node.name = node.label;
            taken.insert(node.name);
        } else {
            unnamed.push_back(x);
        }
    }
    int serial = 0;
    for (const SpeciesId x : unnamed) {
        std::string& name = draft.nodes[x].name;
        if (!name.empty() && (isDigit(name[0]) || taken.contains(name))) name.insert(0, "#");
        while (name.empty() || taken.contains(name)) {
            ++serial;
            name = concat('n', serial);
        }
        taken.insert(name);
    }
}

} // namespace reticule
