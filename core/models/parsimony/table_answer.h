#pragma once

#include "core/models/parsimony/tie_means.h"

namespace reticule {

/// The count, the samples and the graph are those of one switching. Supports and means are over all that tie.
class TableAnswer final : public Answer {
public:
    TableAnswer(Optimum optimum, std::shared_ptr<const TieMeans> overTies)
        : Answer(optimum.request()), optimum_(std::move(optimum)), overTies_(std::move(overTies)) {}

    const Optimum& optimum() const { return optimum_; }
    /// Null if one switching stands for all.
    const TieMeans* overTies() const { return overTies_.get(); }
    /// Null if no history has it, or they are not counted.
    const SupportedEvent* find(const EventKey& event) const;

    Score score() const override { return scoreOfCost(optimum_.cost, optimum_.isExact()); }
    Account account(const ChosenHistory& chosen) const override;
    void describe(Json& json) const override;
    bool isUnfinished() const override { return optimum_.isUnfinished(); }

    ChosenHistory history(const HistoryChoice& choice, bool listAll, const Progress& progress) const override;
    std::vector<History> samples(int count, std::uint64_t seed, const Progress& progress) const override;
    std::optional<std::string> count() const override;
    bool hasMedian() const override { return true; }

    EventList events(const History& shown) const override;
    BranchMeans means(const Progress& progress) const override;
    std::string supportInWords(const EventKey& event) const override;
    std::string copiesInWords(SpeciesId x, const Progress& progress) const override;
    bool canExplain(const EventKey& event) const override { return isFork(event.move); }
    Explanation explain(const EventKey& event, const History& shown, const Progress& progress) const override;
    Attempt attempt(const History& shown, const Placement& placement, const Progress& progress) const override;
    bool takesConditions() const override { return isCounted(); }
    bool isDisputed(const EventKey& event) const override;
    AnswerPtr under(const std::vector<Condition>& conditions, const Progress& progress) const override;

    const Switching& switching() const override { return optimum_.switching; }
    const Ties* ties() const override { return optimum_.ties.get(); }
    AnswerPtr on(const Switching& switching, const Progress& progress) const override;
    Switching switchingWith(const EventKey& event) const override;
    std::vector<ParentStanding> parents(const Progress& progress) const override;
    Votes votes(const Progress& progress) const override;

    const GeneTree& givenEdges() const override { return optimum_.prepared().collapsed; }
    std::map<Signature, Cost> rootingCosts(const Progress& progress) const override;

    std::string whyNoGraph() const override;
    HistoryGraph graph(const GraphChoice& choice, const Progress& progress) const override;

private:
    bool isCounted() const { return optimum_.prepared().isCountable(); }
    std::shared_ptr<const Supports> supports() const;
    void markSupports(History& history) const;
    void preferConsistent(ChosenHistory& chosen) const;

    Optimum optimum_;
    std::shared_ptr<const TieMeans> overTies_;
};

} // namespace reticule
