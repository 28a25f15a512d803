#include "core/base/text.h"
#include "core/layout/drawing/axis.h"
#include "core/layout/history/paint.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace reticule::plan {
namespace {

constexpr double tubeCorner = 7;
constexpr double underpass = 1.5; // the gap on either side of what a band passes under

double runY(const Plan& plan, const Link& link) { return plan.tubes[link.tubes[link.bentFrom]].y + link.runDy; }

/// What a tube covers across a column.
Box across(const Tube& tube, const Column& column, double margin) {
    const double left = column.x - column.half - margin;
    const double right = column.x + column.half + margin;
    Box hull;
    for (const Box* box = &tube.boxAt(left + 0.01); box <= &tube.boxAt(right - 0.01); ++box)
        hull.include(Box{left, box->top, right, box->bottom});
    return hull;
}

bool isOnAt(const Plan& plan, const Tube& tube, double x) {
    const auto next = std::ranges::lower_bound(tube.stations, x, {},
                                               [&](const Station& station) { return plan.columns[station.column].x; });
    return next != tube.stations.begin() && next != tube.stations.end() && next->on;
}

/// The boxes of the branches that are switched off, and of those that are on.
std::array<std::vector<Box>, 2> tubeBoxes(const Plan& plan, Sheet& sheet) {
    std::array<std::vector<Box>, 2> boxes;
    for (const Tube& tube : plan.tubes) {
        const bool sampled = !plan.species.network[tube.last].unsampled;
        for (std::size_t s = 1; s < tube.stations.size(); ++s) {
            const Column& from = plan.columns[tube.stations[s - 1].column];
            const Column& to = plan.columns[tube.stations[s].column];
            const bool on = tube.stations[s].on;
            std::vector<Box>& out = boxes[on && sampled ? 1 : 0];
            const double left = from.x - (on ? from.half + (from.link >= 0 ? 7 : 0) : thin);
            const double right = to.x + (on ? to.half + (to.link >= 0 ? 7 : 0) : std::min(thin, to.half));
            const double middle = tube.boxAt((from.x + to.x) / 2).centre().y;
            for (const Box* box = &tube.boxAt(left + 0.01); box <= &tube.boxAt(right - 0.01); ++box) {
                out.push_back(on ? Box{std::max(left, box->left), box->top, std::min(right, box->right), box->bottom}
                                 : Box{left, middle - thin, right, middle + thin});
                sheet.drawing.areas.emplace_back(out.back(), Item{Item::Species, tube.last});
            }
            for (const Column* end : {&from, &to})
                if (on && end->link >= 0) out.push_back(across(tube, *end, 7));
            if (s > 1 || tube.parent < 0) continue;
            const Box stem = across(plan.tubes[tube.parent], from, 0);
            const Box own = on ? across(tube, from, 0) : Box{0, middle - thin, 0, middle + thin};
            const double joint = stem.centre().y;
            out.push_back({left, std::min(own.top, on ? stem.top : joint - thin), 2 * from.x - left,
                           std::max(own.bottom, on ? stem.bottom : joint + thin)});
        }
    }
    return boxes;
}

void paintBand(const Plan& plan, const Link& link, Sheet& sheet) {
    std::array<Point, 2> ends;
    for (const int end : {0, 1}) {
        const Column& column = plan.columns[link.ends[end]];
        const Box tube = across(plan.tubes[link.tubes[end]], column, 7);
        const int side = plan.sideAt(link, end);
        // A band that is on opens into its tubes, and a ghost ends behind them.
        ends[end] = {column.x, tube.centre().y + (link.on ? side * (tube.height() / 2 - 0.8) : 0)};
    }
    drawBand(sheet, routeOf(plan, link, ends[0], ends[1], 0), 2 * plan.columns[link.ends[0]].half, link.on);
}

/// Its direction, and its reticulation's name, where the band meets the hybrid's tube.
void annotateBand(const Plan& plan, const Link& link, Sheet& sheet, HistoryFigure& figure) {
    const Column& column = plan.columns[link.ends[1]];
    const Box tube = across(plan.tubes[link.tubes[1]], column, 7);
    const double side = plan.sideAt(link, 1);
    const auto outside = [&](const Box& box, double by) { return box.centre().y + side * (box.height() / 2 + by); };
    if (column.marks.empty()) {
        const Point tip{column.x, outside(tube, 3.5)};
        sheet.line({tip + Point{-2.4, 3 * side}, tip, tip + Point{2.4, 3 * side}}, stroked(Ink::Muted, 1.2))
            .as("arc-direction");
    }
    if (link.hybrid == noSpecies) return;
    Column beside = column;
    beside.x -= column.roomLeft / 2;
    beside.half += column.roomLeft / 2;
    const Box clear = across(plan.tubes[link.tubes[1]], beside, 7);
    const std::string name = plan.options.shownName(plan.species.network[link.hybrid].name, true);
    const double right = column.x - column.half - 4;
    sheet.text({right, outside(clear, 0.5 * plan.noteFont().size + 3)}, name, plan.noteFont(), Ink::Muted, Align::End)
        .as("reticulation-name", {Item::Species, link.hybrid});
    if (!plan.switching.empty())
        figure.handles.push_back({link.hybrid, name, {right + 1, outside(clear, handleHeight / 2 + 1.5)}});
}

} // namespace

