#include "core/analyses/overview.h"

#include "core/base/parallel.h"
#include "core/models/reconcile.h"

#include <set>

namespace reticule {

namespace {

struct FamilyShare {
    BranchMeans means;
    Votes votes;
    std::set<std::string_view> caveats{};
};

FamilyShare shareOf(Request request, const Progress& progress) {
    request.pins.clear(); // a parent that the user chose is no evidence for it
    const AnswerPtr answer = reconcile(request, progress);
    const Species& species = *answer->request().species;
    FamilyShare share{answer->means(progress), {}};
    if (species.unresolved) share.means = share.means.moved([&](SpeciesId x) { return species.sharedPlaceOf(x); });
    for (auto& [hybrid, parts] : answer->votes(progress)) share.votes[species.sharedPlaceOf(hybrid)] = std::move(parts);
    for (const Caveat& caveat : answer->account({}).caveats) share.caveats.insert(caveat.kind->phrase);
    return share;
}

void addShare(Overview& overview, int family, const FamilyShare& share, Tallies tallies) {
    const auto add = [&](Tally& tally, double amount) {
        tally.total += amount;
        if (amount > 0 && tallies == Tallies::WithFamilies) tally.families.emplace_back(family, amount);
    };
    for (const auto& [x, amounts] : share.means.branches)
        for (std::size_t measure = 0; measure < amounts.size(); ++measure)
            add(overview.branches[x][measure], amounts[measure]);
    for (const auto& [ends, amount] : share.means.transfers)
        if (amount > 0) add(overview.transfers[ends], amount);
    for (const auto& [hybrid, parts] : share.votes)
        for (std::size_t i = 0; i < parts.size(); ++i) add(overview.votes[hybrid][i], parts[i]);
    for (const std::string_view phrase : share.caveats) ++overview.caveats[phrase];
    ++overview.families;
}

} // namespace

Overview overviewOf(const Batch& batch, const Progress& progress, Tallies tallies) {
    checkSettings(*batch.species, batch.settings);
    const Network& network = batch.species->network;
    Overview overview;
    overview.branches.resize(network.size());
    overview.votes.resize(network.size());
    for (const SpeciesId hybrid : network.reticulations())
        overview.votes[hybrid].resize(network[hybrid].arcs.size() + 1);

    // Added in order, the sums do not depend on the threads.
    inOrder(sizeOf(batch.members), batch.jobs, progress, "Reconciling all families", [&](int i) -> Delivery {
        const auto countFailure = [&] { ++overview.failed; };
        if (!batch.members[i].family) return countFailure;
        try {
            return [&, i, share = shareOf(batch.requestFor(i), progress.quiet())] {
                addShare(overview, i, share, tallies);
            };
        } catch (const TooLittleMemory& refusal) {
            return [&, refusal] {
                ++overview.failed;
                if (!overview.shortage) overview.shortage = refusal;
            };
        } catch (const Refusal&) {
            return countFailure;
        }
    });
    return overview;
}

} // namespace reticule
