#include "core/models/parsimony/tie_means.h"
#include "core/models/parsimony/lca_events.h"

#include <cmath>
#include <set>

namespace reticule {

namespace {

bool hasSeveralClasses(const Optimum& optimum) { return optimum.ties && !optimum.ties->isOneClass(); }

/// For a binary tree, what happens in a block depends on that block's switching alone, as block_groups.cpp explains.
/// A transfer must cost more than a duplication, or a fork could move from one block into another.
bool blocksAreIndependent(const Optimum& optimum) {
    const TableQuestion& question = *optimum.question;
    const bool forksStay = !optimum.model().hasTransfers() || question.costs.transfer > question.costs.duplication;
    return (question.clades->isOneTree() || question.prepared.widest <= 2) && forksStay && optimum.conditions.empty();
}

/// How many tables can be filled in about a second.
int affordableTables(const TableQuestion& question) {
    constexpr double cellBudget = 2e8;
    constexpr int least = 256;
    double splits = 0;
    for (const CladeId clade : question.clades->upwards()) splits += 1 + (*question.clades)[clade].splitCount;
    const double tables = cellBudget / (splits * question.network().size());
    return static_cast<int>(std::clamp<double>(tables, least, Ties::mostClasses));
}

/// The switchings to go through, and what each counts for at each node.
class Rounds {
public:
    explicit Rounds(const Optimum& optimum) : shareAt_(optimum.network().size()) {
        const Network& network = optimum.network();
        const int most = affordableTables(*optimum.question);
        if (!blocksAreIndependent(optimum)) {
            cover_ = optimum.ties->coverJointly(network, most);
            return;
        }
        cover_ = optimum.ties->coverEachBlock(network, most);
        const std::vector<int> blockOf = blockOfEachNode(network);
        std::map<int, int> shareOfBlock;
        for (const SpeciesId hybrid : optimum.ties->blockHybrids())
            shareOfBlock.emplace(blockOf[hybrid], sizeOf(shareOfBlock));
        for (const SpeciesId x : network.upwards()) {
            const auto found = shareOfBlock.find(blockOf[x]);
            shareAt_[x] = found == shareOfBlock.end() ? unswitched : found->second;
        }
    }

    int size() const { return sizeOf(cover_.members); }
    bool isSampled() const { return cover_.sampled; }
    const Switching& switching(int round) const { return cover_.members[round].switching; }

    double weight(int round, SpeciesId x) const {
        if (shareAt_[x] != unswitched) return cover_.members[round].shares[shareAt_[x]];
        return round == 0 ? 1 : 0;
    }

private:
    /// For a node where all ties agree, so that the first round says it all.
    static constexpr int unswitched = -1;

    TieCover cover_;
    std::vector<int> shareAt_; ///< By node, an index into a member's shares.
};

/// Sums taken in another order differ in their last bits, and the order is the file's.
double rounded(double value) { return std::round(value * 1e12) / 1e12; }

std::set<EventKey> storyOf(const Histories& histories) {
    std::set<EventKey> events;
    for (const SupportedEvent& event : histories.events()) events.insert(event.key);
    return events;
}

/// Adds up the rounds.
class TieSums {
public:
    TieSums(const Optimum& optimum, const Rounds& rounds)
        : optimum_(optimum), rounds_(rounds), roundsAt_(optimum.network().size()) {}

    void addByTable(int round, const Progress& progress) {
        const Switching& switching = rounds_.switching(round);
        const auto histories = switching == optimum_.switching ? optimum_.histories
                                                               : withSwitching(optimum_, switching, progress).histories;
        if (histories->empty()) return;
        histories->addMeans(out_.means, [&](SpeciesId x) { return rounds_.weight(round, x); });
        addEvents(round, histories->events(), false);
    }

    void addByLca(int round, LcaEvents& lca) {
        const std::vector<SupportedEvent>& events = lca.on(rounds_.switching(round));
        const SpeciesId origin =
            std::ranges::find(events, optimum_.question->clades->root(), &SupportedEvent::clade)->key.at;
        out_.means.add(origin, Measure::Origins, rounds_.weight(round, origin));
        addEvents(round, events, true);
    }

    /// The steps of LCA histories give their own means, once they are added up.
    void addMeansOfSteps() {
        for (const SupportedEvent& step : sums_.events()) {
            const SpeciesId x = step.key.at;
            out_.means.add({eventOf(step.key.move), x, step.key.move == Move::Duplication ? x : noSpecies},
                           step.support);
            if (step.lost != noSpecies) out_.means.add({Event::Loss, step.lost}, step.support);
        }
    }

