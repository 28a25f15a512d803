#include "core/models/switchings/switching_search.h"

#include "core/base/random.h"
#include "core/models/switchings/relevance.h"
#include "core/models/switchings/switching_bound.h"

#include <algorithm>
#include <chrono>
#include <memory>
#include <span>

namespace reticule {
namespace {

using Clock = std::chrono::steady_clock;
using Decision = SwitchingBound::Decision;
constexpr int lanes = SwitchingBound::lanes;

class Search {
public:
    Search(const Problem& problem, bool transfers, const SearchOptions& options)
        : problem_(problem), network_(problem.species.network), options_(options), relevance_(problem, transfers),
          best_(network_.size(), noSpecies) {
        for (const SpeciesId hybrid : network_.reticulations()) {
            best_[hybrid] = options.start.empty() ? network_.parent(hybrid) : options.start[hybrid];
            if (isPinned(hybrid)) best_[hybrid] = problem.switching[hybrid];
        }
        Problem first = problem;
        first.switching = best_;
        const Fill fill = transfers ? fillLgt : fillDl;
        cost_ = (problem.sorts ? fillSorting : fill)(first)->best(problem.clades.root());
        bound_ = SwitchingBound::make(problem, transfers, cost_ + 1);

        // To & Scornavacca 2015, Lemma 4. It needs one rooted binary tree whose best history is the LCA mapping.
        const bool separable =
            problem.clades.isOneTree() && (!transfers || problem.costs.transfer >= problem.costs.duplication);
        blocks_ = options.groups;
        if (blocks_.empty()) blocks_ = separable ? blocksOf(network_) : std::vector(1, network_.reticulations());
        if (options.only != noSpecies)
            std::erase_if(blocks_,
                          [&](const auto& block) { return std::ranges::find(block, options.only) == block.end(); });
        for (std::vector<SpeciesId>& block : blocks_)
            std::erase_if(block, [&](SpeciesId hybrid) { return isPinned(hybrid); });
        std::erase_if(blocks_, [](const auto& block) { return block.empty(); });
    }

    FoundSwitching run() {
        ties_ = Ties(best_);
        for (block_ = 0; block_ < blocks_.size(); ++block_) {
            ties_.openBlock(blocks_[block_]);
            climb(best_);
            if (!searchBlock()) return soFar();
            ties_.closeBlock(network_);
        }
        if (!options_.countTies) return {best_, cost_, cost_, std::nullopt};
        return {ties_.at(network_, "0"), cost_, cost_, std::move(ties_)};
    }

private:
    struct Node {
        Switching switching;
        Cost bound;
        double share; ///< Of the block's search, for the progress bar.

        bool operator<(const Node& other) const { return bound > other.bound; } // a heap gives the lowest
    };

    bool isPinned(SpeciesId hybrid) const {
        return !problem_.switching.empty() && problem_.switching[hybrid] != noSpecies;
    }
    bool isHopeless(Cost bound) const { return options_.countTies ? bound > cost_ : bound >= cost_; }

    Switching opened(std::size_t block) const {
        Switching switching = best_;
        for (const SpeciesId hybrid : blocks_[block]) switching[hybrid] = noSpecies;
        return switching;
    }

    /// The bound of `base` under each of the decisions alone.
    std::vector<Cost> probe(const Switching& base, std::vector<Decision>& decisions) {
        std::vector<Cost> found;
        for (std::size_t i = 0; i < decisions.size(); ++i) decisions[i].lane = static_cast<int>(i % lanes);
        for (std::size_t first = 0; first < decisions.size(); first += lanes) {
            const std::size_t count = std::min<std::size_t>(lanes, decisions.size() - first);
            const auto bounds = bound_->bounds(base, std::span(decisions).subspan(first, count));
            found.insert(found.end(), bounds.begin(), bounds.begin() + static_cast<int>(count));
            problem_.progress.check();
        }
        return found;
    }

