#pragma once

#include "core/models/conversion/conversion.h"
#include "core/models/gene_trees/prepared_tree.h"
#include "core/models/solver.h"

namespace reticule {

/// The window steps through at most this many distinct histories.
inline constexpr int mostConversionHistories = 50;

class ConversionAnswer final : public Answer {
public:
    ConversionAnswer(const Request& request, const Progress& progress);

    const PreparedTree& prepared() const { return prepared_; }
    const Conversions& conversions() const { return *conversions_; }
    Cost cost() const { return inUnits(conversions_->events() + lossesAbove(), request().settings.costs.loss); }
    /// Where the root was searched for.
    std::optional<int> optimalRoots() const { return optimalRoots_; }

    Score score() const override { return scoreOfCost(cost(), prepared_.isExact()); }
    Account account(const ChosenHistory& chosen) const override;
    void describe(Json& json) const override;
    ChosenHistory history(const HistoryChoice& choice, bool listAll, const Progress& progress) const override;
    std::vector<History> samples(int count, std::uint64_t seed, const Progress& progress) const override;
    const GeneTree& givenEdges() const override { return prepared_.collapsed; }
    std::map<Signature, Cost> rootingCosts(const Progress& progress) const override;
    std::string whyNoGraph() const override;

private:
    /// On the way from the origin to the gene root. No duplication is there to pair them with.
    int lossesAbove() const;
    History fromOrigin(History history) const;

    PreparedTree prepared_;
    std::optional<Conversions> conversions_;
    std::optional<int> optimalRoots_;
};

class ConversionSolver final : public Solver {
public:
    AnswerPtr solve(const Request& request, const Progress& progress, const Interim& interim) const override;
    CostOnly cost(const Request& request, const Progress& progress) const override;
};

} // namespace reticule
