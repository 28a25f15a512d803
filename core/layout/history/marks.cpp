// Turns each node of the history into a mark in a tube and a column, and records which columns come before which.
#include "core/base/invariant.h"
#include "core/base/text.h"
#include "core/histories/spread.h"
#include "core/layout/history/gene_names.h"
#include "core/layout/history/plan.h"

#include <algorithm>
#include <limits>
#include <map>
#include <vector>

namespace reticule::plan {
namespace {

constexpr int noBand = std::numeric_limits<int>::max();
constexpr int anySlice = -1;
constexpr int linkPull = 3; // against 1 for a turn at a fork, since a link crosses every lane on its way out

class MarkBuilder {
public:
    explicit MarkBuilder(Plan& plan)
        : plan_(plan), history_(plan.history), genes_(history_.geneCounts()), lineages_(history_.size()),
          overwritten_(history_.size(), -1), escapes_(history_.size()), firstBand_(history_.size(), noBand) {}

    void build() {
        findEscapes();
        findFirstBands();
        addConversionTargets();
        for (int i = 0; i < history_.size(); ++i) {
            plan_.progress.check();
            if (history_[i].parent < 0) addOrigin(i);
            if (lineages_[i].from >= 0) addNode(i);
        }
    }

private:
    struct Lineage {
        int from = -1;  ///< The mark that it follows. None if it is not drawn.
        int passed = 0; ///< The last station of its tube that it has passed.
    };

    struct Departure {
        int link;
        int child;
    };

    /// Where the children of a node go.
    struct Exits {
        std::vector<Departure> departures; ///< In the order of their stations.
        std::vector<int> others;           ///< The children that take no link.
        bool forks = false;                ///< One of those goes on in a kid.
        /// A copy that stays needs an earlier band than the node's own, so the event cannot wait for its own.
        bool early = false;
    };

    const Plan::Place& placeOf(int node) const { return plan_.places[history_[node].at]; }
    int tubeOf(int node) const { return placeOf(node).tube; }
    const std::vector<Station>& stationsOf(int node) const { return plan_.tubes[tubeOf(node)].stations; }

    bool isStation(int column) const { return plan_.columns[column].kind == Column::Station; }
    bool isBundled(int node) const { return placeOf(node).folded && !escapes_[node]; }

    /// Where a link leaves a node's tube. A link that is no band counts as after the last station.
    int stationOf(int node, int link) const {
        const std::vector<Station>& stations = stationsOf(node);
        const auto station = std::ranges::find(stations, plan_.links[link].ends[Link::Donor], &Station::column);
        return static_cast<int>(station - stations.begin());
    }

    void findEscapes() {
        for (int i = history_.size() - 1; i >= 0; --i) {
            const int parent = history_[i].parent;
            INVARIANT(parent < i);
            if (parent >= 0 && (escapes_[i] || tubeOf(i) != tubeOf(parent))) escapes_[parent] = true;
        }
    }

    void findFirstBands() {
        for (int i = history_.size() - 1; i >= 0 && !plan_.bands.empty(); --i) {
            const int parent = history_[i].parent;
            if (parent < 0) continue;
            const auto band = plan_.bands.find({history_[parent].at, history_[i].at});
            if (band != plan_.bands.end())
                firstBand_[parent] = std::min(firstBand_[parent], stationOf(parent, band->second));
            else if (history_[i].at == history_[parent].at)
                firstBand_[parent] = std::min(firstBand_[parent], firstBand_[i]);
        }
    }

    /// These come first, since the walk may reach a replaced copy before or after its conversion.
    void addConversionTargets() {
        for (int i = 0; i < history_.size(); ++i) {
            const int loss = history_[i].replaces;
            if (loss < 0 || placeOf(i).folded) continue;
            const int tube = tubeOf(i);
            const int link = plan_.addLink(tube, tube, false);
            overwritten_[loss] = addMark(Mark::Arrival, loss, tube, plan_.links[link].ends[Link::Recipient]);
        }
    }

    int addMark(Mark::Kind kind, int node, int tube, int column) {
        const int mark = sizeOf(plan_.marks);
        plan_.marks.push_back({.kind = kind, .node = node, .tube = tube, .column = column});
        plan_.columns[column].marks.push_back(mark);
        return mark;
    }

