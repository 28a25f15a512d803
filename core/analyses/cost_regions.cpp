// The optimal cost is the lower envelope of one plane for each set of event counts. A region is confirmed when no
// history is cheaper at any of its corners, and a cheaper one gives the next plane (Eisner & Severance 1976).
#include "core/analyses/cost_regions.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/models/reconcile.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>

namespace reticule {
namespace {

/// The costs p with dot(line, p) >= 0, for (duplication, transfer, loss).
using Line = std::array<Cost, 3>;

struct Corner {
    CostPoint point;
    Line leaving; ///< The side that starts here.
};

Cost dot(const Line& line, const CostPoint& p) {
    return line[0] * p.duplication + line[1] * p.transfer + line[2] * p.loss;
}

CostPoint meet(const Line& a, const Line& b) {
    const CostPoint p{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    const Cost unit = std::gcd(p.duplication, std::gcd(p.transfer, p.loss)) * (p.loss < 0 ? -1 : 1);
    return {p.duplication / unit, p.transfer / unit, p.loss / unit};
}

std::vector<Corner> clipped(const std::vector<Corner>& polygon, const Line& line) {
    std::vector<Corner> out;
    if (std::ranges::none_of(polygon, [&](const Corner& corner) { return dot(line, corner.point) > 0; })) return out;
    for (std::size_t i = 0; i < polygon.size(); ++i) {
        const Corner& from = polygon[i];
        const Cost here = dot(line, from.point);
        const Cost next = dot(line, polygon[(i + 1) % polygon.size()].point);
        if (here >= 0) out.push_back({from.point, here == 0 && next < 0 ? line : from.leaving});
        if ((here > 0 && next < 0) || (here < 0 && next > 0))
            out.push_back({meet(from.leaving, line), here > 0 ? line : from.leaving});
    }
    return out;
}

std::vector<CostRegion> envelopeOf(const std::vector<EventCounts>& planes, int limit) {
    const std::array<Line, 4> sides{{{0, 10, -1}, {-1, 0, limit}, {0, -1, limit}, {10, 0, -1}}};
    std::vector<CostRegion> regions;
    for (const EventCounts& own : planes) {
        std::vector<Corner> polygon;
        for (std::size_t i = 0; i < sides.size(); ++i)
            polygon.push_back({meet(sides[(i + 3) % 4], sides[i]), sides[i]});
        for (const EventCounts& other : planes)
            if (other != own)
                polygon = clipped(polygon, {other.duplications - own.duplications, other.transfers - own.transfers,
                                            other.losses - own.losses});
        if (polygon.empty()) continue;
        regions.push_back({own, {}});
        for (const Corner& corner : polygon) regions.back().corners.push_back(corner.point);
    }
    return regions;
}

/// A sum of corners is a weighted mean of them, so it lies strictly inside.
CostPoint inside(const CostRegion& region) {
    CostPoint sum{0, 0, 0};
    for (const CostPoint& corner : region.corners)
        sum = {sum.duplication + corner.duplication, sum.transfer + corner.transfer, sum.loss + corner.loss};
    return sum;
}

} // namespace

int CostMap::regionAt(const Costs& costs) const {
    return static_cast<int>(
        std::ranges::min_element(regions, {}, [&](const CostRegion& region) { return region.priceAt(costs); }) -
        regions.begin());
}

int costLimitFor(const Costs& costs) {
    int limit = 6;
    while (limit * costs.loss < std::max(costs.duplication, costs.transfer) && limit < 1000) limit *= 2;
    return limit;
}

CostMap mapCosts(const Request& request, int limit, const Progress& progress) {
    const Model& model = *request.settings.model;
    if (!model.hasCosts()) throw Refusal(concat(model.title, " has no costs to vary. Choose another model."));
    if (model.hasTiedParameters())
        throw Refusal(
            concat(model.title, " is solved for equal costs only, so it has no plane of costs. Choose another model."));
    costOf(request, progress.quiet()); // refuses a request that has none
    const auto at = [&](const CostPoint& point) {
        Request moved = request;
        moved.settings.costs = point;
        return moved;
    };
    const auto countsAt = [&](const CostPoint& point) {
        EventCounts counts =
            reconcile(at(point), progress.quiet())->history({"0"}, false, progress.quiet()).history.counts();
        counts.speciations = 0;
        return counts;
    };
    CostMap map{.limit = limit, .regions = envelopeOf({countsAt({2, 3, 1})}, limit)};
    std::set<Line> tried;
    for (;;) {
        std::vector<CostPoint> corners;
        std::vector<EventCounts> planes;
        for (const CostRegion& region : map.regions) {
            planes.push_back(region.counts);
            for (const CostPoint& corner : region.corners)
                if (tried.insert({corner.duplication, corner.transfer, corner.loss}).second) corners.push_back(corner);
        }
        if (corners.empty()) break;
        // The graph is largest just where histories tie, so it is built only where the cost shows a new plane.
        std::vector<std::optional<EventCounts>> cheaper(corners.size());
        inParallel(sizeOf(corners), 0, progress, "Dividing the plane of costs", [&](int i) {
            if (costOf(at(corners[i]), progress.quiet()).cost <
                map.regions[map.regionAt(corners[i])].priceAt(corners[i]))
                cheaper[i] = countsAt(corners[i]);
        });
        for (const auto& counts : cheaper)
            if (counts && std::ranges::find(planes, *counts) == planes.end()) planes.push_back(*counts);
        map.regions = envelopeOf(planes, limit);
    }

    std::atomic<bool> exact = true;
    inParallel(sizeOf(map.regions), 0, progress, "Listing each region's events", [&](int i) {
        const AnswerPtr answer = reconcile(at(inside(map.regions[i])), progress.quiet());
        if (!answer->score().exact) exact = false;
        const History shown = answer->history({}, false, progress.quiet()).history;
        const EventList list = answer->events(shown);
        std::vector<EventKey>& events = map.regions[i].events;
        for (const EventList::Row& row : list.rows()) events.push_back(row.key);
        std::ranges::sort(events);
    });
    map.exact = exact;
    std::ranges::sort(map.regions, {}, [](const CostRegion& region) {
        return std::tuple(region.counts.transfers, region.counts.duplications, region.counts.losses);
    });
    return map;
}

} // namespace reticule
