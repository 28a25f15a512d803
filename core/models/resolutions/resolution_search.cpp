#include "core/models/resolutions/resolution_search.h"

#include "core/models/parsimony/optimum.h"
#include "core/models/resolutions/lineages_in_polytomy.h"

#include <algorithm>
#include <chrono>
#include <numeric>

namespace reticule {

namespace {

constexpr double mostJoint = 1100;
constexpr double mostAlone = 10'395; // seven members
constexpr int mostTiesKept = 1100;

class Search {
public:
    Search(Request request, const Progress& progress)
        : request_(std::move(request)), species_(*request_.species), model_(*request_.settings.model),
          progress_(progress) {
        request_.settings.method = Method::Parsimony;
    }

    FoundResolutions run() {
        const PreparedTree prepared = prepareTree(request_, Polytomies::BySubsets, progress_.quiet());
        const bool isVertical = !model_.hasTransfers() && !model_.has(Event::Conversion);
        const std::vector<LineagesInPolytomy> lineages = lineagesOf(prepared.tree, {});
        // On a network, whether a member has genes depends on the switching.
        const bool goesByLineages = isVertical && species_.network.isTree();
        if (goesByLineages && !prepared.searchRoot && prepared.widest <= 2) return oneByOne(lineages);

        double joint = 1;
        for (std::size_t i = 0; i < lineages.size(); ++i)
            joint *=
                goesByLineages ? lineages[i].choices() : Resolution::countOn(sizeOf(species_.polytomies[i].members));
        if (joint <= mostJoint)
            tryAll(static_cast<int>(joint), goesByLineages ? lineages : std::vector<LineagesInPolytomy>());
        else searchNearby(lineages, isVertical && model_.switching);
        found_.exact = found_.exact || least_ == 0;
        return std::move(found_);
    }

private:
    std::vector<LineagesInPolytomy> lineagesOf(const GeneTree& tree, const Switching& switching) const {
        const PlacedGenes genes(request_, tree, switching);
        std::vector<LineagesInPolytomy> all;
        all.reserve(species_.polytomies.size());
        for (const Polytomy& polytomy : species_.polytomies) all.emplace_back(request_.settings, polytomy, genes);
        return all;
    }

    std::vector<Resolution> cheapestOf(const LineagesInPolytomy& lineages) const {
        std::vector<Resolution> cheapest;
        Cost least = impossible;
        for (int index = 0; index < lineages.choices(); ++index) {
            progress_.check();
            Resolution choice = lineages.choice(index);
            const Cost cost = lineages.costOf(choice);
            if (cost < least) cheapest.clear();
            least = std::min(least, cost);
            if (cost == least) cheapest.push_back(std::move(choice));
        }
        return cheapest;
    }

    /// The cost is a sum over the polytomies. Their ties are gone through side by side.
    FoundResolutions oneByOne(const std::vector<LineagesInPolytomy>& all) {
        std::vector<std::vector<Resolution>> ties;
        long long rounds = 1;
        for (const LineagesInPolytomy& lineages : all) {
            const bool triesAll = lineages.choices() <= mostAlone;
            ties.push_back(triesAll ? cheapestOf(lineages) : std::vector{lineages.guess()});
            found_.exact = found_.exact && triesAll;
            rounds = std::min<long long>(std::lcm(rounds, sizeOf(ties.back())), mostTiesKept);
        }
        found_.allTies = found_.exact && rounds < mostTiesKept;
        found_.tied.resize(rounds);
        for (std::size_t round = 0; round < found_.tied.size(); ++round)
            for (const std::vector<Resolution>& tied : ties) found_.tied[round].push_back(tied[round % tied.size()]);
        found_.exact = found_.exact || costOf(resolved(request_, found_.tied[0]), progress_.quiet()).cost == 0;
        return std::move(found_);
    }

    bool mustStop() const {
        const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
        const std::optional<double> limit = request_.settings.timeLimit;
        return !found_.tied.empty() && (progress_.settle.stop_requested() || (limit && spent.count() > *limit));
    }

    /// Says whether they are the cheapest so far.
    bool offer(const Resolutions& resolutions, bool keepsTies) {
        progress_.check();
        const CostOnly found =
            mustStop() ? CostOnly{impossible, false} : costOf(resolved(request_, resolutions), progress_.quiet());
        found_.exact = found_.exact && found.exact;
        const bool isCheaper = found.cost < least_;
        if (isCheaper) found_.tied.clear();
        least_ = std::min(least_, found.cost);
        if (isCheaper || (keepsTies && found.cost == least_)) found_.tied.push_back(resolutions);
        return isCheaper;
    }