    void order(int earlier, int later) { plan_.columns[later].before.push_back(earlier); }

    /// Keeps a column between two stations of a tube, and inside its time slice.
    void confine(int column, int tube, int passed, int slice) {
        const std::vector<Station>& stations = plan_.tubes[tube].stations;
        INVARIANT(stations.size() >= 2);
        passed = std::min(passed, sizeOf(stations) - 2);
        order(stations[passed].column, column);
        order(column, stations[passed + 1].column);
        if (!plan_.dated || slice < 0) return;
        order(column, plan_.dates[slice]);
        if (slice + 1 < sizeOf(plan_.dates)) order(plan_.dates[slice + 1], column);
    }

    void follow(int from, int mark) {
        Mark& earlier = plan_.marks[from];
        Mark& later = plan_.marks[mark];
        later.from = from;
        if (earlier.tube == later.tube) {
            earlier.lane.push_back(mark);
        } else {
            earlier.fork.push_back(mark);
            plan_.tubes[later.tube].roots.push_back(mark);
        }
        // Stations are in order already.
        if (!isStation(earlier.column) || !isStation(later.column)) order(earlier.column, later.column);
    }

    void addOrigin(int i) {
        const int column = plan_.addColumn({.half = 5});
        const int mark = addMark(Mark::Origin, i, tubeOf(i), column);
        confine(column, tubeOf(i), placeOf(i).arrived, history_[i].slice);
        plan_.tubes[tubeOf(i)].roots.push_back(mark);
        lineages_[i].from = mark;
    }

    int entryOf(int index) {
        Tube& tube = plan_.tubes[index];
        if (tube.entry < 0) {
            tube.entry = plan_.addColumn({Column::Stub});
            confine(tube.entry, index, 0, anySlice);
        }
        return tube.entry;
    }

    /// The link that takes a node's child elsewhere, or -1.
    int linkTo(int i, int child) {
        const HistoryNode& node = history_[i];
        if (const auto band = plan_.bands.find({node.at, history_[child].at});
            band != plan_.bands.end() && !plan_.places[node.at].folded)
            return band->second;
        if (!history_[child].transferred) return -1;
        if (node.replaces >= 0 && overwritten_[node.replaces] >= 0)
            return plan_.columns[plan_.marks[overwritten_[node.replaces]].column].link;
        if (!plan_.species.network.isTree() || tubeOf(child) == tubeOf(i)) return -1;
        const int link = plan_.addLink(tubeOf(i), tubeOf(child), false);
        for (const int tube : {tubeOf(i), tubeOf(child)}) plan_.tubes[tube].links.push_back(link);
        return link;
    }

    void addNode(int i) {
        const Event event = history_[i].event;
        // A loss does not wait for the bands that arrive at its branch.
        const int earliest = event == Event::Loss ? placeOf(i).above : placeOf(i).arrived;
        const Lineage lineage{lineages_[i].from, std::max(lineages_[i].passed, earliest)};
        if (overwritten_[i] >= 0) endAtConversion(i, lineage);
        else if (event == Event::Leaf || (isBundled(i) && genes_[i] > 0)) endAtTips(i, lineage);
        else if (event == Event::Loss || isBundled(i)) endInStub(i, lineage);
        else addInnerNode(i, lineage);
    }

    void endAtConversion(int i, Lineage lineage) {
        const int target = overwritten_[i];
        confine(plan_.marks[target].column, tubeOf(i), lineage.passed, anySlice);
        follow(lineage.from, target);
    }

    void endAtTips(int i, Lineage lineage) {
        const int mark = addMark(isBundled(i) ? Mark::Bundle : Mark::Node, i, tubeOf(i), plan_.tips);
        plan_.marks[mark].label = tipLabel(i);
        addNote(plan_.marks[mark]);
        follow(lineage.from, mark);
    }

    std::string tipLabel(int i) const {
        if (genes_[i] > 1) return counted(genes_[i], vocabularyOf(history_) == Vocabulary::Parasites ? "tip" : "gene");
        if (!plan_.options.geneNames) return {};
        const GeneId gene = history_.genesBelow(i).front();
        const std::string name =
            plan_.options.shownName((*history_.genes)[gene].name, vocabularyOf(history_) == Vocabulary::Parasites);
        const bool repeats = repeatsSpecies(name, plan_.species.network[history_[i].at].name);
        return repeats && !plan_.options.repeatedNames ? std::string() : name;
    }

