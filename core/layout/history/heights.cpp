// Gives each lineage its lanes, and stacks the tubes.
#include "core/base/invariant.h"
#include "core/layout/history/plan.h"

#include <algorithm>
#include <deque>

namespace reticule::plan {
namespace {

constexpr double conversionPitch = 20; // a conversion's arrow has to fit between two lanes

/// Sets a lineage's heights from the top of its first lane, and returns the marks that end its lanes, from the top.
std::vector<int> layOut(Plan& plan, int root, double top, double pitch) {
    const std::vector<int> all = plan.marksFrom(root);
    std::vector<int> ends(plan.marks[root].laneCount);
    for (auto index = all.rbegin(); index != all.rend(); ++index) {
        Mark& mark = plan.marks[*index];
        if (mark.lane.empty()) {
            INVARIANT(mark.firstLane < sizeOf(ends));
            ends[mark.firstLane] = *index;
            mark.dy = top + mark.firstLane * pitch;
        } else {
            mark.dy = (plan.marks[mark.lane.front()].dy + plan.marks[mark.lane.back()].dy) / 2;
        }
        mark.entryDy = mark.dy;
    }
    return ends;
}

/// Neighbouring roots that move as one.
struct Pool {
    std::vector<double> wishes; ///< Sorted. Where each would have the first root, so as to stay straight itself.
    std::size_t end;            ///< One past its last root.
    double place() const { return wishes[wishes.size() / 2]; } // the median leaves most lanes straight
};

/// Merges the last pool into those before it, for as long as they would overlap.
void mergeOverlaps(std::vector<Pool>& pools) {
    while (pools.size() > 1) {
        const Pool& last = pools.back();
        Pool& before = pools[pools.size() - 2];
        if (last.place() >= before.place()) return;
        for (const double wish : last.wishes) before.wishes.insert(std::ranges::upper_bound(before.wishes, wish), wish);
        before.end = last.end;
        pools.pop_back();
    }
}

/// Fits the losses that follow a fork in among the living lanes, which move aside as little as they can.
/// This is isotonic regression, by pooling adjacent violators.
void spreadEntry(Plan& plan, Tube& tube, const std::vector<int>& entering, double pitch) {

    const double lossPitch = std::max(plan.spacing.lossPitch(), plan.labelPitch(tube));
    std::vector<double> offset(entering.size());
    std::vector<Pool> pools;
    const auto isLoss = [&](std::size_t i) { return plan.isEntryLoss(plan.marks[entering[i]]); };
    const bool anyAlive = std::ranges::any_of(entering, [&](int mark) { return !plan.isEntryLoss(plan.marks[mark]); });
    for (std::size_t i = 0; i < entering.size(); ++i) {
        if (i > 0) offset[i] = offset[i - 1] + (isLoss(i) || isLoss(i - 1) ? lossPitch : pitch);
        if (isLoss(i) && anyAlive) { // it goes along with the lane before it, or else the first
            if (!pools.empty()) pools.back().end = i + 1;
            continue;
        }
        pools.push_back({{plan.marks[entering[i]].dy - offset[i]}, i + 1});
        mergeOverlaps(pools);
    }
    double widestShift = 0;
    for (std::size_t i = 0; const Pool& pool : pools)
        for (; i < pool.end; ++i) {
            Mark& mark = plan.marks[entering[i]];
            mark.entryDy = pool.place() + offset[i];
            if (isLoss(i)) mark.dy = mark.entryDy;
            widestShift = std::max(widestShift, std::abs(mark.entryDy - mark.dy));
            tube.top = std::min(tube.top, mark.entryDy - plan.padAbove(tube));
            tube.bottom = std::max(tube.bottom, mark.entryDy + plan.spacing.pad());
        }
    if (widestShift > 0.01) plan.columns[tube.entry].roomRight = plan.spacing.slope(widestShift);
}

/// The lanes of one tube.
class Lanes {
public:
    Lanes(Plan& plan, Tube& tube, double pitch) : plan_(plan), tube_(tube), pitch_(pitch) {}

