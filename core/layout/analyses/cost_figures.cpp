#include "core/layout/analyses/cost_figures.h"

#include "core/base/text.h"
#include "core/histories/wording.h"
#include "core/layout/analyses/fitting.h"
#include "core/layout/drawing/legend.h"
#include "core/models/wording/settings.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace reticule {
namespace {

constexpr Font regionFont{Room::leastText};
constexpr double leastPlotHeight = 120;

/// Of the frame, which leaves room for the numbers of both axes.
double plotWidth(const Room& room, double widestNumber) {
    constexpr double natural = 560;
    constexpr double lastTick = 10;
    return room.hasWidth() ? room.innerWidth() - std::max(16.0, widestNumber + 8) - lastTick : natural;
}

/// Puts a label as near the middle of a region as it fits, if anywhere.
void labelRegion(Sheet& sheet, const Path& polygon, const std::string& label, const Box& avoid) {
    Box bounds;
    Point middle;
    for (const Point corner : polygon) {
        bounds.include(corner);
        middle = middle + corner * (1.0 / sizeOf(polygon));
    }
    constexpr int trials = 24;
    const double width = sheet.widthOf(label, regionFont) + 4;
    std::optional<Point> best;
    for (int i = 0; i < trials * trials; ++i) {
        const int row = i / trials;
        const Point at{std::lerp(bounds.left, bounds.right, (i % trials + 0.5) / trials),
                       std::lerp(bounds.top, bounds.bottom, (row + 0.5) / trials)};
        const Box box = Box::around(at, width, regionFont.size + 3);
        if ((!best || (at - middle).length() < (*best - middle).length()) && !box.meets(avoid) &&
            std::ranges::all_of(box.corners(), [&](Point corner) { return encloses({polygon}, corner); }))
            best = at;
    }
    if (best) sheet.text(*best, label, regionFont, Ink::Text, Align::Middle).as("region-counts");
}

} // namespace

void drawCurrentCosts(Sheet& sheet, Point at) {
    sheet.circle(at, 6.5, {Ink::Paper, Ink::Text, 1.6}).as("current-costs");
    sheet.circle(at, 3, {Ink::Text});
}

Point relativeToLoss(const Costs& costs) {
    return Point{static_cast<double>(costs.duplication), static_cast<double>(costs.transfer)} *
           (1 / static_cast<double>(costs.loss));
}

Axes costAxes(const Drawing& drawing, int limit) {
    return {drawing.areas.front().first, 0, static_cast<double>(limit), static_cast<double>(limit)};
}

std::string describe(const EventCounts& counts, bool withTransfers) {
    return concat(countedEvents(Event::Duplication, counts.duplications),
                  withTransfers ? ", " + countedEvents(Event::Transfer, counts.transfers) : "", ", ",
                  countedEvents(Event::Loss, counts.losses));
}

