#include "core/models/resolutions/lineages_in_polytomy.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

namespace reticule {

PlacedGenes::PlacedGenes(const Request& request, const GeneTree& genes, const Switching& switching)
    : tree(genes), species(request.species->network, switching), place(genes.size()) {
    const Network& network = request.species->network;
    std::vector<bool> marked(network.size());
    for (int v = 0; v < tree.size(); ++v) {
        if (tree[v].gene != noGene) {
            place[v] = (*request.family->genes)[tree[v].gene].species;
            marked[place[v]] = true;
            continue;
        }
        place[v] = place[tree[v].children[0]];
        for (const int child : tree[v].children) place[v] = species.lca(place[v], place[child]);
    }
    hasGenes = species.holding(marked);
    for (const SpeciesId x : network.leaves()) marked[x] = marked[x] || request.settings.model->has(Event::Loss);
    costs = species.holding(marked);
}

LineagesInPolytomy::LineagesInPolytomy(const Settings& settings, const Polytomy& polytomy, const PlacedGenes& genes)
    : perBranch_(settings.model->has(Event::Loss) ? settings.costs.loss : 1),
      perDuplication_(settings.model->has(Event::Loss) ? settings.costs.duplication + 2 * settings.costs.loss : 0) {
    sortMembers(polytomy, genes);
    const int members = sizeOf(polytomy.members);
    std::unordered_map<SpeciesId, int> memberAt; // or -1 for a fork
    for (const SpeciesId fork : polytomy.forks) memberAt[fork] = -1;
    for (int member = 0; member < members; ++member) memberAt[polytomy.members[member]] = member;

    const GeneTree& tree = genes.tree;
    const auto isInside = [&](int v) { return genes.species.holds(polytomy.forks[0], genes.place[v]); };
    std::vector<int> lineage(tree.size(), -1);
    const auto lineageOf = [&](int v) {
        if (lineage[v] >= 0) return lineage[v];
        SpeciesId x = genes.place[v];
        while (!memberAt.contains(x)) x = genes.species.parent(x);
        return memberAt.at(x);
    };
    std::vector<int> size(tree.size(), 1);
    for (int v = 0; v < tree.size(); ++v) {
        if (v != tree.root()) size[tree[v].parent] += size[v];
        if (!isInside(v)) continue;
        if (const auto at = memberAt.find(genes.place[v]); at != memberAt.end() && at->second < 0) {
            int joined = lineageOf(tree[v].children[0]);
            for (std::size_t i = 1; i < tree[v].children.size(); ++i) {
                forks_.push_back({joined, lineageOf(tree[v].children[i]), size[v]});
                joined = members + sizeOf(forks_) - 1;
            }
            lineage[v] = joined;
        }
        const bool comesFromAbove =
            v == tree.root() ? takesOrigin(settings) && settings.origin == Origin::Root : !isInside(tree[v].parent);
        if (comesFromAbove) entering_.push_back(lineageOf(v));
    }
}

void LineagesInPolytomy::sortMembers(const Polytomy& polytomy, const PlacedGenes& genes) {
    for (int member = 0; member < sizeOf(polytomy.members); ++member) {
        const SpeciesId x = polytomy.members[member];
        const bool isOn = std::ranges::count(polytomy.forks, genes.species.parent(x)) > 0;
        costs_.push_back(isOn && genes.costs[x]);
        if (isOn && genes.hasGenes[x]) free_.push_back(member);
        else (costs_.back() ? alike_ : idle_).push_back(member);
    }
    if (alike_.empty()) return;
    free_.push_back(alike_.front());
    alike_.erase(alike_.begin());
}

Cost LineagesInPolytomy::costOf(const Resolution& resolution) const {
    const std::vector<int> order = resolution.downwards();
    std::vector<int> costlyChildren(resolution.size());
    for (auto node = order.rbegin(); node != order.rend() - 1; ++node)
        if (*node < resolution.members() ? costs_[*node] : costlyChildren[*node] > 0)
            ++costlyChildren[resolution.parent(*node)];
    std::vector<int> depth(resolution.size());
    std::vector<int> paid(resolution.size()); // the branches from the top that a lineage pays for
    for (auto node = order.begin() + 1; node != order.end(); ++node) {
        const int parent = resolution.parent(*node);
        depth[*node] = depth[parent] + 1;
        paid[*node] = paid[parent] + (costlyChildren[parent] == 2 ? 1 : 0);
    }

    std::vector<int> place(resolution.members() + forks_.size());
    for (int member = 0; member < resolution.members(); ++member) place[member] = member;
    Cost cost = 0;
    for (int i = 0; i < sizeOf(forks_); ++i) {
        const int left = place[forks_[i].left];
        const int right = place[forks_[i].right];
        int lca = left;
        for (int other = right; lca != other; lca = resolution.parent(lca))
            if (depth[other] > depth[lca]) std::swap(lca, other);
        place[resolution.members() + i] = lca;
        cost += perBranch_ * (paid[left] + paid[right] - 2 * paid[lca]);
        if (lca == left || lca == right) cost += perDuplication_;
    }
    for (const int lineage : entering_) cost += perBranch_ * paid[place[lineage]];
    return cost;
}

Resolution LineagesInPolytomy::ownGrouping() const {
    const int members = sizeOf(costs_);
    const auto someMemberOf = [&](int lineage) {
        while (lineage >= members) lineage = forks_[lineage - members].left;
        return lineage;
    };
    Resolution tree(members);
    const auto join = [&](int a, int b) {
        if (tree.rootOf(a) != tree.rootOf(b)) tree.graft(tree.rootOf(a), tree.rootOf(b));
    };
    std::vector<Fork> smallestFirst = forks_;
    std::ranges::stable_sort(smallestFirst, {}, &Fork::genes);
    for (const Fork& fork : smallestFirst) join(someMemberOf(fork.left), someMemberOf(fork.right));
    for (const int member : alike_) join(member, free_.back());
    for (const int member : free_) join(member, free_.front());
    for (int member = 1; member < members; ++member) join(member, 0);
    return tree;
}

Resolution LineagesInPolytomy::guess() const {
    Resolution tree = ownGrouping();
    if (choices() == 1) return tree;
    Cost least = costOf(tree);
    const auto isCheaper = [&](const Resolution& other) {
        const Cost cost = costOf(other);
        return cost < std::exchange(least, std::min(least, cost));
    };
    constexpr long long steps = 20'000'000; // about a third of a second
    tree.climb(isCheaper, steps / (tree.size() + sizeOf(forks_)));
    return tree;
}

} // namespace reticule