    std::vector<Decision> optionsOf(const std::vector<SpeciesId>& hybrids, const Switching& except) const {
        std::vector<Decision> decisions;
        for (const SpeciesId hybrid : hybrids)
            for (const Arc& arc : network_[hybrid].arcs)
                if (arc.parent != except[hybrid]) decisions.push_back({0, hybrid, arc.parent});
        return decisions;
    }

    void improve(const Switching& switching, Cost cost) {
        if (cost >= cost_) return;
        for (const SpeciesId hybrid : blocks_[block_])
            best_[hybrid] = switching[hybrid] == noSpecies ? network_.parent(hybrid) : switching[hybrid];
        cost_ = cost;
        ties_.clearBlock();
    }

    /// Flips one reticulation at a time while that pays. A good switching early prunes much of the search.
    void climb(Switching switching) {
        for (Cost cost = bound_->bounds(switching, {})[0]; !shouldSettle();) {
            improve(switching, cost);
            std::vector<Decision> flips = optionsOf(blocks_[block_], switching);
            const std::vector<Cost> costs = probe(switching, flips);
            const auto cheapest = std::ranges::min_element(costs);
            if (*cheapest >= cost) return;
            cost = *cheapest;
            const Decision& flip = flips[cheapest - costs.begin()];
            switching[flip.hybrid] = flip.parent;
        }
    }

    /// A climb from near the best switching, which may lead out of the part that the search is stuck in.
    void shake() {
        Switching switching = best_;
        const std::vector<Decision> flips = optionsOf(blocks_[block_], switching);
        for (int i = random_.between(2, 12); i > 0; --i) {
            const Decision& flip = flips[random_.below(sizeOf(flips))];
            switching[flip.hybrid] = flip.parent;
        }
        climb(std::move(switching));
    }

