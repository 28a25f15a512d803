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
constexpr double hair = 0.01;     // keeps an x on the edge of a box from finding its neighbour
constexpr double tickSpacing = 70;

/// What a tube covers across a column.
Box across(const Tube& tube, const Column& column, double margin) {
    const double left = column.x - column.half - margin;
    const double right = column.x + column.half + margin;
    Box hull;
    for (const Box* box = &tube.boxAt(left + hair); box <= &tube.boxAt(right - hair); ++box)
        hull.include(Box{left, box->top, right, box->bottom});
    return hull;
}

bool isOnAt(const Plan& plan, const Tube& tube, double x) {
    const auto next = std::ranges::lower_bound(tube.stations, x, {},
                                               [&](const Station& station) { return plan.columns[station.column].x; });
    return next != tube.stations.begin() && next != tube.stations.end() && next->on;
}

/// How far a stretch that is on reaches beyond the x of its station.
double overhangAt(const Column& column) { return column.half + (column.link >= 0 ? mouth : 0); }

/// Appends the boxes of the stretch that leads to a station. One that is off is thin and level.
void addStretch(const Plan& plan, const Tube& tube, std::size_t station, std::vector<Box>& out, Sheet& sheet) {
    const Column& from = plan.columns[tube.stations[station - 1].column];
    const Column& to = plan.columns[tube.stations[station].column];
    const bool on = tube.stations[station].on;
    const double left = from.x - (on ? overhangAt(from) : thin);
    const double right = to.x + (on ? overhangAt(to) : std::min(thin, to.half));
    const double middle = tube.boxAt((from.x + to.x) / 2).centre().y;
    const Box ghost{left, middle - thin, right, middle + thin};
    for (const Box* box = &tube.boxAt(left + hair); box <= &tube.boxAt(right - hair); ++box) {
        const Box clipped{std::max(left, box->left), box->top, std::min(right, box->right), box->bottom};
        out.push_back(on ? clipped : ghost);
        sheet.drawing.areas.emplace_back(out.back(), Item{Item::Species, tube.last});
    }
    for (const Column* end : {&from, &to})
        if (on && end->link >= 0) out.push_back(across(tube, *end, mouth));
    if (station > 1 || tube.parent < 0) return;

    // The upright that joins the first stretch to the parent.
    const Box stem = across(plan.tubes[tube.parent], from, 0);
    const Box own = on ? across(tube, from, 0) : ghost;
    const Box joint = on ? stem : Box::around(stem.centre(), 0, 2 * thin);
    out.push_back({left, std::min(own.top, joint.top), 2 * from.x - left, std::max(own.bottom, joint.bottom)});
}

struct TubeBoxes {
    std::vector<Box> solid;
    std::vector<Box> dashed; ///< Switched off, or not sampled.
};

TubeBoxes tubeBoxes(const Plan& plan, Sheet& sheet) {
    TubeBoxes boxes;
    for (const Tube& tube : plan.tubes) {
        const bool sampled = !plan.species.network[tube.last].unsampled;
        for (std::size_t s = 1; s < tube.stations.size(); ++s) {
            const bool solid = tube.stations[s].on && sampled;
            addStretch(plan, tube, s, solid ? boxes.solid : boxes.dashed, sheet);
        }
    }
    return boxes;
}

/// The tubes, and the level runs of bent bands, that cross a column.
std::vector<Box> barsAcross(const Plan& plan, const Column& column) {
    std::vector<Box> bars;
    for (const Tube& tube : plan.tubes)
        if (isOnAt(plan, tube, column.x)) bars.push_back(across(tube, column, 0));
    for (const Link& link : plan.links) {
        if (!link.isBand || !link.on || !link.isBent()) continue;
        const Column& donor = plan.columns[link.ends[Link::Donor]];
        const Column& recipient = plan.columns[link.ends[Link::Recipient]];
        if (donor.x < column.x && column.x < recipient.x)
            bars.push_back(Box::around({0, plan.runY(link)}, 0, 2 * donor.half));
    }
    return bars;
}

void paintBand(const Plan& plan, const Link& link, Sheet& sheet) {
    std::array<Point, 2> ends;
    for (const int end : {Link::Donor, Link::Recipient}) {
        const Column& column = plan.columns[link.ends[end]];
        const Box tube = across(plan.tubes[link.tubes[end]], column, mouth);
        const int side = plan.sideAt(link, end);
        // A band that is on opens into its tubes, and a ghost ends behind them.
        ends[end] = {column.x, tube.centre().y + (link.on ? side * (tube.height() / 2 - 0.8) : 0)};
    }
    drawBand(sheet, routeOf(plan, link, ends[Link::Donor], ends[Link::Recipient], 0),
             2 * plan.columns[link.ends[Link::Donor]].half, link.on);
}