namespace {

Drawing paintCostMap(const CostMap& map, const Settings& settings, const std::optional<EventKey>& event,
                     const std::string& eventName, Sheet sheet, double height) {
    const double width = plotWidth(sheet.drawing.room, sheet.widthOf(std::to_string(map.limit), axisFont));
    sheet.drawing.areas.emplace_back(Box{0, 0, width, height}, Item{});
    const Axes axes = costAxes(sheet.drawing, map.limit);
    const bool transfers = settings.model->hasTransfers();
    const Point current = axes.toPage(relativeToLoss(settings.costs));
    const Style holding{{familyInk(2), 0.35}, Ink::Muted, 0.6};
    std::vector<Path> polygons;
    sheet.group("regions");
    for (int r = 0; r < sizeOf(map.regions); ++r) {
        const CostRegion& region = map.regions[r];
        Path& polygon = polygons.emplace_back();
        for (const CostPoint& corner : region.corners) polygon.push_back(axes.toPage(relativeToLoss(corner)));
        // From blue where duplications explain the tree, to orange where transfers do.
        const double share = static_cast<double>(region.counts.transfers) /
                             std::max(1, region.counts.transfers + region.counts.duplications);
        const Colour plain(share > 0.5 ? Ink::Transfer : Ink::Duplication,
                           0.05 + 0.5 * std::abs(share - 0.5) * (transfers ? 1 : 0.4 + 0.4 * (r % 2)));
        sheet
            .polygon({polygon}, !event ? Style{plain, Ink::Muted, 0.6}
                                : std::ranges::binary_search(region.events, *event)
                                    ? holding
                                    : Style{Ink::Paper, Ink::Muted, 0.6})
            .as("region");
    }
    sheet.polygon({polygons[map.regionAt(settings.costs)]}, stroked(Ink::Text, 1.8)).as("current-region");
    for (int r = 0; r < sizeOf(polygons); ++r) {
        const EventCounts& counts = map.regions[r].counts;
        labelRegion(
            sheet, polygons[r],
            concat(counts.duplications, "D ", transfers ? concat(counts.transfers, "T ") : "", counts.losses, 'L'),
            Box::around(current, 18, 18));
    }
    if (axes.frame.contains(current)) drawCurrentCosts(sheet, current);
    axes.draw(sheet, "Cost of a duplication, in losses",
              worded(transfers ? "Cost of a transfer, in losses" : "Cost of a transfer, unused by this model",
                     settings.vocabulary),
              false);

    Legend legend;
    legend.add("Current costs", 14, drawCurrentCosts);
    if (event) {
        legend.addSwatch("In some optimal history: " + sheet.fitted(eventName, {11.5}, 380), holding);
    } else if (transfers) {
        legend.addSwatch("Mostly duplications", {{Ink::Duplication, 0.3}});
        legend.addSwatch(worded("Mostly transfers", settings.vocabulary), {{Ink::Transfer, 0.3}});
    }
    Caption caption{.heading = worded(settings.model->title, settings.vocabulary),
                    .details =
                        concat(counted(sizeOf(map.regions), "region"), ", each with its optimal duplications (D), ",
                               worded(transfers ? "transfers (T) " : "", settings.vocabulary), "and losses (L).")};
    if (!map.exact) caption.notes.emplace_back("Some costs are not exact, so the borders may be off.");
    return legend.finish(sheet, caption);
}

Drawing paintShuffleTest(const ShuffleTest& test, const Settings& settings, Sheet sheet, double height) {
    // Bins hold a whole number of the steps that costs move in, so that none is favoured.
    const Cost step = costStep(settings);
    const Cost least = std::min(test.observed, std::ranges::min(test.shuffled));
    const Cost most = std::max(test.observed, std::ranges::max(test.shuffled));
    const Cost bin = step * (1 + (most - least) / step / 60);
    std::map<Cost, int> counts;
    int tallest = 1;
    for (const Cost cost : test.shuffled) tallest = std::max(tallest, ++counts[(cost - least) / bin]);
    const auto value = [](double cost) { return cost / unitCost; };
    const double margin = value(static_cast<double>(std::max(bin, (most - least) / 12)));
    const double width = plotWidth(sheet.drawing.room, sheet.widthOf(std::to_string(tallest), axisFont));
    const Axes axes{{0, 0, width, height},
                    value(static_cast<double>(least)) - margin,
                    value(static_cast<double>(most + bin)) + margin,
                    1.1 * tallest};

    const Style bar{Ink::TubeEdge, Ink::Paper, 0.6};
    sheet.group("histogram");
    for (const auto& [index, count] : counts) {
        const double left = value(static_cast<double>(least + index * bin) - static_cast<double>(step) / 2);
        const Point top = axes.toPage({left, static_cast<double>(count)});
        sheet.box({top.x, top.y, axes.toPage({left + value(static_cast<double>(bin)), 0}).x, axes.frame.bottom}, bar)
            .as("bar");
    }
    const double x = axes.toPage({value(static_cast<double>(test.observed)), 0}).x;
    sheet.line({{x, axes.frame.top}, {x, axes.frame.bottom}}, stroked(Ink::Transfer, 2.2)).as("observed");
    axes.draw(sheet, "Cost", "Shuffles", true);
    Legend legend;
    legend.addLine("This family, at cost " + formatCost(test.observed), stroked(Ink::Transfer, 2.2));
    legend.addSwatch(worded("The same tree, with its genes' species shuffled", settings.vocabulary), bar);
    Caption caption{
        .heading = concat(test.asCheap() == 0 ? "p ≤ " : "p = ", decimal(test.pValue(), test.pValue() < 0.001 ? 6 : 4)),
        .details = concat(test.asCheap(), " of ", counted(sizeOf(test.shuffled), "shuffle"),
                          " cost as little or less (seed ", test.seed, ")."),
        .notes = {concat(worded(settings.model->title, settings.vocabulary), ": ", parametersInWords(settings), ".",
                         test.exact ? "" : " Some costs are not exact.")}};
    return legend.finish(sheet, caption);
}

} // namespace

Drawing drawCostMap(const CostMap& map, const Settings& settings, const std::optional<EventKey>& event,
                    const std::string& eventName, const MeasureText& measure, const Room& room) {
    const double tallest = room.hasWidth() ? std::max(leastPlotHeight, plotWidth(room, 0)) : 460;
    return fitInto(room, {1, leastPlotHeight, tallest}, [&](const Room& used, double height) {
        return paintCostMap(map, settings, event, eventName, Sheet(measure, used), height);
    });
}

Drawing drawShuffleTest(const ShuffleTest& test, const Settings& settings, const MeasureText& measure,
                        const Room& room) {
    const double tallest = std::max(leastPlotHeight, plotWidth(room, 0) / 2);
    return fitInto(room, {1, leastPlotHeight, tallest}, [&](const Room& used, double height) {
        return paintShuffleTest(test, settings, Sheet(measure, used), height);
    });
}

} // namespace reticule