std::vector<Path> routeOf(const Plan& plan, const Link& link, Point from, Point to, double dx) {
    Path corners{from, to};
    if (link.bentFrom >= 0) {
        const double y = runY(plan, link) - dx * plan.sideAt(link, 0);
        corners = {from, {from.x, y}, {to.x, y}, to};
    }
    if (!link.isBand) return {corners};
    std::vector<Path> pieces{{from}};
    for (std::size_t i = 1; i < corners.size(); ++i) {
        const Point a = corners[i - 1];
        const Point b = corners[i];
        const Column& column = plan.columns[link.ends[i == 1 ? 0 : 1]];
        const double way = b.y > a.y ? 1 : -1;
        std::vector<Box> bars;
        for (const Tube& tube : plan.tubes)
            if (isOnAt(plan, tube, column.x)) bars.push_back(across(tube, column, 0));
        for (const Link& other : plan.links)
            if (other.isBand && other.on && other.bentFrom >= 0 && plan.columns[other.ends[0]].x < column.x &&
                column.x < plan.columns[other.ends[1]].x)
                bars.push_back(Box::around({0, runY(plan, other)}, 0, 2 * plan.columns[other.ends[0]].half));
        std::erase_if(
            bars, [&](const Box& bar) { return bar.top <= std::min(a.y, b.y) || bar.bottom >= std::max(a.y, b.y); });
        std::ranges::sort(bars, {}, [&](const Box& bar) { return way * bar.top; });
        for (const Box& bar : bars) {
            pieces.back().push_back({a.x, bar.centre().y - way * (bar.height() / 2 + underpass)});
            pieces.push_back({{a.x, bar.centre().y + way * (bar.height() / 2 + underpass)}});
        }
        pieces.back().push_back(b);
    }
    return pieces;
}

void paintSpecies(const Plan& plan, Sheet& sheet, HistoryFigure& figure) {
    sheet.group("species");
    const auto boxes = tubeBoxes(plan, sheet);
    const auto paintBands = [&](bool on) {
        for (const Link& link : plan.links)
            if (link.isBand && link.on == on) paintBand(plan, link, sheet);
    };
    paintBands(false);
    if (!boxes[0].empty())
        sheet.polygon(outlineOf(boxes[0]), {Ink::Paper, Ink::Muted, 1, tubeCorner, Dash::Dashed}).as("tubes off");
    sheet.polygon(outlineOf(boxes[1]), {Ink::Tube, Ink::TubeEdge, 1, tubeCorner}).as("tubes");
    paintBands(true);
    for (const Link& link : plan.links)
        if (link.isBand) annotateBand(plan, link, sheet, figure);
}