    TieMeans finish() {
        std::vector<SupportedEvent> events;
        for (int i = 0; i < sizeOf(sums_.events()); ++i) {
            SupportedEvent event = sums_.events()[i];
            if (event.key.move == Move::Pass) continue;
            const bool isInEachRound = certainIn_[i] == roundsAt_[event.key.at];
            event.certain = isInEachRound && (!rounds_.isSampled() || event.key.move == Move::Leaf);
            event.support = rounded(event.support / agreeing_);
            events.push_back(event);
            out_.firstWith.push_back(firstWith_[i]);
        }
        out_.supports = std::make_shared<const Supports>(events);
        out_.means.divide(agreeing_);
        out_.sample = rounds_.isSampled() ? rounds_.size() : 0;
        return std::move(out_);
    }

private:
    void addEvents(int round, const std::vector<SupportedEvent>& events, bool areAllCertain) {
        const Network& network = optimum_.network();
        agreeing_ += rounds_.weight(round, network.root());
        for (const SpeciesId x : network.upwards()) roundsAt_[x] += rounds_.weight(round, x) > 0 ? 1 : 0;
        for (const SupportedEvent& event : events) {
            const double weight = rounds_.weight(round, event.key.at);
            if (weight == 0) continue;
            const int index = sums_.add(event, areAllCertain ? weight : weight * event.support);
            if (index == sizeOf(certainIn_)) certainIn_.push_back(0);
            certainIn_[index] += areAllCertain || event.certain ? 1 : 0;
        }
        if (firstWith_.size() == certainIn_.size()) return;
        firstWith_.resize(certainIn_.size(), sizeOf(out_.switchings));
        out_.switchings.push_back(rounds_.switching(round));
    }

    const Optimum& optimum_;
    const Rounds& rounds_;
    TieMeans out_;
    Supports sums_;
    std::vector<int> certainIn_; ///< By event, how many rounds.
    std::vector<int> firstWith_;
    std::vector<int> roundsAt_; ///< By node, how many rounds count there.
    double agreeing_ = 0;       ///< The weight of the rounds that have a history, which is the same at every node.
};

} // namespace

std::shared_ptr<const TieMeans> meansOverTies(const Optimum& optimum, const Progress& progress) {
    if (!hasSeveralClasses(optimum)) return nullptr;
    const Rounds rounds(optimum);
    const Settings& settings = optimum.request().settings;
    const bool isPlainDl =
        settings.model->has(Event::Loss) && !settings.model->hasTransfers() && settings.origin == Origin::Anywhere;
    const bool byLca = blocksAreIndependent(optimum) && isPlainDl && optimum.question->clades->isOneTree();
    LcaEvents lca(optimum.network(), *optimum.question->clades);
    TieSums sums(optimum, rounds);
    for (int round = 0; round < rounds.size(); ++round) {
        progress.report(static_cast<double>(round) / rounds.size(), "Averaging over tied switchings");
        if (byLca) sums.addByLca(round, lca);
        else sums.addByTable(round, progress.quiet());
    }
    if (byLca) sums.addMeansOfSteps();
    return std::make_shared<const TieMeans>(sums.finish());
}

std::pair<int, int> copiesOverTies(const Optimum& optimum, SpeciesId x, const Progress& progress) {
    std::pair<int, int> range = optimum.histories->copiesAt(x);
    if (!hasSeveralClasses(optimum)) return range;
    const Rounds rounds(optimum);
    for (int round = 0; round < rounds.size(); ++round) {
        if (rounds.weight(round, x) == 0) continue;
        const Optimum tied = withSwitching(optimum, rounds.switching(round), progress.quiet());
        if (tied.histories->empty()) continue;
        const auto [least, most] = tied.histories->copiesAt(x);
        range = {std::min(range.first, least), std::max(range.second, most)};
    }
    return range;
}

std::vector<HistoryGraph::Part> distinctTies(const Optimum& optimum, int most, const Progress& progress) {
    std::vector<HistoryGraph::Part> parts{{optimum.histories, optimum.switching}};
    if (most == 1 || !hasSeveralClasses(optimum)) return parts;
    // Switchings that differ only where the family has no genes tell the same story.
    std::set<std::set<EventKey>> stories{storyOf(*optimum.histories)};
    for (const Switching& switching : optimum.ties->representatives(optimum.network(), 8 * most)) {
        if (sizeOf(parts) == most) break;
        if (switching == optimum.switching) continue;
        const auto histories = withSwitching(optimum, switching, progress.quiet()).histories;
        if (!histories->empty() && stories.insert(storyOf(*histories)).second) parts.push_back({histories, switching});
    }
    return parts;
}

} // namespace reticule
