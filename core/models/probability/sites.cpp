#include "core/models/probability/sites.h"

#include "core/base/invariant.h"
#include "core/base/memory.h"

#include <algorithm>
#include <array>
#include <numeric>

namespace reticule {

namespace {

constexpr int absent = -1;
/// A branch of no length still has this much, or some families would have no history at all.
constexpr double leastDuration = 1e-6;

double lengthOf(const Species& species, SpeciesId x) {
    const TimeSlices& slices = *species.slices;
    return slices.dates[slices.lowest[species.network.parent(x)]] - slices.dates[slices.lowest[x]];
}

/// Without the root's branch.
double meanLength(const Species& species) {
    const Network& tree = species.network;
    double sum = 0;
    for (const SpeciesId x : tree.upwards())
        if (x != tree.root()) sum += lengthOf(species, x);
    return sum > 0 ? sum / (tree.size() - 1) : 1;
}

double sumOf(const double* values, int count) {
    std::array<double, 8> lanes{}; // so that no addition waits for the last
    int i = 0;
    for (; i + sizeOf(lanes) <= count; i += sizeOf(lanes))
        for (int lane = 0; lane < sizeOf(lanes); ++lane) lanes[lane] += values[i + lane];
    return std::accumulate(values + i, values + count, std::accumulate(lanes.begin(), lanes.end(), 0.0));
}

void sumOverOthers(const double* __restrict values, double* __restrict sums, int count) {
    const double total = sumOf(values, count);
    for (int i = 0; i < count; ++i) sums[i] = total - values[i];
    // That difference loses the rest only for a value that is nearly all of the total.
    const double nearlyAll = 0.9999 * total;
    const int most = static_cast<int>(
        std::find_if(values, values + count, [=](double value) { return value > nearlyAll; }) - values);
    if (most < count) sums[most] = sumOf(values, most) + sumOf(values + most + 1, count - most - 1);
}

} // namespace

Sites::Sites(const Species& species, const Model& model, const Switching& switching)
    : ancestry_(&species.ancestry), tips_(species.network.size(), absent) {
    if (model.needs == Needs::DatedTree) {
        recipients_ = Recipients::Contemporary;
        addSlices(species);
    } else {
        if (model.hasTransfers()) recipients_ = Recipients::Unrelated;
        addBranches(species, switching);
    }
    for (Site& site : sites_) {
        if (site.first == absent) site.first = none();
        if (site.second == absent) site.second = none();
    }
    weighRecipients();
    weighOrigins();
}

void Sites::addBranches(const Species& species, const Switching& switching) {
    const Network& network = species.network;
    const auto live = liveChildren(network, switching);
    const double mean = species.slices ? meanLength(species) : 1;
    // Above the first fork no time passes, so a family that starts at the root starts there.
    SpeciesId top = network.root();
    while (live[top].size() == 1) top = live[top][0];

    std::vector<int> siteOf(network.size(), absent);
    for (const SpeciesId x : IdRange<SpeciesId>::upTo(top + 1)) {
        if (live[x].empty() && !network.isLeaf(x)) continue;
        Site site{x, -1, 1, absent, absent};
        if (!live[x].empty()) site.first = siteOf[live[x][0]];
        if (live[x].size() == 2) site.second = siteOf[live[x][1]];
        if (live[x].size() == 1) site.duration = 0;
        if (species.slices && x != network.root()) site.duration = std::max(leastDuration, lengthOf(species, x) / mean);
        if (network.isLeaf(x)) tips_[x] = size();
        siteOf[x] = size();
        sites_.push_back(site);
    }
    layers_ = {{0, size()}};
}

void Sites::addSlices(const Species& species) {
    const Network& tree = species.network;
    const TimeSlices& slices = *species.slices;
    const double mean = meanLength(species);
    std::vector<std::vector<SpeciesId>> born(slices.count());
    double count = 1;
    for (const SpeciesId x : tree.upwards()) {
        born[slices.lowest[x]].push_back(x);
        if (x != tree.root()) count += slices.lowest[tree.parent(x)] - slices.lowest[x];
    }
    constexpr double bytesEach = 200; // with its chances
    requireMemory(bytesEach * count, "Cutting this species tree into time slices");

    std::vector<int> siteOf(tree.size(), absent); // in the last slice that had the branch
    std::vector<SpeciesId> living;
    for (int slice = 0; slice < slices.count(); ++slice) {
        std::erase_if(living, [&](SpeciesId x) { return slices.lowest[tree.parent(x)] == slice; });
        living.insert(living.end(), born[slice].begin(), born[slice].end());
        const bool isTop = slice + 1 == slices.count();
        const double duration =
            isTop ? 1 : std::max(leastDuration, (slices.dates[slice + 1] - slices.dates[slice]) / mean);
        layers_.push_back({size(), size() + sizeOf(living)});
        for (const SpeciesId x : living) {
            Site site{x, slice, duration, siteOf[x], absent};
            if (slices.lowest[x] == slice && tree.isLeaf(x)) tips_[x] = size();
            if (slices.lowest[x] == slice && !tree.isLeaf(x)) {
                site.first = siteOf[tree[x].children[0]];
                site.second = siteOf[tree[x].children[1]];
            }
            siteOf[x] = size();
            sites_.push_back(site);
        }
    }
    INVARIANT(sites_.back().at == tree.root());
}

void Sites::weighRecipients() {
    weights_.assign(size(), 1);
    spread_.assign(size() + 1, 0);
    if (!hasTransfers()) return;
    if (isNested()) std::ranges::transform(sites_, weights_.begin(), &Site::duration);
    std::vector<double> values = weights_;
    for (const Layer& layer : layers_) sumOverRecipients(layer, values.data(), spread_.data());
    for (double& total : spread_) total = total > 0 ? 1 / total : 0;
}

void Sites::weighOrigins() {
    double total = 0;
    for (const Site& site : sites_) total += site.duration;
    for (const Site& site : sites_) origins_.push_back(site.duration / total / 2);
    origins_.back() += 0.5;
}

void Sites::sumOverRecipients(const Layer& layer, double* __restrict values, double* __restrict sums) const {
    if (recipients_ == Recipients::Contemporary)
        return sumOverOthers(values + layer.begin, sums + layer.begin, layer.end - layer.begin);

    // Those that are unrelated to its parent, and its sibling's whole clade.
    for (int s = layer.begin; s < layer.end; ++s)
        if (const Site& site = sites_[s]; site.second != none()) values[s] += values[site.first] + values[site.second];
    sums[layer.end - 1] = 0;
    for (int s = layer.end - 1; s >= layer.begin; --s) {
        const Site& site = sites_[s];
        if (site.second == none()) continue;
        sums[site.first] = sums[s] + values[site.second];
        sums[site.second] = sums[s] + values[site.first];
    }
}

void Sites::meanOverRecipients(const Layer& layer, const double* values, double* __restrict means,
                               double* __restrict scratch) const {
    if (isNested()) {
        for (int s = layer.begin; s < layer.end; ++s) scratch[s] = weights_[s] * values[s];
        sumOverRecipients(layer, scratch, means);
    } else {
        sumOverOthers(values + layer.begin, means + layer.begin, layer.end - layer.begin);
    }
    for (int s = layer.begin; s < layer.end; ++s) means[s] *= spread_[s];
}

} // namespace reticule
