#include "core/models/probability/mixture.h"

#include "core/base/random.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace reticule {

namespace {

/// For one reticulation, a number for each of its arcs.
using Odds = std::vector<double>;

Odds normalised(Odds odds) {
    const double total = std::accumulate(odds.begin(), odds.end(), 0.0);
    for (double& share : odds) share = total > 0 ? share / total : 1.0 / sizeOf(odds);
    return odds;
}

/// Parents without a γ share what the others leave. A pinned parent has it all.
Odds inheritanceOf(const SpeciesNode& hybrid, SpeciesId pin) {
    double left = 1;
    int without = 0;
    for (const Arc& arc : hybrid.arcs) {
        left -= arc.gamma.value_or(0);
        without += arc.gamma ? 0 : 1;
    }
    Odds odds;
    for (const Arc& arc : hybrid.arcs) {
        const double gamma = std::max(0.0, arc.gamma ? *arc.gamma : left / without);
        odds.push_back(pin == noSpecies ? gamma : static_cast<double>(arc.parent == pin));
    }
    return normalised(odds);
}

std::vector<Mixture::Member> allSwitchings(const Network& network, const std::vector<Odds>& priors) {
    std::vector<Mixture::Member> all{{Switching(network.size(), noSpecies)}};
    for (std::size_t i = 0; i < priors.size(); ++i) {
        const SpeciesId hybrid = network.reticulations()[i];
        std::vector<Mixture::Member> longer;
        for (const Mixture::Member& member : all)
            for (std::size_t arc = 0; arc < priors[i].size(); ++arc) {
                if (priors[i][arc] == 0) continue;
                Mixture::Member& next = longer.emplace_back(member);
                next.switching[hybrid] = network[hybrid].arcs[arc].parent;
                next.logWeight += std::log(priors[i][arc]);
            }
        all = std::move(longer);
    }
    return all;
}

/// Climbs to a likely switching, and returns each reticulation's probabilities with the others held there.
std::vector<Odds> proposalsFor(const Network& network, const std::vector<Odds>& priors,
                               const std::function<double(const Switching&)>& logLikelihood) {
    constexpr int mostSweeps = 4;
    const std::vector<SpeciesId>& hybrids = network.reticulations();
    Switching switching(network.size(), noSpecies);
    const auto choose = [&](std::size_t i, const Odds& odds) {
        switching[hybrids[i]] = network[hybrids[i]].arcs[std::ranges::max_element(odds) - odds.begin()].parent;
    };
    for (std::size_t i = 0; i < hybrids.size(); ++i) choose(i, priors[i]);

    std::vector<Odds> proposals = priors;
    for (int sweep = 0; sweep < mostSweeps; ++sweep) {
        const Switching before = switching;
        for (std::size_t i = 0; i < hybrids.size(); ++i) {
            Odds& odds = proposals[i];
            for (std::size_t arc = 0; arc < odds.size(); ++arc) {
                switching[hybrids[i]] = network[hybrids[i]].arcs[arc].parent;
                odds[arc] = std::log(priors[i][arc]) + logLikelihood(switching);
            }
            const double greatest = std::ranges::max(odds);
            for (double& share : odds) share = std::exp(share - greatest);
            odds = std::isfinite(greatest) ? normalised(odds) : priors[i];
            choose(i, odds);
        }
        if (switching == before) break;
    }
    // A little of the prior, so that about one reticulation in each draw goes where the climb would not.
    const double stray = 1.0 / (sizeOf(hybrids) + 1);
    for (std::size_t i = 0; i < hybrids.size(); ++i)
        for (std::size_t arc = 0; arc < proposals[i].size(); ++arc)
            proposals[i][arc] = std::lerp(proposals[i][arc], priors[i][arc], stray);
    return proposals;
}

std::vector<Mixture::Member> sampledSwitchings(const Network& network, const std::vector<Odds>& priors,
                                               const std::vector<Odds>& proposals, int draws) {
    Random random(1);
    std::map<Switching, std::pair<double, int>> drawn; // the log weight of one draw, and how many there were
    for (int draw = 0; draw < draws; ++draw) {
        Switching switching(network.size(), noSpecies);
        double logWeight = -std::log(draws);
        for (std::size_t i = 0; i < priors.size(); ++i) {
            const SpeciesId hybrid = network.reticulations()[i];
            const int arc = random.weighted(proposals[i]);
            switching[hybrid] = network[hybrid].arcs[arc].parent;
            logWeight += std::log(priors[i][arc] / proposals[i][arc]);
        }
        drawn[switching].first = logWeight;
        ++drawn[switching].second;
    }
    std::vector<Mixture::Member> members;
    members.reserve(drawn.size());
    for (const auto& [switching, weight] : drawn)
        members.push_back({switching, weight.first + std::log(weight.second)});
    return members;
}

} // namespace

