#include "core/layout/history/polytomies.h"

#include "core/layout/history/paint.h"

namespace reticule::plan {

std::vector<std::vector<int>> polytomyForks(const Plan& plan) {
    std::map<SpeciesId, std::vector<int>> byPolytomy;
    const Network& network = plan.species.network;
    if (std::ranges::none_of(network.nodes(), &SpeciesNode::resolves)) return {};
    for (int t = 0; t < sizeOf(plan.tubes); ++t)
        if (plan.tubes[t].end == Tube::Fork) byPolytomy[network.polytomyOf(plan.tubes[t].last)].push_back(t);
    std::vector<std::vector<int>> found;
    for (auto& [top, forks] : byPolytomy)
        if (forks.size() > 1) found.push_back(std::move(forks));
    return found;
}

void gatherPolytomies(Plan& plan) {
    if (plan.dated) return;                         // its forks share a date
    std::vector<int> gateOf(plan.tubes.size(), -1); // by child, a column that follows all the forks
    for (const std::vector<int>& forks : polytomyForks(plan)) {
        const int gate = plan.addColumn({Column::Stub, 1});
        for (const int t : forks) {
            plan.columns[gate].before.push_back(plan.tubes[t].stations.back().column);
            for (const int kid : plan.tubes[t].kids)
                if (!std::ranges::binary_search(forks, kid)) gateOf[kid] = gate;
        }
    }
    const auto holdBack = [&](int column, int tube) {
        // A link may come from inside the polytomy, and a loss on entering belongs to its fork.
        if (gateOf[tube] < 0 || plan.columns[column].link >= 0 || column == plan.tubes[tube].entry) return;
        plan.columns[column].before.push_back(gateOf[tube]);
    };
    for (int t = 0; t < sizeOf(plan.tubes); ++t) holdBack(plan.tubes[t].stations.back().column, t);
    for (const Mark& mark : plan.marks)
        if (plan.columns[mark.column].kind != Column::Station) holdBack(mark.column, mark.tube);
}

Box polytomyBox(const Plan& plan, const std::vector<int>& forks) {
    Box box;
    for (const int t : forks) {
        const Column& fork = plan.columns[plan.tubes[t].stations.back().column];
        for (const int kid : plan.tubes[t].kids) box.include(across(plan.tubes[kid], fork, 0));
    }
    return box;
}

} // namespace reticule::plan
