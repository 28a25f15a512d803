#pragma once

#include "core/histories/histories.h"
#include "core/models/conversion/conversion.h"
#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/switchings/ties.h"

#include <functional>
#include <memory>
#include <optional>

namespace reticule {

/// The optimal histories of one family. In a switching model they are those of one switching.
struct Result {
    Request request;
    std::shared_ptr<const PreparedTree> prepared;
    std::shared_ptr<const Clades> clades; ///< Null under `conversion`, as is `histories`.
    std::shared_ptr<const Histories> histories;
    std::shared_ptr<const Conversions> conversions;

    Cost cost = 0;
    Cost lowerBound = 0; ///< Below the cost only where a search was cut short.
    Switching switching;
    std::shared_ptr<const Ties> ties; ///< Null if the search was cut short.
    std::optional<int> optimalRoots;  ///< Where the root was searched for.

    const Model& model() const { return *request.settings.model; }
    const Network& network() const { return request.species->network; }
    bool isExact() const { return prepared->exact && lowerBound == cost; }
    bool isCounted() const { return histories && prepared->countable; }
};

/// `interim` hears of the best switching so far, during a long search.
Result reconcile(const Request& request, const Progress& progress,
                 const std::function<void(const Result&)>& interim = {});

/// The same family on another switching of the same cost.
Result withSwitching(const Result& result, const Switching& switching, const Progress& progress);
/// The result itself, then tied switchings with other events than any before, up to `most` in all.
std::vector<Result> tiedResults(const Result& result, int most, const Progress& progress);
/// Only the histories that agree with some conditions, which may be none at all.
Result withConditions(const Result& result, const std::vector<Condition>& conditions, const Progress& progress);

struct CostOnly {
    Cost cost = 0;
    bool exact = true;
};
/// Much faster than `reconcile`, where no history is wanted.
CostOnly costOf(const Request& request, const Progress& progress);

/// A request's table problem in its smallest whole costs, and the unit of those.
std::pair<Problem, Cost> problemOf(const Request& request, const Clades& clades, Switching switching,
                                   const Progress& progress);

} // namespace reticule
