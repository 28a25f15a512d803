#include "tests/reference/rules.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

namespace reticule::reference {
namespace {

void addSpeciation(Site& site, const std::vector<Site>& sites, std::vector<int> children, Cost loss) {
    for (const int i : {0, 1})
        site.exits.push_back(
            {children[i], Move::SpeciationLoss, loss, sites[children[1 - i]].at, false, sites[children[1 - i]].at});
    site.speciation = std::move(children);
}

/// Scornavacca et al. 2013, Definitions 1 and 2.
std::vector<Site> datedSites(const Species& species, const Costs& costs) {
    const Network& tree = species.network;
    const std::vector<int>& lowest = species.slices->lowest;
    std::vector<Site> sites;
    std::map<std::pair<SpeciesId, int>, int> index;
    for (int slice = 0; slice < species.slices->count(); ++slice)
        for (const SpeciesId x : tree.upwards())
            if (lowest[x] <= slice && (x == tree.root() || slice < lowest[tree.parent(x)])) {
                index[{x, slice}] = sizeOf(sites);
                sites.push_back({x, slice});
            }
    for (int s = 0; s < sizeOf(sites); ++s) {
        Site& site = sites[s];
        const bool artificial = site.slice > lowest[site.at];
        if (artificial) site.exits.push_back({index[{site.at, site.slice - 1}], Move::Pass, 0});
        else if (site.slice > 0)
            addSpeciation(site, sites,
                          {index[{tree[site.at].children[0], site.slice - 1}],
                           index[{tree[site.at].children[1], site.slice - 1}]},
                          costs.loss);
        for (int other = 0; other < sizeOf(sites); ++other) {
            if (other == s || sites[other].slice != site.slice) continue;
            site.transfers.emplace_back(s, other);
            site.exits.push_back(
                {other, Move::TransferLoss, costs.transfer + costs.loss, sites[other].at, artificial, site.at});
        }
    }
    return sites;
}

std::vector<GeneTree> resolutionsOf(const GeneTree& tree) {
    const auto wide = std::ranges::find_if(tree.nodes, [](const GeneNode& node) { return node.children.size() > 2; });
    if (wide == tree.nodes.end()) return {tree};
    std::vector<GeneTree> all;
    for (std::size_t i = 0; i < wide->children.size(); ++i)
        for (std::size_t j = 0; j < i; ++j) {
            GeneTree paired = tree;
            const int pair = paired.addFork({wide->children[j], wide->children[i]});
            std::vector<int>& children = paired.nodes[wide - tree.nodes.begin()].children;
            children[j] = pair;
            children.erase(children.begin() + static_cast<int>(i));
            std::ranges::move(resolutionsOf(tidied(paired.nodes, tree.root())), std::back_inserter(all));
        }
    return all;
}

} // namespace

Rules rulesOf(const Model& model) {
    static const std::map<std::string_view, Rules> known{{"dl", {}},
                                                         {"dl-switching", {.switching = true}},
                                                         {"lgt", {.alongArcs = true}},
                                                         {"lgt-switching", {.alongArcs = true, .switching = true}},
                                                         {"dtl", {.dated = true, .anyRecipient = true}},
                                                         {"dtl-undated", {.anyRecipient = true}},
                                                         {"conversion", {.converts = true}},
                                                         {"sorting", {.switching = true, .sorts = true}}};
    return known.at(model.id);
}

/// Scornavacca, Pons & Cardona, Definitions 2 and 3.
std::vector<Site> sitesOf(const Request& request, const Switching& switching) {
    const Rules rules = rulesOf(*request.settings.model);
    const Costs& costs = request.settings.costs;
    const Network& network = request.species->network;
    if (rules.dated) return datedSites(*request.species, costs);
    const auto live = liveChildren(network, switching);
    std::vector<Site> sites;
    for (const SpeciesId x : network.upwards()) {
        Site site{x};
        std::vector<int> down;
        std::vector<SpeciesId> side;
        for (const SpeciesId y : live[x]) {
            if (rules.alongArcs && network.isSecondary(x, y)) side.push_back(y);
            else down.push_back(y);
        }
        if (down.size() == 2) addSpeciation(site, sites, down, costs.loss);
        if (down.size() == 1)
            site.exits.push_back(rules.switching && !side.empty()
                                     ? Site::Exit{down[0], Move::SpeciationLoss, costs.loss, side[0], false, side[0]}
                                     : Site::Exit{down[0], Move::Pass, 0});
        for (const SpeciesId y : side) {
            site.exits.push_back({y, down.empty() ? Move::Crossing : Move::TransferLoss,
                                  costs.transfer + (down.empty() ? 0 : costs.loss), y, false,
                                  down.empty() ? noSpecies : SpeciesId{down[0]}});
            site.transfers.emplace_back(x, y);
            if (rules.switching && !down.empty()) site.transfers.emplace_back(down[0], y);
        }
        for (const SpeciesId y : network.upwards())
            if (rules.anyRecipient && !request.species->ancestry.related(x, y)) site.transfers.emplace_back(x, y);
        sites.push_back(site);
    }
    return sites;
}

std::vector<Switching> allSwitchings(const Network& network, const Switching& pins) {
    std::vector<Switching> all{Switching(network.size(), noSpecies)};
    for (const SpeciesId hybrid : network.reticulations())
        for (Switching switching : std::exchange(all, {}))
            for (const Arc& arc : network[hybrid].arcs) {
                switching[hybrid] = arc.parent;
                if (isOn(pins, arc.parent, hybrid)) all.push_back(switching);
            }
    return all;
}

std::vector<GeneTree> allBinaryTrees(const GeneTree& tree, bool anyRoot) {
    std::map<std::set<Signature>, GeneTree> distinct;
    const auto keep = [&](const GeneTree& binary) {
        const std::vector<Signature> clades = binary.signatures();
        distinct.emplace(std::set(clades.begin(), clades.end()), binary);
    };
    for (const GeneTree& binary : resolutionsOf(anyRoot ? unrooted(tree) : tree)) {
        keep(binary);
        for (int v = 0; anyRoot && v < binary.root(); ++v) keep(rootedOn(unrooted(binary), binary.genesBelow(v)).tree);
    }
    std::vector<GeneTree> all;
    for (auto& [_, binary] : distinct) all.push_back(std::move(binary));
    return all;
}

} // namespace reticule::reference