    void endInStub(int i, Lineage lineage) {
        const int tube = tubeOf(i);
        const bool atFork = plan_.marks[lineage.from].tube != tube;
        const int column = atFork ? entryOf(tube) : plan_.addColumn({Column::Stub});
        if (!atFork) confine(column, tube, lineage.passed, anySlice);
        const int mark = addMark(isBundled(i) ? Mark::Bundle : Mark::Node, i, tube, column);
        if (plan_.notes.contains(i)) addLabel(mark);
        follow(lineage.from, mark);
    }

    void addInnerNode(int i, Lineage lineage) {
        const HistoryNode& node = history_[i];
        const Exits exits = exitsOf(i);
        const bool passes = node.event == Event::Pass;
        if (passes && exits.departures.empty() && !exits.forks) { // a straight line needs no mark
            INVARIANT(!exits.others.empty());
            lineages_[exits.others.front()] = lineage;
            return;
        }
        const int column = columnFor(i, exits, lineage.passed);
        if (!isStation(column)) confine(column, tubeOf(i), lineage.passed, node.slice);
        const int mark = addMark(passes ? Mark::Corner : Mark::Node, i, tubeOf(i), column);
        addLabel(mark);
        follow(lineage.from, mark);
        const int passed = exits.forks ? sizeOf(stationsOf(i)) - 1 : lineage.passed;
        startChildren(i, exits, mark, passed);
    }

    /// Adds the links of free transfers on the way.
    Exits exitsOf(int i) {
        Exits exits;
        for (const int child : history_[i].children) {
            if (child < 0) continue;
            const int link = linkTo(i, child);
            if (link >= 0) exits.departures.push_back({link, child});
            else exits.others.push_back(child);
        }
        std::ranges::sort(exits.departures, {}, [&](const Departure& each) { return stationOf(i, each.link); });
        exits.forks = std::ranges::any_of(exits.others, [&](int child) { return tubeOf(child) != tubeOf(i); });
        if (!exits.departures.empty() && !exits.others.empty()) {
            const int link = exits.departures.front().link;
            exits.early = plan_.links[link].isBand && firstBand_[i] < stationOf(i, link);
        }
        return exits;
    }

    int columnFor(int i, const Exits& exits, int passed) {
        const std::vector<Station>& stations = stationsOf(i);
        if (exits.early) return stations[firstBand_[i]].column;
        if (!exits.departures.empty()) return plan_.links[exits.departures.front().link].ends[Link::Donor];
        if (exits.forks) return stations.back().column;
        // An event that follows a departure from its own node stays in that band's mouth.
        if (passed > placeOf(i).arrived) return stations[passed].column;
        return plan_.addColumn({});
    }

    /// Runs along the tube from a node's own mark, and sends each departing child off at its link.
    void startChildren(int i, const Exits& exits, int own, int passed) {
        const int tube = tubeOf(i);
        int last = own;
        for (const auto& [link, child] : exits.departures) {
            const int column = plan_.links[link].ends[Link::Donor];
            if (column != plan_.marks[last].column) {
                const int corner = addMark(Mark::Corner, child, tube, column);
                follow(last, corner);
                last = corner;
            }
            if (plan_.links[link].isBand) passed = std::max(passed, exits.early ? firstBand_[i] : stationOf(i, link));
            send(last, link, child);
        }
        const int from = exits.early ? own : last;
        for (const int child : exits.others) lineages_[child] = {from, tubeOf(child) == tube ? passed : 0};
    }

    void send(int mark, int index, int child) {
        const Link& link = plan_.links[index];
        const HistoryNode& node = history_[history_[child].parent];
        if (history_[child].event == Event::Loss && link.isBand) {
            plan_.marks[mark].lostInBand = child;
            return;
        }
        const int arrival =
            node.replaces >= 0 ? overwritten_[node.replaces]
                               : addMark(Mark::Arrival, child, link.tubes[Link::Recipient], link.ends[Link::Recipient]);
        plan_.marks[mark].sent = arrival;
        plan_.marks[arrival].sender = mark;
        lineages_[child].from = arrival;
        if (node.replaces >= 0) return;
        plan_.tubes[link.tubes[Link::Recipient]].roots.push_back(arrival);
        if (!link.isBand) confine(link.ends[Link::Recipient], link.tubes[Link::Recipient], 0, node.slice);
    }

