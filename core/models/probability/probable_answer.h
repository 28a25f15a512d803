#pragma once

#include "core/models/answer.h"
#include "core/models/probability/draws.h"
#include "core/models/probability/marginals.h"

namespace reticule {

Score scoreOf(const Posterior& posterior);

/// Probabilities are over all gene trees and switchings. The histories to show are those of one switching.
class ProbableAnswer final : public Answer {
public:
    /// The probabilities of events, under some conditions.
    struct Weights {
        Marginals marginals{};
        Mixture mixture{};
        std::unordered_map<EventKey, int, EventKeyHash> likeliestMember{};
        std::vector<Condition> conditions{};
        int draws = 0; ///< Under conditions they are the shares of this many histories. Else they are exact.
    };

    ProbableAnswer(Posterior posterior, const Progress& progress);
    ProbableAnswer(const ProbableAnswer& base, std::shared_ptr<const Weights> weights,
                   std::shared_ptr<const Ensemble> shown)
        : Answer(base.request()), posterior_(base.posterior_), weights_(std::move(weights)), shown_(std::move(shown)) {}

    const Posterior& posterior() const { return *posterior_; }
    const Weights& weights() const { return *weights_; }
    const Marginals& marginals() const { return weights_->marginals; }
    /// The expected number of events of a kind.
    double expected(Event event) const;
    /// Of the switching that is shown.
    double switchingProbability() const;

    Score score() const override { return scoreOf(*posterior_); }
    Account account(const ChosenHistory& chosen) const override;
    void describe(Json& json) const override;
    std::optional<Rates> rates() const override { return posterior_->rates; }

    ChosenHistory history(const HistoryChoice& choice, bool listAll, const Progress& progress) const override;
    std::vector<History> samples(int count, std::uint64_t seed, const Progress& progress) const override;
    bool hasMedian() const override { return true; }
    std::vector<History> ensemble(const Progress& progress) const override;

    EventList events(const History& shown) const override;
    BranchMeans means(const Progress& /*progress*/) const override { return marginals().means; }
    std::string supportInWords(const EventKey& event) const override;
    std::string copiesInWords(SpeciesId x, const Progress& progress) const override;
    bool canExplain(const EventKey& event) const override { return isFork(event.move); }
    Explanation explain(const EventKey& event, const History& shown, const Progress& progress) const override;
    bool takesConditions() const override { return true; }
    bool isDisputed(const EventKey& event) const override;
    AnswerPtr under(const std::vector<Condition>& conditions, const Progress& progress) const override;

    const Switching& switching() const override { return shown_->switching; }
    AnswerPtr on(const Switching& switching, const Progress& progress) const override;
    Switching switchingWith(const EventKey& event) const override;
    std::vector<ParentStanding> parents(const Progress& progress) const override;
    Votes votes(const Progress& progress) const override;

    const GeneTree& givenEdges() const override { return family().tree; }
    GeneTree edgeLabelsFor(const History& history) const override;
    std::optional<double> arrivalOf(const EventKey& transfer) const override { return marginals().arrivalOf(transfer); }

    std::string whyNoGraph() const override { return {}; }
    HistoryGraph graph(const GraphChoice& choice, const Progress& progress) const override;

private:
    std::shared_ptr<const Ensemble> ensembleOn(const Switching& switching, const std::vector<Condition>& conditions,
                                               const Progress& progress) const;

    std::shared_ptr<const Posterior> posterior_;
    std::shared_ptr<const Weights> weights_;
    std::shared_ptr<const Ensemble> shown_;
};

} // namespace reticule
