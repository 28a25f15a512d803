// Cuts the species phylogeny into tubes. A reticulation lies in one parent's tube, and its other arcs are bands.
#include "core/base/text.h"
#include "core/layout/history/plan.h"
#include "core/layout/history/species_order.h"

#include <algorithm>
#include <set>
#include <tuple>

namespace reticule::plan {
namespace {

class TubeBuilder {
public:
    TubeBuilder(Plan& plan, const std::set<std::string>& rotated)
        : plan_(plan), network_(plan.species.network), rotated_(rotated),
          asTree_(plan.options.asTree && !plan.switching.empty()), live_(liveChildren(network_, plan.switching)),
          below_(network_.size()) {
        survey();
    }

    void build() {
        plan_.places.resize(network_.size());
        plan_.start = plan_.addColumn({Column::Station, 0});
        plan_.tips = plan_.addColumn({Column::Station, 0, pad});
        for (int slice = 0; plan_.dated && slice < plan_.species.slices->count(); ++slice) {
            plan_.dates.push_back(slice == 0 ? plan_.tips : plan_.addColumn({Column::Station, thin}));
            plan_.columns[plan_.dates[slice]].date = slice;
            if (slice > 0) plan_.columns[plan_.dates[slice - 1]].before.push_back(plan_.dates[slice]);
        }
        for (std::vector<std::pair<SpeciesId, int>> stack{{network_.root(), -1}}; !stack.empty();) {
            const auto [first, parent] = stack.back();
            stack.pop_back();
            const std::vector<SpeciesId> next = addTube(first, parent);
            for (auto child = next.rbegin(); child != next.rend(); ++child)
                stack.emplace_back(*child, sizeOf(plan_.tubes) - 1);
        }
        for (const auto& [arc, link] : plan_.bands) {
            plan_.links[link].tubes = {plan_.places[arc.first].tube, plan_.places[arc.second].tube};
            for (const int tube : std::set(plan_.links[link].tubes.begin(), plan_.links[link].tubes.end()))
                plan_.tubes[tube].links.push_back(link);
        }
        numberRows();
    }

private:
    struct Below {
        int species = 0;
        double rows = 0;      ///< Summed over those species.
        bool visited = false; ///< By the history, other than to be lost at once.
        bool lost = false;
        SpeciesId reach = noSpecies; ///< The highest node that a band of the clade needs.
    };

    SpeciesId ownParent(SpeciesId y) const {
        return asTree_ && network_.isReticulation(y) ? plan_.switching[y] : network_.parent(y);
    }
    bool isLive(SpeciesId x, SpeciesId y) const { return std::ranges::find(live_[x], y) != live_[x].end(); }
    /// Whether no band crosses into or out of the clade below a node.
    bool isClosed(SpeciesId x) const { return below_[x].reach <= x; }
    bool isEmpty(SpeciesId x) const { return plan_.options.hideEmpty && !below_[x].visited && isClosed(x); }

    void survey() {
        for (const HistoryNode& node : plan_.history.nodes) {
            (node.event == Event::Loss ? below_[node.at].lost : below_[node.at].visited) = true;
            if (node.event == Event::Conversion) below_[node.at].visited = true;
        }
        for (const SpeciesId hybrid : network_.reticulations())
            for (const Arc& arc : network_[hybrid].arcs) {
                if (asTree_ || arc.parent == network_.parent(hybrid)) continue;
                const SpeciesId top = plan_.species.ancestry.lca(arc.parent, hybrid);
                for (const SpeciesId end : {arc.parent, hybrid}) below_[end].reach = std::max(below_[end].reach, top);
            }
        const std::vector<double> rows = rowsOf(network_, rotated_);
        for (const SpeciesId x : network_.upwards()) {
            if (network_.isLeaf(x)) std::tie(below_[x].species, below_[x].rows) = std::pair(1, rows[x]);
            if (x == network_.root()) continue;
            Below& above = below_[ownParent(x)];
            above = {above.species + below_[x].species, above.rows + below_[x].rows,
                     above.visited || below_[x].visited || below_[x].lost, above.lost,
                     std::max(above.reach, below_[x].reach)};
        }
    }

    std::vector<SpeciesId> ownChildren(SpeciesId x) const {
        std::vector<SpeciesId> children = asTree_ ? live_[x] : orderedChildren(network_, x, rotated_);
        if (asTree_) {
            std::ranges::sort(children, {}, [&](SpeciesId y) { return below_[y].rows / below_[y].species; });
            if (orderedChildren(network_, x, {}).size() < 2 && rotated_.contains(network_[x].name))
                std::ranges::reverse(children);
        }
        // An empty clade stays where a reticulation would lead nowhere without it, or a live branch into a ghost.
        const bool isNeeded =
            !asTree_ && (network_.isReticulation(x) || std::ranges::any_of(children, [&](SpeciesId y) {
                             return network_.isReticulation(y) || !isLive(x, y);
                         }));
        if (!isNeeded) std::erase_if(children, [&](SpeciesId y) { return isEmpty(y) && !below_[y].lost; });
        return children;
    }

    int band(SpeciesId from, SpeciesId to) {
        const auto [entry, fresh] = plan_.bands.emplace(std::pair(from, to), 0);
        if (fresh) plan_.links[entry->second = plan_.addLink(-1, -1, true)].on = isLive(from, to);
        return entry->second;
    }

