#include "core/histories/branch_means.h"
#include "core/layout/history/paint.h"
#include "core/layout/history/polytomies.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>

namespace reticule::plan {
namespace {

constexpr double tubeCorner = 7;
constexpr double underpass = 1.5; // the gap on either side of what a band passes under
constexpr double hair = 0.01;     // keeps an x on the edge of a box from finding its neighbour

bool isOnAt(const Plan& plan, const Tube& tube, double x) {
    const auto next = std::ranges::lower_bound(tube.stations, x, {},
                                               [&](const Station& station) { return plan.columns[station.column].x; });
    return next != tube.stations.begin() && next != tube.stations.end() && next->on;
}

/// How far a stretch that is on reaches beyond the x of its station.
double overhangAt(const Plan& plan, const Column& column) {
    return column.half + (column.link >= 0 ? plan.spacing.mouth() : 0);
}

/// Appends the boxes of the stretch that leads to a station. One that is off is thin and level.
void addStretch(const Plan& plan, const Tube& tube, std::size_t station, std::vector<Box>& out) {
    const double thin = plan.spacing.thin();
    const double upright = plan.spacing.upright();
    const Column& from = plan.columns[tube.stations[station - 1].column];
    const Column& to = plan.columns[tube.stations[station].column];
    const bool on = tube.stations[station].on;
    const double left = from.x - (on ? overhangAt(plan, from) : upright);
    const double right = to.x + (on ? overhangAt(plan, to) : std::min(upright, to.half));
    const double middle = tube.boxAt((from.x + to.x) / 2).centre().y;
    const Box ghost{left, middle - thin, right, middle + thin};
    for (const Box* box = &tube.boxAt(left + hair); box <= &tube.boxAt(right - hair); ++box) {
        const Box clipped{std::max(left, box->left), box->top, std::min(right, box->right), box->bottom};
        out.push_back(on ? clipped : ghost);
    }
    for (const Column* end : {&from, &to})
        if (on && end->link >= 0) out.push_back(across(tube, *end, plan.spacing.mouth()));
    if (station > 1 || tube.parent < 0) return;

    // The upright that joins the first stretch to the parent.
    const Box stem = across(plan.tubes[tube.parent], from, 0);
    const Box own = on ? across(tube, from, 0) : ghost;
    const Box joint = on ? stem : Box::around(stem.centre(), 0, 2 * thin);
    out.push_back({left, std::min(own.top, joint.top), 2 * from.x - left, std::max(own.bottom, joint.bottom)});
}

struct TubeBoxes {
    std::vector<Box> solid;
    std::vector<Box> dashed;                ///< Switched off, or not sampled.
    std::map<Ink, std::vector<Box>> tinted; ///< Solid ones that the user gave a colour.
    std::vector<Box> crowded;               ///< Solid ones with extra lineages.
    std::vector<Box> polytomies;
};

/// By tube, its species nodes from the oldest, each with the last station before its branch.
std::vector<std::map<int, SpeciesId>> branchesOf(const Plan& plan) {
    std::vector<std::map<int, SpeciesId>> branches(plan.tubes.size());
    for (const SpeciesId x : plan.species.network.downwards()) {
        const Plan::Place& place = plan.places[x];
        if (place.tube >= 0 && (!place.folded || plan.tubes[place.tube].last == x))
            branches[place.tube][place.above] = x;
    }
    return branches;
}

TubeBoxes tubeBoxes(const Plan& plan, Sheet& sheet) {
    TubeBoxes boxes;
    const std::vector<Ink> inks = branchInks(plan.species.network, plan.options);
    const std::vector<std::map<int, SpeciesId>> branches = branchesOf(plan);
    std::vector<bool> isCrowded(inks.size());
    for (const auto& [arc, lineages] : sortingEntriesOf(plan.history)) isCrowded[arc.second] = lineages > 1;
    for (const std::vector<int>& forks : polytomyForks(plan)) boxes.polytomies.push_back(polytomyBox(plan, forks));
    boxes.solid = boxes.polytomies;
    for (int t = 0; t < sizeOf(plan.tubes); ++t) {
        const Tube& tube = plan.tubes[t];
        const bool sampled = !plan.species.network[tube.last].unsampled;
        for (int s = 1; s < sizeOf(tube.stations); ++s) {
            std::vector<Box> stretch;
            addStretch(plan, tube, s, stretch);
            const bool solid = tube.stations[s].on && sampled;
            const SpeciesId branch = std::prev(branches[t].lower_bound(s))->second;
            for (const Box& box : stretch) {
                (solid ? boxes.solid : boxes.dashed).push_back(box);
                if (solid && inks[branch] != Ink::None) boxes.tinted[inks[branch]].push_back(box);
            }
            const bool hasUpright = s == 1 && tube.parent >= 0;
            for (const Box& box : std::span(stretch).first(stretch.size() - (hasUpright ? 1 : 0))) {
                if (solid && isCrowded[branch]) boxes.crowded.push_back(box);
                // The mouse finds the later one, which is the node that can be folded.
                if (branch != tube.last) sheet.drawing.areas.emplace_back(box, Item{Item::Species, branch});
                sheet.drawing.areas.emplace_back(box, Item{Item::Species, tube.last});
            }
        }
    }
    return boxes;
}

/// Over the end of a folded clade's tube, and the wider the more species it holds.
void paintWedge(const Plan& plan, const Tube& tube, Sheet& sheet) {
    constexpr double longest = 70;
    const Box& end = tube.boxes.back();
    const Column& fork = plan.columns[tube.stations[tube.stations.size() - 2].column];
    const double left = std::min(end.right - 4, std::max({end.left, fork.x + fork.half + 4, end.right - longest}));
    const double flare = wedgeFlare(tube);
    const Path edge{{left, end.top}, {end.right, end.top - flare}, {end.right, end.bottom + flare}, {left, end.bottom}};
    sheet.polygon({edge}, {Ink::Tube}).as("folded", {Item::Species, tube.last});
    sheet.line(edge, stroked(Ink::TubeEdge));
}

/// From point to point in a slight curve, which no eye takes for a lane.
Path bowBetween(Point from, Point to) {
    constexpr int pieces = 16;
    const Point chord = to - from;
    // To the side on which it leaves its lane the more steeply.
    const double side = chord.x * chord.y > 0 ? -1 : 1;
    const double bulge = side * std::min(0.12, 24 / std::max(chord.length(), 1.0));
    Path bow;
    for (int i = 0; i <= pieces; ++i) {
        const double t = static_cast<double>(i) / pieces;
        bow.push_back(from + chord * t + Point{chord.y, -chord.x} * (4 * bulge * t * (1 - t)));
    }
    return bow;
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
        const Box tube = across(plan.tubes[link.tubes[end]], column, plan.spacing.mouth());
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
    const Box tube = across(plan.tubes[link.tubes[Link::Recipient]], column, plan.spacing.mouth());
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
    const Box clear = across(plan.tubes[link.tubes[Link::Recipient]], beside, plan.spacing.mouth());
    const std::string name = plan.reticulationLabel(link.hybrid);
    const double right = column.x - column.half - 4;
    sheet.text({right, outside(clear, 0.5 * plan.noteFont().size + 3)}, name, plan.noteFont(), Ink::Muted, Align::End)
        .as("reticulation-name", {Item::Species, link.hybrid});
    if (!plan.switching.empty())
        figure.handles.push_back(
            {link.hybrid, name, {right + 1, outside(clear, handleHeight / 2 + 1.5)}, plan.spacing.smallHandles});
}

} // namespace

Box across(const Tube& tube, const Column& column, double margin) {
    const double left = column.x - column.half - margin;
    const double right = column.x + column.half + margin;
    Box hull;
    for (const Box* box = &tube.boxAt(left + hair); box <= &tube.boxAt(right - hair); ++box)
        hull.include(Box{left, box->top, right, box->bottom});
    return hull;
}

std::vector<Path> routeOf(const Plan& plan, const Link& link, Point from, Point to, double dx) {
    if (link.isBent() && !link.isBand) return {bowBetween(from, to)};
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
    const double corner = std::min({tubeCorner, plan.spacing.pad(), plan.spacing.forkPad()});
    const auto paintBands = [&](bool on) {
        for (const Link& link : plan.links)
            if (link.isBand && link.on == on) paintBand(plan, link, sheet);
    };
    paintBands(false);
    if (!boxes.dashed.empty())
        sheet.polygon(outlineOf(boxes.dashed), {Ink::Paper, Ink::TubeEdge, 1, corner, Dash::Dashed}).as("tubes off");
    sheet.polygon(outlineOf(boxes.solid), {Ink::Tube, Ink::TubeEdge, 1, corner}).as("tubes");
    for (const Tube& tube : plan.tubes)
        if (tube.end == Tube::Folded) paintWedge(plan, tube, sheet);
    for (const Box& box : boxes.polytomies) sheet.polygon(outlineOf({box}), polytomyStyle(corner)).as("polytomy");
    if (!boxes.crowded.empty())
        sheet.polygon(outlineOf(boxes.crowded), tintOf(inkOf(Event::Coalescence), corner)).as("extra-lineages");
    for (const auto& [ink, tinted] : boxes.tinted) sheet.polygon(outlineOf(tinted), tintOf(ink, corner)).as("tint");
    paintBands(true);
    for (const Link& link : plan.links)
        if (link.isBand) annotateBand(plan, link, sheet, figure);
}

} // namespace reticule::plan