    void assign() {
        std::vector<int> entering;
        std::vector<int> arriving;
        for (const int root : tube_.roots) {
            if (plan_.marks[root].from >= 0) entering.push_back(root);
            else arriving.push_back(root);
        }
        std::ranges::sort(entering, {}, [&](int root) { return plan_.marks[root].seat; });
        std::ranges::sort(arriving, {}, [&](int root) { return std::abs(plan_.marks[root].seat); });
        centre(entering);
        if (tube_.entry >= 0) spreadEntry(plan_, tube_, entering, pitch_);
        for (const int root : arriving) placeArrival(root);
    }

private:
    int stepOf(int mark) const { return plan_.columns[plan_.marks[mark].column].step; }
    int lanesOf(int root) const { return plan_.marks[root].laneCount; }

    void place(int root, double top, int side) {
        const std::vector<int> ends = layOut(plan_, root, top, pitch_);
        lanes_.insert(side == upperSide ? lanes_.begin() : lanes_.end(), ends.begin(), ends.end());
        tube_.top = std::min(tube_.top, top - plan_.padAbove(tube_));
        tube_.bottom = std::max(tube_.bottom, top + (lanesOf(root) - 1) * pitch_ + plan_.spacing.pad());
    }

    /// Lays the living lanes evenly around the axis.
    void centre(std::vector<int> roots) {
        std::erase_if(roots, [&](int root) { return plan_.isEntryLoss(plan_.marks[root]); });
        int count = 0;
        for (const int root : roots) count += lanesOf(root);
        const double middle = (count - 1) / 2.0;
        for (const int root : roots) place(root, (sizeOf(lanes_) - middle) * pitch_, lowerSide);
    }

    void freeOuterLanes(int step) {
        const auto noteEnd = [&](int end) {
            lastEnded_ = std::max(lastEnded_, std::pair(stepOf(end), plan_.marks[end].dy));
        };
        while (!lanes_.empty() && stepOf(lanes_.front()) < step) {
            noteEnd(lanes_.front());
            lanes_.pop_front();
        }
        while (!lanes_.empty() && stepOf(lanes_.back()) < step) {
            noteEnd(lanes_.back());
            lanes_.pop_back();
        }
    }

    /// An arrival takes over the outer lanes that have ended by then.
    void placeArrival(int root) {
        freeOuterLanes(stepOf(root));
        const int side = plan_.marks[root].seat < 0 ? upperSide : lowerSide;
        double top = 0;
        if (lanes_.empty()) top = lastEnded_.second - (lanesOf(root) - 1) * pitch_ / 2;
        else if (side == upperSide) top = plan_.marks[lanes_.front()].dy - lanesOf(root) * pitch_;
        else top = plan_.marks[lanes_.back()].dy + pitch_;
        place(root, top, side);
    }