void paintSpeciesNames(const Plan& plan, Sheet& sheet) {
    sheet.group("species-names");
    const Column& tips = plan.columns[plan.tips];
    double widest = -8;
    std::vector<bool> hasGenes(plan.tubes.size());
    for (const int mark : tips.marks) {
        if (!plan.marks[mark].label.empty())
            widest = std::max(widest, sheet.widthOf(plan.marks[mark].label, {plan.options.geneSize}));
        hasGenes[plan.marks[mark].tube] = true;
    }
    const double x = tips.x + widest + 14;
    for (int t = 0; t < sizeOf(plan.tubes); ++t) {
        const Tube& tube = plan.tubes[t];
        const Box& end = tube.boxes.back();
        const Item item{Item::Species, tube.last};
        if (tube.label.empty()) continue;
        if (tube.end == Tube::Fork) {
            Column beside = plan.columns[tube.stations.back().column];
            const double right = beside.x - beside.half - 2;
            beside.half += beside.roomLeft;
            sheet
                .text({right, across(tube, beside, 0).top - 0.5 * plan.noteFont().size - 1.5}, tube.label,
                      plan.noteFont(), Ink::Muted, Align::End)
                .as("inner-name", item);
            continue;
        }
        const double y = end.centre().y;
        if (!hasGenes[t] && widest > 0)
            sheet.line({{tips.x + 6, y}, {x - 4, y}}, stroked(Ink::TubeEdge, 1, 0, Dash::Dotted));
        if (tube.end == Tube::Folded)
            sheet.polygon({{{x - 3, y}, {x + 3, y - 5}, {x + 3, y + 5}}}, {Ink::TubeEdge}).as("folded", item);
        else sheet.line({{x, end.top}, {x, end.bottom}}, stroked(Ink::TubeEdge, 1.5));
        sheet
            .text({x + 7, y}, tube.label, {plan.options.speciesSize, !plan.species.network[tube.last].unsampled},
                  hasGenes[t] ? Ink::Text : Ink::Muted)
            .as("species-name", item);
    }
}

void paintTimeAxis(const Plan& plan, Sheet& sheet) {
    if (plan.dates.size() < 2) return;
    const TimeSlices& slices = *plan.species.slices;
    const bool toScale = plan.options.timeToScale && !slices.ranks;
    const auto xOf = [&](int slice) { return plan.columns[plan.dates[slice]].x; };
    const auto xAt = [&](double age) {
        if (!toScale) return xOf(static_cast<int>(age));
        const int above =
            std::clamp(static_cast<int>(std::ranges::lower_bound(slices.dates, age) - slices.dates.begin()), 1,
                       slices.count() - 1);
        const double span = slices.dates[above] - slices.dates[above - 1];
        return std::lerp(xOf(above - 1), xOf(above), span > 0 ? (age - slices.dates[above - 1]) / span : 0);
    };
    const double y = plan.height + 14;
    const double width = xOf(0) - xOf(slices.count() - 1);
    sheet.group("time-axis");
    for (int slice = 1; !toScale && slice < slices.count(); ++slice)
        sheet.line({{xOf(slice), -6}, {xOf(slice), y}}, stroked(Ink::Rule, 0.8));
    sheet.line({{xOf(slices.count() - 1), y}, {xOf(0), y}}, stroked(Ink::Muted));
    double taken = std::numeric_limits<double>::infinity();
    for (const Tick& tick : ticksUpTo(toScale ? slices.dates.back() : slices.count() - 1, width / 70, !toScale)) {
        const double x = xAt(tick.value);
        const double half = sheet.widthOf(tick.label, plan.noteFont()) / 2;
        if (x + half + 6 > taken) continue;
        if (toScale && tick.value > 0) sheet.line({{x, -6}, {x, y}}, stroked(Ink::Rule, 0.8));
        sheet.line({{x, y}, {x, y + 4}}, stroked(Ink::Muted));
        sheet.text({x, y + 6 + 0.6 * plan.noteFont().size}, tick.label, plan.noteFont(), Ink::Muted, Align::Middle);
        taken = x - half;
    }
    const std::string title = !toScale          ? "Time slices, not to scale"
                              : plan.exactDates ? "Time before present"
                                                : "Time before present (crowded stretches are widened)";
    sheet.text({xOf(0) - width / 2, y + 8 + 2 * plan.noteFont().size}, title, plan.noteFont(), Ink::Muted,
               Align::Middle);
}

} // namespace reticule::plan