    /// Without `lineages`, every member of a polytomy is free.
    void tryAll(int joint, const std::vector<LineagesInPolytomy>& lineages) {
        for (int index = 0; index < joint; ++index) {
            progress_.report(static_cast<double>(index) / joint, "Resolving species polytomies");
            Resolutions resolutions;
            int rest = index;
            for (std::size_t i = 0; i < species_.polytomies.size(); ++i) {
                std::vector<int> members(species_.polytomies[i].members.size());
                std::iota(members.begin(), members.end(), 0);
                const auto choices =
                    static_cast<int>(lineages.empty() ? Resolution::countOn(sizeOf(members)) : lineages[i].choices());
                resolutions.push_back(lineages.empty() ? Resolution::at(rest % choices, members, {}, {})
                                                       : lineages[i].choice(rest % choices));
                rest /= choices;
            }
            offer(resolutions, true);
        }
    }

    bool offerGuess(const std::vector<LineagesInPolytomy>& all) {
        Resolutions resolutions;
        for (const LineagesInPolytomy& lineages : all) resolutions.push_back(lineages.guess());
        return offer(resolutions, false);
    }

    /// Takes the root and the switching that suit the best resolutions so far, and resolves anew for those, and for
    /// each flip of that switching. Says whether that paid.
    bool followGuide() {
        Request guide = resolved(request_, found_.tied[0]);
        const bool sorts = model_.has(Event::Coalescence);
        if (!sorts) guide.settings.model = findModel("dl-switching");
        const Optimum optimum = findOptimum(guide, sorts ? fillSorting : fillDl, progress_.quiet());
        const GeneTree tree = embeddedTree(optimum.histories->at("0")).tree;

        const Network& network = species_.network;
        std::map<std::string, std::string> parents;
        for (const SpeciesId hybrid : optimum.network().reticulations())
            parents[optimum.network()[hybrid].name] =
                network[guide.species->sharedPlaceOf(optimum.switching[hybrid])].name;
        Switching switching = pinnedSwitching(network, parents);
        const Switching pins = pinnedSwitching(network, request_.pins);
        bool paid = offerGuess(lineagesOf(tree, switching));
        for (const SpeciesId hybrid : network.reticulations())
            for (const Arc& arc : network[hybrid].arcs) {
                if (arc.parent == switching[hybrid] || pins[hybrid] != noSpecies || least_ == 0 || mustStop()) continue;
                Switching flipped = switching;
                flipped[hybrid] = arc.parent;
                if (!offerGuess(lineagesOf(tree, flipped))) continue;
                switching = std::move(flipped);
                paid = true;
            }
        return paid;
    }

    void searchNearby(const std::vector<LineagesInPolytomy>& lineages, bool guideIsEnough) {
        progress_.report(-1, "Resolving species polytomies");
        offerGuess(lineages);
        constexpr int mostRounds = 6;
        for (int round = 0; round < mostRounds && least_ > 0 && !mustStop(); ++round)
            if (!followGuide()) break;

        // The model's own costs have the last word, for as many trials as fit into about a second.
        constexpr double cells = 1e7;
        const double width = species_.network.size();
        const double slices = model_.needs == Needs::DatedTree ? 4 : 1;
        const double trials =
            std::clamp(cells / (width * slices * (sizeOf(*request_.family->genes) + 20)), 20.0, 2000.0);
        const bool climbs = !guideIsEnough || species_.network.isTree();
        for (std::size_t i = 0; i < lineages.size() && climbs && least_ > 0; ++i) {
            Resolutions current = found_.tied[0];
            const auto isCheaper = [&](const Resolution& other) {
                current[i] = other;
                return offer(current, false);
            };
            Resolution(current[i]).climb(isCheaper, std::llround(trials / sizeOf(lineages)));
        }
        found_.exact = false;
        found_.allTies = false;
    }

    Request request_;
    const Species& species_;
    const Model& model_;
    const Progress& progress_;
    std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
    FoundResolutions found_;
    Cost least_ = impossible;
};

} // namespace

FoundResolutions searchResolutions(const Request& request, const Progress& progress) {
    return Search(request, progress).run();
}

} // namespace reticule
