#include "core/models/resolutions/resolving_solver.h"

#include "core/models/resolutions/resolution_search.h"
#include "core/models/resolutions/resolved_answer.h"

#include <algorithm>
#include <set>

namespace reticule {

namespace {

/// Adds an answer's tied switchings, as the arcs that they use. False if they are too many to list.
bool addTies(std::set<std::vector<int>>& all, const Answer& answer) {
    constexpr std::size_t mostDigits = 3;
    const Ties* ties = answer.ties();
    if (ties == nullptr || ties->count().size() > mostDigits || ties->count() != ties->listed()) return false;
    const Network& network = answer.network();
    const Network& shared = answer.request().species->sharedNetwork();
    for (int index = 0; index < std::stoi(ties->count()); ++index) {
        const Switching switching = ties->at(network, std::to_string(index));
        std::vector<int> arcs;
        for (const SpeciesId each : shared.reticulations()) {
            const SpeciesId hybrid = network.find(shared[each].name);
            const std::vector<Arc>& own = network[hybrid].arcs;
            arcs.push_back(static_cast<int>(std::ranges::find(own, switching[hybrid], &Arc::parent) - own.begin()));
        }
        all.insert(std::move(arcs));
    }
    return true;
}

/// Supports and means over the tied resolutions, or over an even sample of them.
void addUpTies(OverResolutions& over, const FoundResolutions& found, const AnswerPtr& own, const Progress& progress) {
    constexpr std::size_t mostCompared = 105; // all those of five members
    const Request& request = over.asked;
    const bool hasSwitchings = request.settings.model->switching && !request.species->network.isTree();
    // Only every tied resolution shows every tied switching.
    const std::size_t compared = hasSwitchings ? found.tied.size() : std::min(found.tied.size(), mostCompared);
    std::set<std::vector<int>> switchings;
    bool listsSwitchings = hasSwitchings && found.allTies;
    for (std::size_t i = 0; i < compared; ++i) {
        progress.report(static_cast<double>(i) / static_cast<double>(compared), "Averaging over tied resolutions");
        const Resolutions& tied = found.tied[i * found.tied.size() / compared];
        const AnswerPtr answer = i == 0 ? own : reconcile(resolved(request, tied), progress.quiet());
        over.add(*answer, progress.quiet());
        listsSwitchings = listsSwitchings && addTies(switchings, *answer);
    }
    over.allTies = found.allTies && compared == found.tied.size();
    if (listsSwitchings) over.switchings = std::to_string(switchings.size());
}

} // namespace

AnswerPtr ResolvingSolver::solve(const Request& request, const Progress& progress, const Interim& /*interim*/) const {
    const FoundResolutions found = searchResolutions(request, progress);
    const AnswerPtr own = reconcile(resolved(request, found.tied[0]), progress);
    auto over = std::make_shared<OverResolutions>(
        OverResolutions{.asked = request, .exact = found.exact, .allTies = found.allTies});
    over->hasTies = found.tied.size() > 1;
    if (over->hasTies && request.settings.method == Method::Parsimony) addUpTies(*over, found, own, progress);
    else if (found.allTies && !over->hasTies && own->ties() != nullptr) over->switchings = own->ties()->count();
    return std::make_shared<const ResolvedAnswer>(own, std::move(over));
}

CostOnly ResolvingSolver::cost(const Request& request, const Progress& progress) const {
    const FoundResolutions found = searchResolutions(request, progress);
    const CostOnly own = costOf(resolved(request, found.tied[0]), progress);
    return {own.cost, own.exact && found.exact};
}

Score ResolvingSolver::score(const Request& request, const Progress& progress) const {
    const FoundResolutions found = searchResolutions(request, progress);
    Score own = scoreOf(resolved(request, found.tied[0]), progress);
    own.exact = own.exact && found.exact;
    return own;
}

} // namespace reticule