/// Its direction, and its reticulation's name, where the band meets the hybrid's tube.
void annotateBand(const Plan& plan, const Link& link, Sheet& sheet, HistoryFigure& figure) {
    const Column& column = plan.columns[link.ends[Link::Recipient]];
    const Box tube = across(plan.tubes[link.tubes[Link::Recipient]], column, mouth);
    const double side = plan.sideAt(link, Link::Recipient);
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
    const Box clear = across(plan.tubes[link.tubes[Link::Recipient]], beside, mouth);
    const std::string name = plan.options.shownName(plan.species.network[link.hybrid].name, true);
    const double right = column.x - column.half - 4;
    sheet.text({right, outside(clear, 0.5 * plan.noteFont().size + 3)}, name, plan.noteFont(), Ink::Muted, Align::End)
        .as("reticulation-name", {Item::Species, link.hybrid});
    if (!plan.switching.empty())
        figure.handles.push_back({link.hybrid, name, {right + 1, outside(clear, handleHeight / 2 + 1.5)}});
}

void paintForkName(const Plan& plan, const Tube& tube, Sheet& sheet) {
    Column beside = plan.columns[tube.stations.back().column];
    const double right = beside.x - beside.half - 2;
    beside.half += beside.roomLeft;
    const double y = across(tube, beside, 0).top - 0.5 * plan.noteFont().size - 1.5;
    sheet.text({right, y}, tube.label, plan.noteFont(), Ink::Muted, Align::End)
        .as("inner-name", {Item::Species, tube.last});
}

std::string axisTitle(bool toScale, bool exactDates) {
    if (!toScale) return "Time slices, not to scale";
    return exactDates ? "Time before present" : "Time before present (crowded stretches are widened)";
}

} // namespace

std::vector<Path> routeOf(const Plan& plan, const Link& link, Point from, Point to, double dx) {
    Path corners{from, to};
    if (link.isBent()) {
        const double y = plan.runY(link) - dx * plan.sideAt(link, Link::Donor);
        corners = {from, {from.x, y}, {to.x, y}, to};
    }
    if (!link.isBand) return {corners};
    std::vector<Path> pieces{{from}};
    for (std::size_t i = 1; i < corners.size(); ++i) {
        const Point a = corners[i - 1];
        const Point b = corners[i];
        const Column& column = plan.columns[link.ends[i == 1 ? Link::Donor : Link::Recipient]];
        const double way = b.y > a.y ? 1 : -1;
        std::vector<Box> bars = barsAcross(plan, column);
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
    const TubeBoxes boxes = tubeBoxes(plan, sheet);
    const auto paintBands = [&](bool on) {
        for (const Link& link : plan.links)
            if (link.isBand && link.on == on) paintBand(plan, link, sheet);
    };
    paintBands(false);
    if (!boxes.dashed.empty())
        sheet.polygon(outlineOf(boxes.dashed), {Ink::Paper, Ink::Muted, 1, tubeCorner, Dash::Dashed}).as("tubes off");
    sheet.polygon(outlineOf(boxes.solid), {Ink::Tube, Ink::TubeEdge, 1, tubeCorner}).as("tubes");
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
            paintForkName(plan, tube, sheet);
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
        const auto older = std::ranges::lower_bound(slices.dates, age);
        const int above = std::clamp(static_cast<int>(older - slices.dates.begin()), 1, slices.count() - 1);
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
    for (const Tick& tick :
         ticksUpTo(toScale ? slices.dates.back() : slices.count() - 1, width / tickSpacing, !toScale)) {
        const double x = xAt(tick.value);
        const double half = sheet.widthOf(tick.label, plan.noteFont()) / 2;
        if (x + half + 6 > taken) continue;
        if (toScale && tick.value > 0) sheet.line({{x, -6}, {x, y}}, stroked(Ink::Rule, 0.8));
        sheet.line({{x, y}, {x, y + 4}}, stroked(Ink::Muted));
        sheet.text({x, y + 6 + 0.6 * plan.noteFont().size}, tick.label, plan.noteFont(), Ink::Muted, Align::Middle);
        taken = x - half;
    }
    const std::string title = axisTitle(toScale, plan.exactDates);
    sheet.text({xOf(0) - width / 2, y + 8 + 2 * plan.noteFont().size}, title, plan.noteFont(), Ink::Muted,
               Align::Middle);
}

} // namespace reticule::plan
