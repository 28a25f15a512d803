#include "tests/reference/rules.h"

#include <map>
#include <tuple>

namespace reticule::reference {
namespace {

class Enumeration {
public:
    Enumeration(const Request& request, const GeneTree& tree, const std::vector<Site>& sites)
        : request_(request), tree_(tree), sites_(sites), below_(tree.signatures()) {}

    const std::vector<Listed>& from(int v, int s, Cost budget) {
        const auto [entry, fresh] = known_.try_emplace({v, s, budget});
        std::vector<Listed>& out = entry->second;
        if (!fresh || budget < 0) return out;
        const Site& site = sites_[s];
        const Costs& costs = request_.settings.costs;
        if (tree_[v].gene != noGene && (*request_.family->genes)[tree_[v].gene].species == site.at && site.slice <= 0)
            out.push_back({0, {{below_[v], Move::Leaf, site.at}}, {site.at}});
        for (int i = 0; i < sizeOf(tree_[v].children); ++i) {
            const int a = tree_[v].children[i];
            const int b = tree_[v].children[1 - i];
            if (i == 0)
                fork(out, {below_[v], Move::Duplication, site.at}, costs.duplication, true, {a, s}, {b, s}, budget);
            if (!site.speciation.empty())
                fork(out, {below_[v], Move::Speciation, site.at}, 0, false, {a, site.speciation[0]},
                     {b, site.speciation[1]}, budget);
            for (const auto& [stays, to] : site.transfers)
                fork(out, {below_[v], Move::Transfer, site.at, sites_[to].at, below_[b]}, costs.transfer,
                     site.slice >= 0, {a, stays}, {b, to}, budget);
        }
        for (const Site::Exit& exit : site.exits)
            for (Listed rest : from(v, exit.to, budget - exit.price)) {
                rest.cost += exit.price;
                rest.canonical = rest.canonical && !(exit.prompt && rest.startsWithPass);
                rest.startsWithPass = exit.move == Move::Pass;
                if (exit.move != Move::Pass)
                    rest.events.push_back(
                        {below_[v], exit.move, site.at, exit.other, isTransfer(exit.move) ? below_[v] : 0});
                if (exit.lost != noSpecies) rest.lost.push_back(exit.lost);
                // In a network every exit is taken at the node. In a dated tree only a speciation is.
                if (exit.move == Move::SpeciationLoss || site.slice < 0) rest.reached.push_back(site.at);
                out.push_back(std::move(rest));
            }
        return out;
    }

private:
    void fork(std::vector<Listed>& out, const EventKey& event, Cost price, bool prompt, std::pair<int, int> left,
              std::pair<int, int> right, Cost budget) {
        for (const Listed& first : from(left.first, left.second, budget - price))
            for (const Listed& second : from(right.first, right.second, budget - price - first.cost)) {
                Listed& both = out.emplace_back(Listed{price + first.cost + second.cost, first.events, first.reached,
                                                       first.canonical && second.canonical &&
                                                           !(prompt && first.startsWithPass && second.startsWithPass)});
                both.events.insert(both.events.end(), second.events.begin(), second.events.end());
                both.events.push_back(event);
                both.reached.insert(both.reached.end(), second.reached.begin(), second.reached.end());
                both.lost = first.lost;
                both.lost.insert(both.lost.end(), second.lost.begin(), second.lost.end());
                if (sites_[left.second].at != event.at) both.reached.push_back(event.at);
            }
    }

    const Request& request_;
    const GeneTree& tree_;
    const std::vector<Site>& sites_;
    std::vector<Signature> below_;
    std::map<std::tuple<int, int, Cost>, std::vector<Listed>> known_;
};

} // namespace

std::vector<Listed> allHistories(const Request& request, const GeneTree& tree, const std::vector<Site>& sites,
                                 Cost budget) {
    Enumeration enumeration(request, tree, sites);
    std::vector<Listed> all;
    for (int s = 0; s < sizeOf(sites); ++s)
        for (Listed listed : enumeration.from(tree.root(), s, budget)) {
            listed.canonical = listed.canonical && !listed.startsWithPass;
            listed.origin = sites[s].at;
            all.push_back(std::move(listed));
        }
    return all;
}

} // namespace reticule::reference
