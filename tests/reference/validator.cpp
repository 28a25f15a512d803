#include "tests/reference/validator.h"

#include "core/base/text.h"
#include "core/models/parsimony/table_answer.h"
#include "tests/reference/rules.h"

#include <algorithm>
#include <map>
#include <set>

namespace reticule::reference {
namespace {

class Validator {
public:
    Validator(const History& history, const Species& species, const Rules& rules, const Switching& switching)
        : history_(history), species_(species), rules_(rules), network_(species.network),
          live_(liveChildren(network_, switching)) {}

    bool obeysRules(int i) const {
        const HistoryNode& node = history_[i];
        std::vector<SpeciesId> below;
        for (const int child : node.children)
            if (child >= 0) below.push_back(history_[child].at);
        std::vector<SpeciesId> down = live_[node.at];
        std::erase_if(down, [&](SpeciesId y) { return isSide(node.at, y); });
        const bool hasSide = down != live_[node.at];
        switch (node.event) {
        case Event::Leaf: return below.empty() && (*history_.genes)[node.gene].species == node.at;
        case Event::Loss: return below.empty() && !rules_.sorts;
        case Event::Coalescence: return below == std::vector{node.at, node.at} && rules_.sorts;
        case Event::Conversion:
            if (!rules_.converts || history_[node.replaces].event != Event::Loss ||
                history_[node.replaces].at != node.at ||
                std::ranges::count(history_.nodes, node.replaces, &HistoryNode::replaces) != 1)
                return false;
            [[fallthrough]];
        case Event::Duplication: return below == std::vector{node.at, node.at} && !rules_.sorts;
        case Event::Speciation:
            return below.size() == 2 && std::ranges::is_permutation(below, live_[node.at]) &&
                   std::ranges::all_of(node.children, [&](int child) {
                       return !isSide(node.at, history_[child].at) ||
                              (rules_.switching && history_[child].event == Event::Loss);
                   });
        case Event::Pass:
            if (rules_.sorts) return below.size() == 1 && std::ranges::count(down, below[0]) == 1;
            return below.size() == 1 && below == down && (!hasSide || !rules_.switching);
        case Event::Transfer: return isTransfer(i, down);
        }
        return false;
    }

    bool obeysTime(int i) const {
        if (!rules_.dated || history_[i].event == Event::Loss) return true;
        const std::vector<int>& lowest = species_.slices->lowest;
        const HistoryNode& node = history_[i];
        const auto livesIn = [&](SpeciesId x, int slice) {
            return lowest[x] <= slice &&
                   (x == network_.root() ? slice == lowest[x] : slice < lowest[network_.parent(x)]);
        };
        if (node.parent >= 0 && (node.slice > history_[node.parent].slice ||
                                 (node.transferred && !livesIn(node.at, history_[node.parent].slice))))
            return false;
        return livesIn(node.at, node.slice) &&
               ((node.event != Event::Speciation && node.event != Event::Leaf) || node.slice == lowest[node.at]);
    }

private:
    bool isSide(SpeciesId x, SpeciesId y) const { return rules_.alongArcs && network_.isSecondary(x, y); }

    bool isTransfer(int i, const std::vector<SpeciesId>& down) const {
        const HistoryNode& node = history_[i];
        const int sent = history_.sentChild(i);
        if (sent < 0 || (!rules_.alongArcs && !rules_.anyRecipient)) return false;
        const int stays = node.children[node.children[0] == sent ? 1 : 0];
        const SpeciesId to = history_[sent].at;
        if (rules_.alongArcs)
            return isSide(node.at, to) && std::ranges::count(live_[node.at], to) == 1 &&
                   (stays < 0 ? down.empty()
                              : history_[stays].at == node.at || down == std::vector{history_[stays].at});
        if (stays < 0 || history_[stays].at != node.at || to == node.at) return false;
        return rules_.dated ||
               (!species_.ancestry.related(node.at, to) && (rules_.weighs || history_[stays].event != Event::Loss));
    }

    const History& history_;
    const Species& species_;
    Rules rules_;
    const Network& network_;
    std::vector<std::vector<SpeciesId>> live_;
};

int extraLineages(const History& history) {
    std::map<SpeciesId, std::vector<SpeciesId>> entered;
    for (const HistoryNode& node : history.nodes)
        if (node.parent >= 0 && history[node.parent].at != node.at) entered[history[node.parent].at].push_back(node.at);
    int extra = 0;
    for (const auto& [x, branches] : entered)
        if (std::set(branches.begin(), branches.end()).size() == 2) extra += sizeOf(branches) - 2;
    return extra;
}

} // namespace

std::string faultOf(const History& history, const Optimum& optimum) {
    return faultOf(history, TableAnswer(optimum, nullptr));
}

std::string faultOf(const History& history, const Answer& answer, std::optional<Cost> cost) {
    const Request& request = answer.request();
    Rules rules = rulesOf(answer.model());
    rules.weighs = request.settings.method == Method::Probability;
    const Validator validator(history, *request.species, rules, answer.switching());
    for (int i = 0; i < history.size(); ++i) {
        if (history[i].parent >= i || (history[i].parent < 0) != (i == 0))
            return concat("node ", i, " is out of order");
        if (!validator.obeysRules(i) || !validator.obeysTime(i))
            return concat("the ", nameOf(history[i].event), " at ", answer.network()[history[i].at].name,
                          " breaks the model's rules");
    }
    const std::vector<Signature> have = history.signatures();
    const std::set<Signature> clades(have.begin(), have.end());
    const std::vector<Signature> wanted = answer.givenEdges().signatures();
    const bool rerooted = request.settings.root == RootChoice::Best ||
                          (request.settings.root == RootChoice::Default && !request.family->rooted);
    if (have[0] != wanted.back() || history.geneCounts()[0] != sizeOf(*history.genes))
        return "the genes are not the family's";
    if (rules.weighs && (request.family->sample || answer.givenEdges().hasSupports())) return "";
    for (const Signature clade : wanted)
        if (!clades.contains(clade) && !(rerooted && clades.contains(clade ^ have[0])))
            return "a clade of the gene tree is broken";
    if (rules.weighs) return "";
    const EventCounts counts = history.counts();
    const Costs& costs = request.settings.costs;
    const Cost price = rules.sorts ? extraLineages(history) * unitCost
                                   : (counts.duplications + counts.conversions) * costs.duplication +
                                         counts.transfers * costs.transfer + counts.losses * costs.loss;
    const Score score = cost ? scoreOfCost(*cost, true) : answer.score();
    return static_cast<double>(price) / unitCost == score.value
               ? ""
               : concat("it costs ", formatCost(price), ", not ", score.text);
}

std::string identityOf(const History& history) {
    // A lost lineage is named after the living one that it parted from.
    const std::vector<Signature> below = history.signatures();
    std::vector<std::string> names(history.size());
    for (int i = 0; i < history.size(); ++i)
        names[i] = concat(below[i] != 0 ? std::to_string(below[i]) : names[history[i].parent], '/',
                          static_cast<int>(history[i].at), nameOf(history[i].event), history[i].slice);
    std::vector<std::string> parts;
    for (int i = 0; i < history.size(); ++i)
        parts.push_back(concat(names[i], '<', history[i].parent < 0 ? "" : names[history[i].parent], '>',
                               history[i].replaces < 0 ? "" : names[history[i].replaces]));
    std::ranges::sort(parts);
    return joined(parts, " ");
}

} // namespace reticule::reference