    Plan& plan_;
    Tube& tube_;
    double pitch_;
    std::deque<int> lanes_;                   ///< By the marks that end them, from the top.
    std::pair<int, double> lastEnded_{-1, 0}; ///< The step and height of the freed lane that ran furthest.
};

/// How far a tube's clade extends above and below its axis.
struct Reach {
    double up = 0;
    double down = 0;
    double& on(int side) { return side == upperSide ? up : down; }
};

/// A tube with its names, and without its kids. `tips` holds the heights of its genes.
Reach ownReach(const Plan& plan, const Tube& tube, const Box& tips) {
    const Reach own{-tube.top, tube.bottom};
    if (tube.label.empty()) return own;
    if (tube.end == Tube::Fork) return {own.up + (plan.noteFont().size + 3), own.down};
    if (tube.end == Tube::Folded) {
        const double flare = std::max(wedgeFlare(tube), 0.56 * plan.options.speciesSize - plan.spacing.thin());
        return {own.up + flare, own.down + flare};
    }
    // Names may reach halfway into the gap. Without genes, the name is wherever the tube happens to end.
    const double slack = plan.spacing.gap() / 2;
    const double name = 0.55 * plan.options.speciesSize - slack;
    if (tips.empty()) {
        const double overhang = std::max(0.0, name - plan.spacing.thin());
        return {own.up + overhang, own.down + overhang};
    }
    const double gene = plan.options.geneNames ? 0.55 * plan.options.geneSize - slack : 0;
    return {std::max({own.up, name - tips.centre().y, gene - tips.top}),
            std::max({own.down, name + tips.centre().y, gene + tips.bottom})};
}

/// A band's name or handle stands beside its mouth.
void makeRoomForBands(const Plan& plan, int index, Reach& reach) {
    const Tube& tube = plan.tubes[index];
    for (const int l : tube.links)
        for (const int end : {Link::Donor, Link::Recipient}) {
            const Link& link = plan.links[l];
            if (!link.isBand || link.tubes[end] != index) continue;
            const int side = plan.sideAt(link, end);
            const bool hasHandle = end == Link::Recipient && link.hybrid != noSpecies && plan.hasHandles();
            const double forName = end == Link::Recipient ? plan.noteFont().size + 5 : 11;
            const double margin = std::max({15 * plan.spacing.across, forName, hasHandle ? handleHeight + 3 : 0});
            const double edge = side == upperSide ? -tube.top : tube.bottom;
            reach.on(side) = std::max(reach.on(side), edge + margin - plan.spacing.gap() / 2);
        }
}

/// Each runs outside all that the clade has so far.
void placeBentLinks(Plan& plan, int index, Reach& reach) {
    for (const int l : plan.tubes[index].links) {
        Link& link = plan.links[l];
        if (!link.hasRun() || link.tubes[link.bentFrom] != index) continue;
        const int side = plan.sideAt(link, link.bentFrom);
        const double half = plan.columns[link.ends[Link::Donor]].half;
        link.runDy = side * (reach.on(side) + plan.spacing.gap() + half);
        reach.on(side) = std::abs(link.runDy) + half;
    }
}

} // namespace

std::vector<Box> Plan::tipHeights() const {
    std::vector<Box> heights(tubes.size());
    for (const int mark : columns[tips].marks) heights[marks[mark].tube].include(Point{0, marks[mark].dy});
    return heights;
}

double wedgeFlare(const Tube& tube) { return 2 + 1.5 * std::log2(tube.foldedSpecies); }

void assignLanes(Plan& plan) {
    std::vector<bool> converts(plan.tubes.size());
    for (const Link& link : plan.links)
        if (!link.isBand && link.tubes[Link::Donor] == link.tubes[Link::Recipient])
            converts[link.tubes[Link::Donor]] = true;
    std::vector<int> names(plan.tubes.size());
    for (const int mark : plan.columns[plan.tips].marks)
        if (!plan.marks[mark].label.empty()) ++names[plan.marks[mark].tube];
    for (int t = 0; t < sizeOf(plan.tubes); ++t) {
        const double forNames = names[t] > 1 ? plan.spacing.namePitch(plan.options.geneSize) : 0;
        const double pitch = std::max(
            {plan.spacing.pitch(), forNames, plan.labelPitch(plan.tubes[t]), converts[t] ? conversionPitch : 0});
        Lanes(plan, plan.tubes[t], pitch).assign();
    }
}

void stackTubes(Plan& plan) {
    std::vector<Tube>& tubes = plan.tubes;
    const Spacing& spacing = plan.spacing;
    const std::vector<Box> tips = plan.tipHeights();
    std::vector<Reach> reaches(tubes.size());
    for (int t = sizeOf(tubes) - 1; t >= 0; --t) { // until the last loop, y is from the parent's axis
        Tube& tube = tubes[t];
        Reach& reach = reaches[t];
        reach = ownReach(plan, tube, tips[t]);
        if (!tube.kids.empty()) {
            Tube& upper = tubes[tube.upperKid()];
            Tube& lower = tubes[tube.lowerKid()];
            const Reach& above = reaches[tube.upperKid()];
            const Reach& below = reaches[tube.lowerKid()];
            // The parent runs in between its children's own tubes, and may overlap their clades further right.
            const double drop =
                spacing.spare + std::max(above.down + spacing.gap() + below.up,
                                         upper.bottom + (tube.bottom - tube.top) - spacing.pad() / 2 - lower.top);
            const double axis = (upper.bottom + drop + lower.top) / 2 - (tube.top + tube.bottom) / 2;
            upper.y = -axis;
            lower.y = drop - axis;
            reach = {std::max(reach.up, axis + above.up), std::max(reach.down, lower.y + below.down)};
        }
        makeRoomForBands(plan, t, reach);
        placeBentLinks(plan, t, reach);
    }
    tubes[0].y = reaches[0].up;
    for (Tube& tube : tubes)
        if (tube.parent >= 0) tube.y += tubes[tube.parent].y;
    plan.height = reaches[0].up + reaches[0].down;
}

} // namespace reticule::plan
