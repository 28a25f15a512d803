#pragma once

#include "core/histories/histories.h"
#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/reconcile.h"
#include "core/models/switchings/ties.h"
#include "core/models/tables/problem.h"

namespace reticule {

/// A family, ready for a model's table.
struct TableQuestion {
    TableQuestion(Request asked, Fill filler, const Progress& progress);

    Request request;
    Fill fill;
    PreparedTree prepared;
    std::shared_ptr<const Clades> clades;
    Costs costs;       ///< In their smallest whole numbers.
    Cost unit = 1;     ///< What 1 then stands for.
    Cost baseline = 0; ///< What the table charges a family that has no cost.

    const Model& model() const { return *request.settings.model; }
    const Network& network() const { return request.species->network; }
    /// Empty where the model has no switchings.
    Switching pins() const;
    Problem problemOn(Switching switching, const Progress& progress) const;
    /// A whole family's cost in the table, as the user counts it.
    Cost costFrom(Cost tabled) const { return inUnits(std::max<Cost>(tabled - baseline, 0), unit); }
};

/// The optimal histories of one family. In a switching model they are those of one switching.
struct Optimum {
    std::shared_ptr<const TableQuestion> question;
    std::shared_ptr<const Histories> histories{};
    Cost cost = 0;
    Cost lowerBound = 0; ///< Below the cost only where a search was cut short.
    Switching switching{};
    std::shared_ptr<const Ties> ties{}; ///< Null if the search was cut short, or there was none.
    std::vector<Condition> conditions{};

    const Request& request() const { return question->request; }
    const Model& model() const { return question->model(); }
    const Network& network() const { return question->network(); }
    const PreparedTree& prepared() const { return question->prepared; }
    bool isExact() const { return prepared().isExact() && lowerBound == cost; }
    bool isUnfinished() const { return model().switching && !ties; }
    /// Where the root was searched for, how many are best.
    std::optional<int> optimalRoots() const;
};

/// `interim` hears of the best switching so far, during a long search.
Optimum findOptimum(const Request& request, Fill fill, const Progress& progress,
                    const std::function<void(const Optimum&)>& interim = {});
CostOnly findCost(const TableQuestion& question, const Progress& progress);

/// The same family on another switching, under the same conditions.
Optimum withSwitching(const Optimum& optimum, const Switching& switching, const Progress& progress);
/// Only the histories that agree with some more conditions, which may be none at all.
Optimum withConditions(const Optimum& optimum, const std::vector<Condition>& conditions, const Progress& progress);

} // namespace reticule
