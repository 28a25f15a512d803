#include "core/histories/branch_means.h"
#include <cmath>

namespace reticule {

Happening happeningAt(const History& history, int node) {
    const HistoryNode& here = history[node];
    const int sent = here.event == Event::Transfer ? history.sentChild(node) : -1;
    Happening happening{here.event, here.at};
    for (const int child : here.children) {
        if (child < 0) continue;
        if (child == sent) happening.recipient = history[child].at;
        else happening.next = history[child].at;
    }
    return happening;
}

Happening happeningAt(const Graph& graph, int mapping, int event) {
    const GraphEvent& step = graph.events[event];
    const int sent = isTransfer(step.move) ? step.last() : -1;
    Happening happening{eventOf(step.move), graph.mappings[mapping].at, step.lost};
    if (sent >= 0) happening.recipient = graph.mappings[sent].at;
    if (const int first = step.children[0]; first >= 0 && first != sent) happening.next = graph.mappings[first].at;
    return happening;
}

Entries sortingEntriesOf(const History& history) {
    Entries entries;
    if (history.counts().coalescences == 0) return entries;
    for (const HistoryNode& node : history.nodes)
        if (node.parent >= 0 && history[node.parent].at != node.at) ++entries[{history[node.parent].at, node.at}];
    return entries;
}

double BranchMeans::at(SpeciesId x, Measure measure) const {
    const auto found = branches.find(x);
    return found == branches.end() ? 0 : found->second[static_cast<std::size_t>(measure)];
}

double BranchMeans::total(Measure measure) const {
    double sum = 0;
    for (const auto& [x, amounts] : branches) sum += amounts[static_cast<std::size_t>(measure)];
    return sum;
}

void BranchMeans::add(SpeciesId x, Measure measure, double amount) {
    branches[x][static_cast<std::size_t>(measure)] += amount;
}

void BranchMeans::add(const Happening& happening, double weight) {
    const SpeciesId x = happening.at;
    if (happening.isCopy()) add(x, Measure::Copies, weight);
    switch (happening.event) {
    case Event::Duplication: add(x, Measure::Duplications, weight); break;
    case Event::Loss: add(x, Measure::Losses, weight); break;
    case Event::Conversion:
        add(x, Measure::Conversions, weight);
        add(x, Measure::Losses, -weight); // the one that it replaces
        break;
    case Event::Transfer:
        add(x, Measure::TransfersOut, weight);
        if (happening.recipient == noSpecies) break;
        add(happening.recipient, Measure::TransfersIn, weight);
        transfers[{x, happening.recipient}] += weight;
        break;
    case Event::Leaf:
    case Event::Speciation:
    case Event::Coalescence:
    case Event::Pass: break;
    }
}

void BranchMeans::addExtraLineages(const Entries& entries, const std::function<double(SpeciesId)>& weightAt) {
    std::map<SpeciesId, int> ways;
    for (const auto& [arc, lineages] : entries) ++ways[arc.first];
    constexpr double rounding = 1e-9;
    for (const auto& [arc, lineages] : entries)
        if (ways[arc.first] == 2 && lineages > 1 + rounding)
            add(arc.second, Measure::ExtraLineages, (lineages - 1) * weightAt(arc.first));
}

BranchMeans BranchMeans::moved(const std::function<SpeciesId(SpeciesId)>& placeOf) const {
    BranchMeans out;
    for (const auto& [x, amounts] : branches)
        for (std::size_t measure = 0; measure < amounts.size(); ++measure)
            out.branches[placeOf(x)][measure] += amounts[measure];
    for (const auto& [ends, amount] : transfers) out.transfers[{placeOf(ends.first), placeOf(ends.second)}] += amount;
    return out;
}

void BranchMeans::add(const BranchMeans& other) {
    for (const auto& [x, amounts] : other.branches)
        for (std::size_t measure = 0; measure < amounts.size(); ++measure) branches[x][measure] += amounts[measure];
    for (const auto& [ends, amount] : other.transfers) transfers[ends] += amount;
}

void BranchMeans::divide(double by) {
    const auto share = [by](double amount) { return std::round(amount / by * 1e12) / 1e12; };
    for (auto& [x, amounts] : branches)
        for (double& amount : amounts) amount = share(amount);
    for (auto& [ends, amount] : transfers) amount = share(amount);
}

void BranchMeans::add(const History& history, double weight) {
    for (int i = 0; i < history.size(); ++i) {
        if (history[i].parent < 0) add(history[i].at, Measure::Origins, weight);
        add(happeningAt(history, i), weight);
    }
    addExtraLineages(sortingEntriesOf(history), [weight](SpeciesId) { return weight; });
}

} // namespace reticule
