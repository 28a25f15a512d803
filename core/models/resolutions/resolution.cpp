#include "core/models/resolutions/resolution.h"

#include "core/base/invariant.h"

#include <algorithm>

namespace reticule {

double Resolution::countOn(int members) {
    double count = 1;
    for (int placed = 2; placed < members; ++placed) count *= 2 * placed - 1;
    return count;
}

Resolution Resolution::at(int index, const std::vector<int>& free, const std::vector<int>& alike,
                          const std::vector<int>& idle) {
    Resolution tree(sizeOf(free) + sizeOf(alike) + sizeOf(idle));
    // Each member in turn goes above one of the nodes so far.
    for (int placed = 1; placed < sizeOf(free); ++placed) {
        const int places = 2 * placed - 1;
        const int place = index % places;
        index /= places;
        tree.graft(free[placed], place < placed ? free[place] : tree.members_ + place - placed);
    }
    for (const int member : alike) tree.graft(member, free.back());
    int root = tree.rootOf(free.empty() ? idle.front() : free.front());
    for (const int member : idle) {
        if (member == root) continue;
        tree.graft(member, root);
        root = tree.size() - 1;
    }
    return tree;
}

int Resolution::rootOf(int node) const {
    while (parent_[node] >= 0) node = parent_[node];
    return node;
}

void Resolution::graft(int node, int onto) {
    INVARIANT(parent_[node] < 0 && node != onto);
    const int join = size();
    const int above = parent_[onto];
    parent_.push_back(above);
    parent_[onto] = join;
    parent_[node] = join;
}

std::vector<std::array<int, 2>> Resolution::children() const {
    std::vector<std::array<int, 2>> below(parent_.size(), {-1, -1});
    for (int node = 0; node < size(); ++node)
        if (parent_[node] >= 0) below[parent_[node]][below[parent_[node]][0] < 0 ? 0 : 1] = node;
    return below;
}

std::vector<int> Resolution::downwards() const {
    const auto below = children();
    std::vector order{rootOf(0)};
    order.reserve(parent_.size());
    for (std::size_t i = 0; i < order.size(); ++i)
        if (const int node = order[i]; node >= members_)
            order.insert(order.end(), below[node].begin(), below[node].end());
    return order;
}

/// Nothing if the move is impossible, or changes nothing.
std::optional<Resolution> Resolution::moved(int node, int onto) const {
    const int join = parent_[node];
    if (join < 0 || onto < 0 || onto == join || parent_[onto] == join) return std::nullopt;
    for (int above = onto; above >= 0; above = parent_[above])
        if (above == node) return std::nullopt;
    Resolution tree = *this;
    std::ranges::replace(tree.parent_, join, parent_[join]);
    tree.parent_[join] = tree.parent_[onto];
    tree.parent_[onto] = join;
    tree.parent_[node] = join;
    return tree;
}

void Resolution::climb(const std::function<bool(const Resolution&)>& isBetter, long long trials) {
    const auto tryMove = [&](int node, int onto) {
        std::optional<Resolution> other = trials > 0 ? moved(node, onto) : std::nullopt;
        if (!other) return false;
        --trials;
        if (!isBetter(*other)) return false;
        *this = std::move(*other);
        return true;
    };
    for (bool improved = true; improved && trials > 0;) {
        improved = false;
        for (int node = 0; node < size(); ++node)
            if (parent_[node] >= 0) improved |= tryMove(node, parent_[parent_[node]]);
        for (int node = 0; node < size() && !improved && trials > 0; ++node)
            for (int onto = 0; onto < size(); ++onto) improved |= tryMove(node, onto);
    }
}

namespace {

void apply(const Resolution& tree, const Polytomy& polytomy, const Network& network, std::vector<SpeciesNode>& nodes) {
    INVARIANT(tree.size() == 2 * tree.members() - 1);
    std::vector<SpeciesId> idOf = polytomy.members;
    idOf.resize(tree.size());
    const std::vector<int> order = tree.downwards();
    auto fork = polytomy.forks.begin();
    for (const int node : order) {
        if (node < tree.members()) continue;
        idOf[node] = *fork;
        ++fork;
    }
    // Children stay in file order, as far as they can.
    auto children = tree.children();
    std::vector<int> firstMember(tree.size());
    for (auto node = order.rbegin(); node != order.rend(); ++node) {
        firstMember[*node] = *node;
        if (*node < tree.members()) continue;
        std::ranges::sort(children[*node], {}, [&](int child) { return firstMember[child]; });
        firstMember[*node] = firstMember[children[*node][0]];
        nodes[idOf[*node]].children = {idOf[children[*node][0]], idOf[children[*node][1]]};
        for (const int child : children[*node]) {
            const std::vector<Arc>& arcs = network[idOf[child]].arcs;
            const auto isInside = [&](const Arc& arc) { return network.polytomyOf(arc.parent) == polytomy.forks[0]; };
            const auto arc = arcs.size() == 1 ? 0 : std::ranges::find_if(arcs, isInside) - arcs.begin();
            nodes[idOf[child]].arcs[arc].parent = idOf[*node];
        }
    }
}

} // namespace

Request resolved(const Request& request, const Resolutions& resolutions) {
    const Species& open = *request.species;
    std::vector<SpeciesNode> nodes = open.network.nodes();
    for (std::size_t i = 0; i < resolutions.size(); ++i) apply(resolutions[i], open.polytomies[i], open.network, nodes);
    auto species =
        std::make_shared<Species>(Network(std::move(nodes), open.network.root()), open.slices && open.slices->ranks);
    species->transferTags = open.transferTags;
    species->rootNote = open.rootNote;
    species->pruningNote = open.pruningNote;
    species->unresolved = request.species;

    std::vector<Gene> genes = *request.family->genes;
    for (Gene& gene : genes) gene.species = species->network.find(open.network[gene.species].name);
    auto family = std::make_shared<Family>(*request.family);
    family->genes = std::make_shared<const std::vector<Gene>>(std::move(genes));

    Request out = request;
    out.species = std::move(species);
    out.family = std::move(family);
    return out;
}

} // namespace reticule
