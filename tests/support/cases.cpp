#include "tests/support/cases.h"
#include "core/models/parsimony/table_solver.h"

#include <array>
#include <cmath>

namespace reticule::test {

std::string& currentCase() {
    static std::string description;
    return description;
}

Dataset datasetOf(const std::string& species, const std::string& genes, const std::string& map) {
    return loadDataset({decode("species.nwk", species),
                        {decode("genes.nwk", genes)},
                        map.empty() ? std::vector<SourceFile>() : std::vector{decode("map.txt", map)}},
                       {});
}

Costs costsOf(double duplication, double transfer, double loss) {
    return {std::llround(duplication * unitCost), std::llround(transfer * unitCost), std::llround(loss * unitCost)};
}

Request requestOf(const std::string& species, const std::string& genes, std::string_view model, Costs costs) {
    currentCase() = concat(model, " at ", formatCost(costs.duplication), ' ', formatCost(costs.transfer), ' ',
                           formatCost(costs.loss), ": ", shortened(species, 1500), ' ', shortened(genes, 1500));
    const Dataset data = datasetOf(species, genes);
    if (const auto& refusal = data.families[0].refusal) throw Refusal(*refusal);
    return {data.species, data.families[0].family, {.model = findModel(model), .costs = costs}};
}

Request randomRequest(Random& random, std::string_view id, int mostSpecies, int mostGenes, int mostReticulations,
                      int widest) {
    // δ > τ, τ < λ, decimals that floating point would not tie, and costs too large for 16 and for 32 bits.
    static const std::array choices{costsOf(2, 3, 1),
                                    costsOf(1, 1, 1),
                                    costsOf(5, 1, 1),
                                    costsOf(2, 1, 3),
                                    costsOf(0.2, 0.3, 0.1),
                                    costsOf(1.5, 2, 1),
                                    costsOf(20001, 30002, 10001),
                                    costsOf(2000.000001, 3000, 1000)};
    const Model& model = *findModel(id);
    std::string species = simulate::speciesTree(random, random.between(2, mostSpecies), true);
    if (model.needs == Needs::Network)
        species = simulate::withReticulations(
            random, species, random.between(model.switching || model.hasTransfers() ? 1 : 0, mostReticulations));
    const int genes = random.between(1, mostGenes);
    const std::string family = simulate::randomFamily(random, simulate::speciesOf(species).network, genes, widest);
    return requestOf(species, family, id,
                     id != "conversion" ? choices[random.below(sizeOf(choices))] : costsOf(1, 1, 1));
}

Optimum optimumOf(const Request& request) {
    return findOptimum(request, dynamic_cast<const TableSolver&>(*request.settings.model->solver).fill(), {});
}

ChosenHistory shownOf(const Answer& answer) { return answer.history({}, false, {}); }

std::string refusalOf(const std::function<void()>& attempt) {
    try {
        attempt();
    } catch (const Refusal& refusal) {
        return refusal.withFlags();
    }
    return "";
}

} // namespace reticule::test
