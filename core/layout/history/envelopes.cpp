// Shapes each tube around the lanes that are in use, so that it narrows after a loss.
#include "core/base/invariant.h"
#include "core/layout/history/plan.h"

#include <algorithm>
#include <set>

namespace reticule::plan {
namespace {

constexpr double shortestStep = 26; // a narrower stretch than this would look like a notch
constexpr double leastStep = 3.2;

/// A lane comes into use, or goes out of it.
struct Change {
    double x;
    double y;
    bool starts;
};

/// How far from a column's x the lanes that end there keep the tube wide.
double reachOf(const Column& column, const Spacing& spacing) {
    if (column.kind != Column::Station) return column.half + spacing.clearance();
    return column.half + (column.link >= 0 ? spacing.mouth() : 0);
}

std::vector<Box> sweepLanes(std::vector<Change> changes, double left, double right, double axis, double padAbove,
                            const Spacing& spacing) {
    const double thin = spacing.thin();
    const double pad = spacing.pad();
    std::ranges::sort(changes, {}, [](const Change& change) { return std::pair(change.x, !change.starts); });
    std::vector<Box> boxes;
    std::multiset<double> lanes;
    const auto extendTo = [&](double x) {
        if (x <= left) return;
        const Box box = lanes.empty() ? Box{left, axis - thin, x, axis + thin}
                                      : Box{left, *lanes.begin() - padAbove, x, *lanes.rbegin() + pad};
        if (!boxes.empty() && boxes.back().top == box.top && boxes.back().bottom == box.bottom) boxes.back().right = x;
        else boxes.push_back(box);
        left = x;
    };
    for (const Change& change : changes) {
        extendTo(std::min(change.x, right));
        if (change.starts) {
            lanes.insert(change.y);
        } else {
            const auto lane = lanes.find(change.y);
            INVARIANT(lane != lanes.end());
            lanes.erase(lane);
        }
        // An empty tube goes on from where its last lane ended.
        if (lanes.empty() && change.x > left - 1e-9 && std::abs(change.y - axis) > pad) axis = change.y;
    }
    extendTo(right);
    return boxes;
}

/// `end` is where the tube's own fork starts to hide it.
void fillNotches(std::vector<Box>& boxes, double end, double thin) {
    for (std::size_t i = 1; i < boxes.size(); ++i) {
        Box& box = boxes[i];
        const Box& before = boxes[i - 1];
        const Box& after = i + 1 < boxes.size() ? boxes[i + 1] : before;
        if (std::min(box.right, end) - box.left < shortestStep)
            box.include(
                Box{box.left, std::max(before.top, after.top), box.right, std::min(before.bottom, after.bottom)});
        // So would a step of a hair's breadth.
        if (std::abs(box.top - before.top) < leastStep) box.top = std::min(box.top, before.top);
        if (std::abs(box.bottom - before.bottom) < leastStep) box.bottom = std::max(box.bottom, before.bottom);
        // Two stretches must overlap by at least a thin tube.
        box.top = std::min(box.top, before.bottom - 2 * thin);
        box.bottom = std::max(box.bottom, before.top + 2 * thin);
    }
    if (boxes.size() > 1 && boxes[0].width() < shortestStep)
        boxes[0].include(Box{boxes[0].left, boxes[1].top, boxes[0].right, boxes[1].bottom});
}

} // namespace

void shapeTubes(Plan& plan) {
    const Spacing& spacing = plan.spacing;

    std::vector<std::vector<Change>> changes(plan.tubes.size());
    const auto reserve = [&](int tube, double from, double to, double dy) {
        const double y = plan.tubes[tube].y + dy;
        changes[tube].insert(changes[tube].end(), {{from, y, true}, {std::max(from, to), y, false}});
    };
    for (const Mark& mark : plan.marks) {
        const Tube& tube = plan.tubes[mark.tube];
        const Mark& root = plan.marks[mark.root];
        const Column& first = plan.columns[root.from >= 0 ? tube.stations[0].column : root.column];
        const Column& own = plan.columns[mark.column];
        const double start = first.x - reachOf(first, spacing);
        // A lane is kept from where its lineage enters, so that a duplication does not make the tube bulge.
        if (mark.lane.empty()) reserve(mark.tube, start, own.x + reachOf(own, spacing), mark.dy);
        if (&mark == &root && root.from >= 0 && tube.entry >= 0) {
            const Column& entry = plan.columns[tube.entry];
            reserve(mark.tube, start, entry.x + entry.roomRight + entry.half + spacing.clearance(), mark.entryDy);
        }
    }
    for (int t = 0; t < sizeOf(plan.tubes); ++t) {
        Tube& tube = plan.tubes[t];
        const Column& first = plan.columns[tube.stations.front().column];
        const Column& last = plan.columns[tube.stations.back().column];
        const double left = first.x - first.half;
        const double right = last.x + (last.kind == Column::Stub ? 0 : reachOf(last, spacing));
        tube.boxes = sweepLanes(std::move(changes[t]), left, right, tube.y, plan.padAbove(tube), spacing);
        INVARIANT(!tube.boxes.empty());
        fillNotches(tube.boxes, last.x - last.half, spacing.thin());
    }
}

} // namespace reticule::plan