Mixture mixtureFor(const Request& request, const Switching& pins, const Clades& clades, const Rates& rates,
                   const Progress& progress) {
    if (!request.settings.model->switching) return {{{}}};
    const Network& network = request.species->network;
    std::vector<Odds> priors;
    double count = 1;
    for (const SpeciesId hybrid : network.reticulations()) {
        priors.push_back(inheritanceOf(network[hybrid], pins.empty() ? noSpecies : pins[hybrid]));
        count *= static_cast<double>(std::ranges::count_if(priors.back(), [](double share) { return share > 0; }));
    }

    constexpr double cellBudget = 2e7;
    const double affordable = cellBudget / (clades.size() + clades.splitCount()) / network.size();
    const int most = static_cast<int>(std::clamp(affordable, 256.0, 4096.0));
    if (count <= most) return {allSwitchings(network, priors)};

    MixtureTables tables(request, clades);
    const auto proposals = proposalsFor(network, priors, [&](const Switching& switching) {
        return tables.logLikelihoodOn(switching, rates, progress);
    });
    return {sampledSwitchings(network, priors, proposals, std::min(most, 1024)), true};
}

const ChanceTable& MixtureTables::on(const Switching& switching, const Rates& rates, const Progress& progress) {
    if (!table_ || switching != switching_) {
        table_.emplace(Sites(*request_.species, *request_.settings.model, switching), clades_, request_.memory);
        switching_ = switching;
        rates_.reset();
    }
    if (rates_ != rates) logLikelihood_ = table_->fill(rates, progress);
    rates_ = rates;
    return *table_;
}

double MixtureTables::logLikelihoodOn(const Switching& switching, const Rates& rates, const Progress& progress) {
    on(switching, rates, progress);
    return logLikelihood_;
}

double MixtureTables::weigh(Mixture& mixture, const Rates& rates, const Progress& progress) {
    std::vector<double> logs;
    logs.reserve(mixture.members.size());
    for (const Mixture::Member& member : mixture.members)
        logs.push_back(member.logWeight + logLikelihoodOn(member.switching, rates, progress));
    const double greatest = std::ranges::max(logs);
    if (!std::isfinite(greatest)) return greatest;
    double sum = 0;
    for (const double each : logs) sum += std::exp(each - greatest);
    for (std::size_t i = 0; i < logs.size(); ++i) mixture.members[i].probability = std::exp(logs[i] - greatest) / sum;
    return greatest + std::log(sum);
}

Mixture likeliestOf(Mixture mixture, double negligible, int most) {
    std::vector<Mixture::Member>& members = mixture.members;
    // Rounded, so that of switchings that tie the one with the principal parents stays first.
    std::ranges::stable_sort(members, std::greater{}, [](const Mixture::Member& member) {
        return std::round(1e9 * std::log(member.probability));
    });
    members.resize(std::min(sizeOf(members), most));
    double dropped = members.back().probability;
    while (members.size() > 1 && dropped <= negligible) {
        members.pop_back();
        dropped += members.back().probability;
    }
    return mixture;
}

} // namespace reticule
