// Cuts the species phylogeny into tubes. A reticulation lies in one parent's tube, and its other arcs are bands.
#include "core/base/invariant.h"
#include "core/base/names.h"
#include "core/base/text.h"
#include "core/layout/history/plan.h"
#include "core/layout/history/species_order.h"

#include <algorithm>
#include <set>
#include <utility>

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
        plan_.tips = plan_.addColumn({Column::Station, 0, plan_.spacing.forkPad()});
        if (plan_.dated) addDates();
        addTubes();
        attachBands();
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
            if (node.event == Event::Loss) below_[node.at].lost = true;
            else below_[node.at].visited = true;
        }
        for (const SpeciesId hybrid : network_.reticulations())
            for (const Arc& arc : network_[hybrid].arcs) {
                if (asTree_ || arc.parent == network_.parent(hybrid)) continue;
                const SpeciesId top = plan_.species.ancestry.lca(arc.parent, hybrid);
                for (const SpeciesId end : {arc.parent, hybrid}) below_[end].reach = std::max(below_[end].reach, top);
            }
        const std::vector<double> rows = rowsOf(network_, rotated_);
        for (const SpeciesId x : network_.upwards()) {
            Below& own = below_[x];
            if (network_.isLeaf(x)) {
                own.species = 1;
                own.rows = rows[x];
            }
            if (x == network_.root()) continue;
            Below& above = below_[ownParent(x)];
            above.species += own.species;
            above.rows += own.rows;
            above.visited = above.visited || own.visited || own.lost;
            above.reach = std::max(above.reach, own.reach);
        }
    }

    void addDates() {
        for (int slice = 0; slice < plan_.species.slices->count(); ++slice) {
            const int column = slice == 0 ? plan_.tips : plan_.addColumn({Column::Station, plan_.spacing.upright()});
            plan_.columns[column].date = slice;
            if (slice > 0) plan_.columns[plan_.dates.back()].before.push_back(column);
            plan_.dates.push_back(column);
        }
    }

    /// In preorder, upper kids first.
    void addTubes() {
        std::vector<std::pair<SpeciesId, int>> stack{{network_.root(), -1}};
        while (!stack.empty()) {
            const auto [first, parent] = stack.back();
            stack.pop_back();
            const int tube = sizeOf(plan_.tubes);
            const std::vector<SpeciesId> next = addTube(first, parent);
            for (auto child = next.rbegin(); child != next.rend(); ++child) stack.emplace_back(*child, tube);
        }
    }

    /// A band is made with the first of its tubes, before the other is known.
    void attachBands() {
        for (const auto& [arc, link] : plan_.bands) {
            const int donor = plan_.places[arc.first].tube;
            const int recipient = plan_.places[arc.second].tube;
            INVARIANT(donor >= 0 && recipient >= 0);
            plan_.links[link].tubes = {donor, recipient};
            plan_.tubes[donor].links.push_back(link);
            if (recipient != donor) plan_.tubes[recipient].links.push_back(link);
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
        const auto isHybridOrOff = [&](SpeciesId y) { return network_.isReticulation(y) || !isLive(x, y); };
        const bool isNeeded = !asTree_ && (network_.isReticulation(x) || std::ranges::any_of(children, isHybridOrOff));
        if (!isNeeded) std::erase_if(children, [&](SpeciesId y) { return isEmpty(y) && !below_[y].lost; });
        return children;
    }

    int band(SpeciesId from, SpeciesId to) {
        if (const auto known = plan_.bands.find({from, to}); known != plan_.bands.end()) return known->second;
        const int link = plan_.addLink(-1, -1, true);
        plan_.links[link].on = isLive(from, to);
        plan_.bands[{from, to}] = link;
        return link;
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
            addStation(link.ends[Link::Recipient], on);
            on = on || link.on;
            if (i > 1) continue;
            link.hybrid = x;
            const std::string name = plan_.reticulationLabel(x);
            const double forName = plan_.sheet.widthOf(name, plan_.noteFont());
            const double forHandle = plan_.hasHandles() ? handleWidth(plan_.sheet, name, sizeOf(network_[x].arcs),
                                                                      plan_.spacing.smallHandles)
                                                        : 0;
            plan_.columns[link.ends[Link::Recipient]].roomLeft = 4 + std::max(forName, forHandle);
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

    std::string foldedLabel(SpeciesId x) const {
        const std::string name = plan_.options.shownName(network_[x].name, true);
        const bool isRenamed = plan_.options.displayNames.contains(network_[x].name);
        const bool named =
            isRenamed || (network_[x].name == network_[x].label && !cladeNameIn(network_[x].label).empty());
        std::string clade = isRenamed ? name : branchName(network_, x);
        // A wedge is the clade itself, and not its ancestor.
        constexpr std::string_view lead = "ancestor of ";
        if (!named && clade.starts_with(lead)) clade.erase(0, lead.size());
        if (!named && clade.ends_with(" species)")) return clade;
        return concat(clade, " (", counted(below_[x].species, "species", "species"), ")");
    }

    /// Ends the newest tube at a node, unless something is drawn below that node. Returns whether it did.
    bool endTube(SpeciesId x, bool on) {
        Tube& tube = plan_.tubes.back();
        if (isEmpty(x) && (below_[x].lost || !network_.isLeaf(x))) {
            addStation(plan_.addColumn({Column::Stub, 0}), on);
            return true;
        }
        if (network_.isLeaf(x)) {
            tube.end = Tube::Tip;
            tube.label = plan_.options.shownName(network_[x].name, true);
        } else if (plan_.options.folded.contains(network_[x].name) && isClosed(x)) {
            tube.end = Tube::Folded;
            tube.label = foldedLabel(x);
            tube.foldedSpecies = below_[x].species;
            fold(x);
        } else {
            return false;
        }
        addStation(plan_.tips, on);
        return true;
    }

    void addFork(SpeciesId x, bool on) {
        Tube& tube = plan_.tubes.back();
        tube.end = Tube::Fork;
        tube.label = plan_.options.innerLabel(network_[x].name);
        const int column = plan_.dated ? plan_.dates[plan_.species.slices->lowest[x]]
                                       : plan_.addColumn({Column::Station, plan_.spacing.upright()});
        addStation(column, on);
    }

    /// Returns the nodes that start its child tubes.
    std::vector<SpeciesId> addTube(SpeciesId x, int parent) {
        const int index = sizeOf(plan_.tubes);
        const int start = parent < 0 ? plan_.start : plan_.tubes[parent].stations.back().column;
        Tube& tube = plan_.tubes.emplace_back(Tube{.parent = parent, .stations = {{start, true}}});
        tube.top = -plan_.spacing.thin();
        tube.bottom = plan_.spacing.thin();
        if (parent >= 0) plan_.tubes[parent].kids.push_back(index);
        for (;;) {
            tube.last = x;
            const int above = sizeOf(tube.stations) - 1;
            const bool branchOn = x == network_.root() || isLive(ownParent(x), x);
            const bool on = addArrivals(x, branchOn);
            const int arrived = sizeOf(tube.stations) - 1;
            plan_.places[x] = {.tube = index, .above = above, .arrived = arrived, .foldable = isClosed(x)};
            if (endTube(x, on)) return {};
            for (const SpeciesId y : network_[x].children) {
                if (asTree_ || ownParent(y) == x) continue;
                const int link = band(x, y);
                addStation(plan_.links[link].ends[Link::Donor], on);
            }
            std::vector<SpeciesId> children = ownChildren(x);
            if (children.size() == 2) addFork(x, on);
            // A transfer can pass through a branch whose whole clade is hidden, and its marks need a tube that ends.
            if (children.empty() && sizeOf(tube.stations) == 1) addStation(plan_.addColumn({Column::Stub, 0}), on);
            if (children.size() != 1) return children;
            x = children[0];
        }
    }

    void numberRows() {
        std::vector<Tube>& tubes = plan_.tubes;
        for (int t = sizeOf(tubes) - 1; t >= 0; --t) {
            Tube& tube = tubes[t];
            if (tube.kids.empty()) {
                tube.cladeEnd = t + 1;
                tube.row = 2 * t;
                continue;
            }
            INVARIANT(tube.upperKid() == t + 1);
            tube.cladeEnd = tubes[tube.lowerKid()].cladeEnd;
            // A fork comes between its two clades, which is just before the lower one starts.
            tube.row = 2 * tube.lowerKid() - 1;
        }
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
    const Column end{
        .kind = isBand ? Column::Station : Column::Event, .half = isBand ? spacing.upright() : 4, .link = index};
    const int donorColumn = addColumn(end);
    const int recipientColumn = addColumn(end);
    links.push_back({.tubes = {donor, recipient}, .ends = {donorColumn, recipientColumn}, .isBand = isBand});
    return index;
}

std::string Plan::reticulationLabel(SpeciesId hybrid) const {
    const SpeciesNode& node = species.network[hybrid];
    std::optional<double> gamma = node.arcs[1].gamma;
    if (!gamma && node.arcs.size() == 2 && node.arcs[0].gamma) gamma = 1 - node.arcs[0].gamma.value_or(0);
    const std::string name = options.shownName(node.name, true);
    return gamma ? concat(name, " γ ", decimal(*gamma, 2)) : name;
}

int Plan::sideAt(const Link& link, int end) const {
    const int first = link.isBent() ? link.bentFrom : Link::Donor;
    const int from = link.tubes[first];
    const int to = link.tubes[Link::opposite(first)];
    const int leaving = tubes[to].row >= tubes[from].row ? lowerSide : upperSide;
    // A link into its own clade runs outside that clade, and comes back from the side that it left by.
    const bool intoOwnClade = from <= to && to < tubes[from].cladeEnd;
    return end == first || intoOwnClade ? leaving : -leaving;
}

void buildTubes(Plan& plan, const std::set<std::string>& rotated) { TubeBuilder(plan, rotated).build(); }

} // namespace reticule::plan
