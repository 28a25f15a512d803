#include "tests/reference/process.h"

#include <algorithm>
#include <numeric>

namespace reticule::reference {

namespace {

class Process {
public:
    Process(const Request& request, const std::vector<Site>& sites, Random& random)
        : species_(*request.species), rules_(rulesOf(*request.settings.model)), rates_(*request.settings.rates),
          sites_(sites), random_(random) {
        for (const Site& site : sites) durations_.push_back(durationOf(site));
    }

    Grown run() {
        const int origin = random_.share() < 0.5 ? sizeOf(sites_) - 1 : random_.weighted(durations_);
        out_.shape = from(origin).shape;
        return std::move(out_);
    }

private:
    struct Lineage {
        int node = -1;
        Signature genes = 0;
        std::string shape{};
    };

    double durationOf(const Site& site) const {
        const Network& network = species_.network;
        const bool forksOrEnds = !site.speciation.empty() || network.isLeaf(site.at);
        if (!species_.slices) return forksOrEnds ? 1 : 0;
        if (site.at == network.root()) return 1;
        const TimeSlices& slices = *species_.slices;
        double mean = 0;
        for (const SpeciesId x : network.upwards())
            mean += x == network.root() ? 0 : *network[x].arcs[0].length / (network.size() - 1);
        return (rules_.dated ? slices.dates[site.slice + 1] - slices.dates[site.slice]
                             : *network[site.at].arcs[0].length) /
               mean;
    }

    Lineage fork(Move move, int s, int first, int second) {
        const Lineage a = from(first);
        const Lineage b = from(second);
        if (a.node < 0 || b.node < 0) return a.node < 0 ? b : a;
        const bool sends = move == Move::Transfer;
        out_.forks.push_back(
            {a.genes ^ b.genes, move, sites_[s].at, sends ? sites_[second].at : noSpecies, sends ? b.genes : 0});
        out_.symmetries *= a.shape == b.shape ? 2 : 1;
        return {out_.tree.addFork({a.node, b.node}), a.genes ^ b.genes,
                "(" + std::min(a.shape, b.shape) + "," + std::max(a.shape, b.shape) + ")"};
    }

    Lineage from(int s) {
        const Site& site = sites_[s];
        std::vector<double> recipients;
        for (const auto& [stays, to] : site.transfers) recipients.push_back(rules_.dated ? 1 : durations_[to]);
        const double t = durations_[s];
        const std::array odds{1.0, rates_.duplication * t, recipients.empty() ? 0 : rates_.transfer * t,
                              rates_.loss * t};
        const int step = random_.weighted(odds);
        if (step == 1) return fork(Move::Duplication, s, s, s);
        if (step == 2) return fork(Move::Transfer, s, s, site.transfers[random_.weighted(recipients)].second);
        if (step == 3) return {};
        if (!site.speciation.empty()) return fork(Move::Speciation, s, site.speciation[0], site.speciation[1]);
        for (const Site::Exit& exit : site.exits)
            if (exit.move == Move::Pass) return from(exit.to);

        const GeneId gene{sizeOf(out_.genes)};
        out_.genes.push_back({"g" + std::to_string(gene), site.at});
        return {out_.tree.addLeaf(gene), signatureOf(gene), species_.network[site.at].name};
    }

    const Species& species_;
    Rules rules_;
    Rates rates_;
    const std::vector<Site>& sites_;
    Random& random_;
    std::vector<double> durations_;
    Grown out_;
};

} // namespace

Grown grow(const Request& request, const std::vector<Site>& sites, Random& random) {
    return Process(request, sites, random).run();
}

} // namespace reticule::reference
