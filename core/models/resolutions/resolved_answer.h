#pragma once

#include "core/models/answer.h"

namespace reticule {

/// What is known of a family over the resolutions of the species polytomies. Its ids are those of the shared network.
struct OverResolutions {
    struct Sum {
        double support = 0;
        int certain = 0; ///< In how many resolutions.
    };

    Request asked;
    bool exact = true;
    bool allTies = true; ///< No resolution that was not compared is as cheap.
    bool hasTies = false;
    std::optional<std::string> switchings{}; ///< How many tie, each at its best resolution.

    int compared = 0;
    std::map<EventKey, Sum> events{};
    BranchMeans means{};

    void add(const Answer& answer, const Progress& progress);
};

/// Its histories are those of one resolution. Its supports, means and margins are over all.
class ResolvedAnswer final : public Answer {
public:
    ResolvedAnswer(AnswerPtr own, std::shared_ptr<const OverResolutions> over)
        : Answer(own->request()), own_(std::move(own)), over_(std::move(over)) {}

    Score score() const override;
    Account account(const ChosenHistory& chosen) const override;
    void describe(Json& json) const override;
    ChosenHistory history(const HistoryChoice& choice, bool listAll, const Progress& progress) const override;
    std::vector<History> samples(int count, std::uint64_t seed, const Progress& progress) const override;
    EventList events(const History& shown) const override;
    BranchMeans means(const Progress& progress) const override;
    std::string supportInWords(const EventKey& event) const override;
    Explanation explain(const EventKey& event, const History& shown, const Progress& progress) const override;
    Attempt attempt(const History& shown, const Placement& placement, const Progress& progress) const override;
    AnswerPtr under(const std::vector<Condition>& conditions, const Progress& progress) const override;
    AnswerPtr on(const Switching& switching, const Progress& progress) const override;
    std::vector<ParentStanding> parents(const Progress& progress) const override;
    Votes votes(const Progress& progress) const override;
    HistoryGraph graph(const GraphChoice& choice, const Progress& progress) const override;

    std::optional<Rates> rates() const override { return own_->rates(); }
    bool isUnfinished() const override { return own_->isUnfinished(); }
    std::optional<std::string> count() const override { return own_->count(); }
    bool hasMedian() const override { return own_->hasMedian(); }
    std::vector<History> ensemble(const Progress& progress) const override { return own_->ensemble(progress); }
    std::string copiesInWords(SpeciesId x, const Progress& progress) const override {
        return own_->copiesInWords(x, progress);
    }
    bool canExplain(const EventKey& event) const override { return own_->canExplain(event); }
    bool takesConditions() const override { return own_->takesConditions(); }
    bool isDisputed(const EventKey& event) const override { return own_->isDisputed(event); }
    const Switching& switching() const override { return own_->switching(); }
    const Ties* ties() const override { return own_->ties(); }
    Switching switchingWith(const EventKey& event) const override { return own_->switchingWith(event); }
    const GeneTree& givenEdges() const override { return own_->givenEdges(); }
    GeneTree edgeLabelsFor(const History& history) const override { return own_->edgeLabelsFor(history); }
    std::optional<double> arrivalOf(const EventKey& transfer) const override { return own_->arrivalOf(transfer); }
    std::map<Signature, Cost> rootingCosts(const Progress& progress) const override {
        return own_->rootingCosts(progress);
    }
    std::string whyNoGraph() const override { return own_->whyNoGraph(); }

private:
    bool weighs() const { return request().settings.method == Method::Probability; }
    /// Leaves a support that is unknown as it is.
    void reweigh(const EventKey& event, std::optional<double>& support, bool& certain) const;
    void reweigh(History& history) const;

    AnswerPtr own_;
    std::shared_ptr<const OverResolutions> over_;
};

} // namespace reticule