    /// False if it was cut short.
    bool searchBlock() {
        stack_ = {{opened(block_), bound_->bounds(opened(block_), {})[0], 1}};
        done_ = 0;
        for (long long visited = 1; !stack_.empty() || !waiting_.empty(); ++visited) {
            if (shouldSettle()) return false;
            report();
            if (visited % (visited < 20'000 ? 128 : 2048) == 0) shake();
            if (visited > depthFirstNodes) takeLowestBound();
            Node node = std::move(stack_.back());
            stack_.pop_back();
            const std::size_t others = stack_.size();
            const double share = node.share;
            if (!isHopeless(node.bound)) expand(std::move(node));
            if (stack_.size() == others) done_ += share;
        }
        return true;
    }

    /// Depth first finds good switchings soon, but leaves the weakest bound open to the end. So a long search turns to
    /// the lowest bound, for as many nodes as it can keep.
    void takeLowestBound() {
        const double bytesEach = sizeof(Node) + sizeof(SpeciesId) * static_cast<double>(network_.size());
        while (!stack_.empty() && bytesEach * sizeOf(waiting_) < std::min(mostWaitingBytes, problem_.memory / 4)) {
            waiting_.push_back(std::move(stack_.back()));
            std::push_heap(waiting_.begin(), waiting_.end());
            stack_.pop_back();
        }
        if (!stack_.empty()) return;
        std::pop_heap(waiting_.begin(), waiting_.end());
        stack_.push_back(std::move(waiting_.back()));
        waiting_.pop_back();
    }

    void expand(Node node) {
        const std::vector<SpeciesId> open = relevance_.openAndRelevant(node.switching, blocks_[block_]);
        int completions = 1;
        for (const SpeciesId hybrid : open)
            completions = std::min(completions * sizeOf(network_[hybrid].arcs), lanes + 1);
        if (completions <= lanes) return complete(node.switching, open, completions);

        // Bound each open reticulation every way. Fix those with one hopeful parent, or else branch on the
        // one that raises all its bounds most.
        std::vector<Decision> decisions = optionsOf(open, node.switching);
        const std::vector<Cost> bounds = probe(node.switching, decisions);
        bool fixed = false;
        Cost bestScore = -1;
        std::vector<std::size_t> branches;
        for (std::size_t next = 0; const SpeciesId hybrid : open) {
            std::vector<std::size_t> hopeful;
            for (; next < decisions.size() && decisions[next].hybrid == hybrid; ++next)
                if (!isHopeless(bounds[next])) hopeful.push_back(next);
            if (hopeful.empty()) return;
            std::ranges::sort(hopeful, std::greater{}, [&](std::size_t i) { return std::pair(bounds[i], i); });
            node.bound = std::max(node.bound, bounds[hopeful.back()]);
            if (hopeful.size() == 1) {
                node.switching[hybrid] = decisions[hopeful[0]].parent;
                fixed = true;
            } else if (const Cost score = 2 * bounds[hopeful.back()] + bounds[hopeful.front()]; score > bestScore) {
                bestScore = score;
                branches = std::move(hopeful);
            }
        }
        if (fixed) return stack_.push_back(std::move(node));
        for (const std::size_t i : branches) {
            stack_.push_back({node.switching, std::max(node.bound, bounds[i]), node.share / sizeOf(branches)});
            stack_.back().switching[decisions[i].hybrid] = decisions[i].parent;
        }
    }

    /// Tries every way to decide the last few reticulations that matter.
    void complete(const Switching& partial, const std::vector<SpeciesId>& open, int completions) {
        Switching base = partial;
        for (const SpeciesId hybrid : blocks_[block_])
            if (base[hybrid] == noSpecies) base[hybrid] = network_.parent(hybrid);
        std::vector<Decision> decisions;
        for (int lane = 0; lane < completions; ++lane)
            for (int rest = lane; const SpeciesId hybrid : open) {
                const std::vector<Arc>& arcs = network_[hybrid].arcs;
                decisions.push_back({lane, hybrid, arcs[rest % sizeOf(arcs)].parent});
                rest /= sizeOf(arcs);
            }
        const auto costs = bound_->bounds(base, decisions);
        for (int lane = 0; lane < completions; ++lane) {
            if (isHopeless(costs[lane])) continue;
            Switching tied = partial;
            for (const Decision& decision : std::span(decisions).subspan(lane * open.size(), open.size()))
                tied[decision.hybrid] = decision.parent;
            improve(tied, costs[lane]);
            if (options_.countTies) ties_.add(network_, tied);
        }
    }

    double elapsed() const { return std::chrono::duration<double>(Clock::now() - started_).count(); }
    bool shouldSettle() const {
        return problem_.progress.settle.stop_requested() || (options_.timeLimit && elapsed() > *options_.timeLimit);
    }

    void report() {
        problem_.progress.check();
        if (elapsed() < nextReport_) return;
        problem_.progress.report((static_cast<double>(block_) + done_) / sizeOf(blocks_), "Searching switchings");
        if (options_.interim) options_.interim(soFar());
        nextReport_ = elapsed() + reportInterval;
    }

    FoundSwitching soFar() {
        Cost lower = cost_;
        for (const Node& node : stack_) lower = std::min(lower, node.bound);
        if (!waiting_.empty()) lower = std::min(lower, waiting_.front().bound);
        for (std::size_t later = block_ + 1; later < blocks_.size(); ++later)
            lower -= cost_ - bound_->bounds(opened(later), {})[0];
        return {best_, cost_, std::max<Cost>(lower, 0), std::nullopt};
    }

    static constexpr double reportInterval = 0.25;
    static constexpr long long depthFirstNodes = 1000;
    static constexpr double mostWaitingBytes = 2e8;

    const Problem& problem_;
    const Network& network_;
    const SearchOptions& options_;
    Relevance relevance_;
    std::unique_ptr<SwitchingBound> bound_;
    std::vector<std::vector<SpeciesId>> blocks_;
    std::size_t block_ = 0;
    std::vector<Node> stack_;
    std::vector<Node> waiting_; ///< A heap.
    Switching best_;
    Cost cost_ = 0;
    Ties ties_;
    Random random_{1};
    Clock::time_point started_ = Clock::now();
    double nextReport_ = reportInterval;
    double done_ = 0;
};

} // namespace

FoundSwitching searchSwitchings(const Problem& problem, bool transfers, const SearchOptions& options) {
    return Search(problem, transfers, options).run();
}

} // namespace reticule