    void addNote(Mark& mark) const {
        const auto note = plan_.notes.find(mark.node);
        if (note == plan_.notes.end()) return;
        mark.isNoted = true;
        mark.label = mark.label.empty() ? note->second : concat(mark.label, " · ", note->second);
    }

    void addLabel(int index) {
        Mark& mark = plan_.marks[index];
        const HistoryNode& node = history_[mark.node];
        if (plan_.options.supports && node.support && !node.certain && node.event != Event::Loss)
            mark.label = percentage(*node.support, false);
        addNote(mark);
        if (mark.label.empty()) return;
        plan_.tubes[mark.tube].hasLabels = true;
        const bool isUpright = plan_.options.rootAtTop && !mark.isNoted;
        const double length =
            isUpright ? 1.1 * plan_.noteFont().size : plan_.sheet.widthOf(mark.label, plan_.noteFont());
        double& room = plan_.columns[mark.column].roomLeft;
        room = std::max(room, length + 2);
    }

    Plan& plan_;
    const History& history_;
    std::vector<int> genes_;
    std::vector<Lineage> lineages_;
    std::vector<int> overwritten_; ///< For a loss that a conversion replaces, the mark that the arrow points to.
    std::vector<bool> escapes_;    ///< Some lineage below it is in another tube.
    /// The first station at which it, or what follows at its species node, leaves by a band.
    std::vector<int> firstBand_;
};

/// How strongly a mark's own turns draw it to the lower side, or if negative to the upper.
int pullOf(const Plan& plan, const Mark& mark) {
    int pull = 0;
    for (const int child : mark.fork)
        if (!plan.isEntryLoss(plan.marks[child])) pull += plan.sideOfTurn(mark, plan.marks[child]);
    if (mark.sent >= 0 && plan.marks[mark.sent].tube != mark.tube) {
        const Link& link = plan.links[plan.columns[mark.column].link];
        pull += linkPull * plan.sideAt(link, Link::Donor);
    }
    return pull;
}

/// Orders the lanes of one lineage so that copies which mostly leave upwards run on top, and numbers them.
void numberLanes(Plan& plan, int root) {
    std::vector<Mark>& marks = plan.marks;
    const std::vector<int> all = plan.marksFrom(root);
    std::map<int, int> pull;
    for (auto index = all.rbegin(); index != all.rend(); ++index) {
        Mark& mark = marks[*index];
        int total = pullOf(plan, mark);
        int lanes = 0;
        for (const int child : mark.lane) {
            total += pull[child];
            lanes += marks[child].laneCount;
        }
        pull[*index] = total;
        mark.laneCount = std::max(lanes, 1);
        std::ranges::stable_sort(mark.lane, {}, [&](int child) { return pull[child]; });
    }
    for (int rank = 0; rank < sizeOf(all); ++rank) {
        Mark& mark = marks[all[rank]];
        mark.root = root;
        mark.rank = rank;
        int next = mark.firstLane;
        for (const int child : mark.lane) {
            marks[child].firstLane = next;
            next += marks[child].laneCount;
        }
    }
}

/// Nothing happens in a tube until its lanes have closed up.
void putEntriesFirst(Plan& plan) {
    for (const Mark& mark : plan.marks) {
        const int entry = plan.tubes[mark.tube].entry;
        Column& column = plan.columns[mark.column];
        if (entry >= 0 && mark.column != entry && column.kind != Column::Station) column.before.push_back(entry);
    }
}

} // namespace

std::vector<int> Plan::marksFrom(int root) const {
    std::vector<int> all{root};
    for (std::size_t i = 0; i < all.size(); ++i) {
        const std::vector<int>& next = marks[all[i]].lane;
        all.insert(all.end(), next.begin(), next.end());
    }
    return all;
}

void buildMarks(Plan& plan) {
    MarkBuilder(plan).build();
    for (const Tube& tube : plan.tubes)
        for (const int root : tube.roots) numberLanes(plan, root);
    putEntriesFirst(plan);
}

} // namespace reticule::plan
