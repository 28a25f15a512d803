#include "core/models/model.h"

#include "core/base/text.h"
#include "core/models/conversion/conversion_solver.h"
#include "core/models/imported/imported_solver.h"
#include "core/models/parsimony/table_solver.h"

#include <algorithm>
#include <array>

namespace reticule {
namespace {

constexpr std::string_view dlPaper = "To & Scornavacca 2015, Efficient algorithms for reconciling gene trees and "
                                     "species networks via duplication and loss events";
constexpr std::string_view lgtPaper =
    "Scornavacca, Pons & Cardona 2017, Fast algorithm for the reconciliation of gene trees and LGT networks";

constexpr std::array dlCharges{Charge{Event::Duplication, &Costs::duplication}, Charge{Event::Loss, &Costs::loss}};
constexpr std::array dtlCharges{Charge{Event::Duplication, &Costs::duplication},
                                Charge{Event::Transfer, &Costs::transfer}, Charge{Event::Loss, &Costs::loss}};
constexpr std::array equalCharges{Charge{Event::Duplication, &Costs::loss}, Charge{Event::Conversion, &Costs::loss},
                                  Charge{Event::Loss, &Costs::loss}};

constexpr std::array sortingCharges{Charge{Event::Coalescence, nullptr}};

constexpr TableSolver dlSolver(fillDl);
constexpr TableSolver lgtSolver(fillLgt);
constexpr TableSolver datedSolver(fillDated);
constexpr TableSolver undatedSolver(fillUndated);
constexpr TableSolver sortingSolver(fillSorting);
constexpr ConversionSolver conversionSolver;
constexpr ImportedSolver importedSolver;

constexpr Model imported{"imported",
                         "Another program's history",
                         "As read from recPhyloXML.",
                         "",
                         Needs::Tree,
                         Transfers::Anywhere,
                         false,
                         {},
                         &importedSolver};

constexpr std::array table{
    Model{"dl", "Duplication and loss",
          "Duplications and losses; on a network each copy may come from either parent of a hybrid.", dlPaper,
          Needs::Network, Transfers::None, false, dlCharges, &dlSolver, true},
    Model{"dl-switching", "Best tree in the network",
          "Duplications and losses, with one parent of each hybrid for the whole family.", dlPaper, Needs::Network,
          Transfers::None, true, dlCharges, &dlSolver, true},
    Model{"lgt", "Transfers along the network",
          "Duplications, losses, and transfers along the network's secondary arcs only.", lgtPaper, Needs::Network,
          Transfers::AlongArcs, false, dtlCharges, &lgtSolver},
    Model{"lgt-switching", "Best tree, with transfers",
          "Transfers along secondary arcs, with one parent of each reticulation for the whole family.", lgtPaper,
          Needs::Network, Transfers::AlongArcs, true, dtlCharges, &lgtSolver},
    Model{"dtl", "Transfers in a dated tree",
          "Duplications, losses, and transfers between any two branches that lived at the same time.",
          "Scornavacca, Paprotny, Berry & Ranwez 2013, Representing a set of reconciliations in a compact way",
          Needs::DatedTree, Transfers::Anywhere, false, dtlCharges, &datedSolver, true},
    Model{"dtl-undated", "Transfers in an undated tree",
          "Duplications, losses, and transfers between any two unrelated branches, whatever their dates.",
          "Santichaivekin et al. 2021, eMPRess: a systematic cophylogeny reconciliation tool", Needs::Tree,
          Transfers::Anywhere, false, dtlCharges, &undatedSolver, true},
    Model{"conversion", "Gene conversion",
          "Duplications, losses, and conversions in which one copy overwrites another, all at the same cost.",
          "Hasić & Tannier 2019, Gene tree species tree reconciliation with gene conversion", Needs::Tree,
          Transfers::None, false, equalCharges, &conversionSolver},
    Model{"sorting", "Lineage sorting",
          "Incomplete lineage sorting of a single-copy locus: the fewest extra lineages, on the best switching.",
          "Maddison 1997, Gene trees in species trees", Needs::Network, Transfers::None, true, sortingCharges,
          &sortingSolver},
};

} // namespace

bool Model::has(Event event) const { return std::ranges::count(charges, event, &Charge::event) > 0; }

bool Model::hasCosts() const {
    return std::ranges::any_of(charges, [](const Charge& charge) { return charge.cost != nullptr; });
}

bool Model::uses(const Parameter& parameter) const {
    return std::ranges::count(charges, parameter.cost, &Charge::cost) > 0;
}

const Parameter& Model::leaderOf(const Parameter& parameter) const {
    const auto charge = std::ranges::find(charges, parameter.event, &Charge::event);
    const auto cost = charge == charges.end() ? parameter.cost : charge->cost;
    return *std::ranges::find(parameters, cost, &Parameter::cost);
}

bool Model::hasTiedParameters() const {
    return std::ranges::any_of(parameters, [&](const Parameter& each) { return &leaderOf(each) != &each; });
}

Costs Model::tied(Costs costs) const {
    for (const Parameter& parameter : parameters) costs.*parameter.cost = costs.*leaderOf(parameter).cost;
    return costs;
}

Cost Model::priceOf(Event event, const Costs& costs) const {
    const auto charge = std::ranges::find(charges, event, &Charge::event);
    return charge == charges.end() || charge->cost == nullptr ? 0 : costs.*charge->cost;
}

std::span<const Model> models() { return table; }

const Model* findModel(std::string_view id) {
    const auto* found = std::ranges::find(table, id, &Model::id);
    return found == table.end() ? nullptr : found;
}

const Model& defaultModel(const Species& species) {
    if (species.network.isTree()) return *findModel("dl");
    return *findModel(species.transferTags ? "lgt-switching" : "dl-switching");
}

const Model& importedModel() { return imported; }

const Model* modelFor(Cure cure) {
    if (cure == Cure::UndatedModel) return findModel("dtl-undated");
    return cure == Cure::NetworkModel ? findModel("lgt") : nullptr;
}

const Model& switchingTwinOf(const Model& model) {
    return *findModel(model.hasTransfers() ? "lgt-switching" : "dl-switching");
}

const Model& highwayModel(bool switching) { return *findModel(switching ? "lgt-switching" : "lgt"); }

std::optional<std::string> timeWarning(const Model& model, const Species& species) {
    if (model.transfers != Transfers::AlongArcs || isTimeConsistent(species.network)) return std::nullopt;
    return "The network is not time-consistent: no dating lets the ends of each secondary arc coincide.";
}

std::string idsWhere(bool (*fits)(const Model&)) {
    std::vector<std::string> ids;
    for (const Model& model : table)
        if (fits(model)) ids.emplace_back(model.id);
    const std::string last = ids.back();
    ids.pop_back();
    return ids.empty() ? last : concat(joined(ids, ", "), " or ", last);
}

std::optional<Refusal> misfit(const Model& model, const Species& species) {
    if (model.needs != Needs::Network && !species.network.isTree()) {
        Refusal refusal(concat("The model ", inQuotes(model.title),
                               " needs a species tree, and this is a network with ",
                               counted(sizeOf(species.network.reticulations()), "reticulation"), "."),
                        Cure::NetworkModel);
        refusal.setFlags(concat("On a network use --model ",
                                idsWhere([](const Model& each) { return each.needs == Needs::Network; }), "."));
        return refusal;
    }
    if (model.needs == Needs::DatedTree && !species.slices) {
        Refusal refusal(species.whyUndated, Cure::UndatedModel);
        refusal.setFlags(
            concat("Use --model ", modelFor(Cure::UndatedModel)->id,
                   species.hasRanks() ? ", or --dates ranks if the inner labels give the order in time." : "."));
        return refusal;
    }
    return std::nullopt;
}

} // namespace reticule