    void addStation(int column, bool on) {
        Tube& tube = plan_.tubes.back();
        plan_.columns[column].before.push_back(tube.stations.back().column);
        plan_.columns[column].tubes.push_back(sizeOf(plan_.tubes) - 1);
        tube.stations.push_back({column, on});
    }

    /// Returns whether the tube is on after them.
    bool addArrivals(SpeciesId x, bool on) {
        for (std::size_t i = 1; i < network_[x].arcs.size() && !asTree_; ++i) {
            Link& link = plan_.links[band(network_[x].arcs[i].parent, x)];
            addStation(link.ends[1], on);
            on = on || link.on;
            if (i > 1) continue;
            link.hybrid = x;
            const std::string name = plan_.options.shownName(network_[x].name, true);
            plan_.columns[link.ends[1]].roomLeft =
                4 + std::max(plan_.sheet.widthOf(name, plan_.noteFont()),
                             plan_.switching.empty() ? 0 : handleWidth(plan_.sheet, name, sizeOf(network_[x].arcs)));
        }
        return on;
    }

    void fold(SpeciesId x) {
        for (std::vector<SpeciesId> stack{x}; !stack.empty();) {
            const SpeciesId y = stack.back();
            stack.pop_back();
            plan_.places[y] = plan_.places[x];
            plan_.places[y].folded = true;
            for (const SpeciesId child : network_[y].children)
                if (ownParent(child) == y) stack.push_back(child);
        }
    }

    /// Returns the nodes that start its child tubes.
    std::vector<SpeciesId> addTube(SpeciesId x, int parent) {
        const int index = sizeOf(plan_.tubes);
        Tube& tube = plan_.tubes.emplace_back(
            Tube{.parent = parent,
                 .stations = {{parent < 0 ? plan_.start : plan_.tubes[parent].stations.back().column, true}}});
        if (parent >= 0) plan_.tubes[parent].kids.push_back(index);
        for (;;) {
            const int above = sizeOf(tube.stations) - 1;
            const bool on = addArrivals(tube.last = x, x == network_.root() || isLive(ownParent(x), x));
            plan_.places[x] = {index, above, sizeOf(tube.stations) - 1, false, isClosed(x)};
            const std::string name = plan_.options.shownName(network_[x].name, true);
            const bool named =
                network_[x].name == network_[x].label || plan_.options.displayNames.contains(network_[x].name);
            if (isEmpty(x) && (below_[x].lost || !network_.isLeaf(x))) {
                addStation(plan_.addColumn({Column::Stub, 0}), on);
                return {};
            }
            if (network_.isLeaf(x) || (plan_.options.folded.contains(network_[x].name) && isClosed(x))) {
                tube.end = network_.isLeaf(x) ? Tube::Tip : Tube::Folded;
                tube.label = network_.isLeaf(x) ? name
                                                : concat(named && !parseNumber(name) ? name : branchName(network_, x),
                                                         " (", counted(below_[x].species, "species", "species"), ")");
                if (tube.end == Tube::Folded) fold(x);
                addStation(plan_.tips, on);
                return {};
            }
            for (const SpeciesId y : network_[x].children)
                if (!asTree_ && ownParent(y) != x) addStation(plan_.links[band(x, y)].ends[0], on);
            std::vector<SpeciesId> children = ownChildren(x);
            if (children.size() == 2) {
                tube.end = Tube::Fork;
                if (plan_.options.innerLabels) tube.label = name;
                addStation(plan_.dated ? plan_.dates[plan_.species.slices->lowest[x]]
                                       : plan_.addColumn({Column::Station, thin}),
                           on);
            }
            // A transfer can pass through a branch whose whole clade is hidden, and its marks need a tube that ends.
            if (children.empty() && sizeOf(tube.stations) == 1) addStation(plan_.addColumn({Column::Stub, 0}), on);
            if (children.size() != 1) return children;
            x = children[0];
        }
    }

    void numberRows() {
        std::vector<Tube>& tubes = plan_.tubes;
        for (int t = sizeOf(tubes) - 1; t >= 0; --t)
            tubes[t].cladeEnd = tubes[t].kids.empty() ? t + 1 : tubes[tubes[t].kids[1]].cladeEnd;
        // A fork comes between its two clades, which is just before the lower one starts.
        for (int t = 0; t < sizeOf(tubes); ++t) tubes[t].row = tubes[t].kids.empty() ? 2 * t : 2 * tubes[t].kids[1] - 1;
    }

    Plan& plan_;
    const Network& network_;
    const std::set<std::string>& rotated_;
    bool asTree_;
    std::vector<std::vector<SpeciesId>> live_;
    std::vector<Below> below_;
};

} // namespace

int Plan::addLink(int donor, int recipient, bool isBand) {
    const int index = sizeOf(links);
    const Column end{.kind = isBand ? Column::Station : Column::Event, .half = isBand ? thin : 4, .link = index};
    links.push_back({{donor, recipient}, {addColumn(end), addColumn(end)}, isBand});
    return index;
}

int Plan::sideAt(const Link& link, int end) const {
    const int first = std::max(link.bentFrom, 0);
    const int from = link.tubes[first];
    const int to = link.tubes[1 - first];
    const int leaving = tubes[to].row >= tubes[from].row ? 1 : -1;
    // A link into its own clade runs outside that clade, and comes back from the side that it left by.
    return end == first || (from <= to && to < tubes[from].cladeEnd) ? leaving : -leaving;
}

void buildTubes(Plan& plan, const std::set<std::string>& rotated) { TubeBuilder(plan, rotated).build(); }

} // namespace reticule::plan
