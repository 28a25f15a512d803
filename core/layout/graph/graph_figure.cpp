#include "core/layout/graph/graph_figure.h"

#include "core/base/text.h"
#include "core/layout/graph/graph_card.h"

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

constexpr double legendTextSize = 10.5;
constexpr double leastLegendWidth = 720;

Path flattened(const Path& spline) {
    constexpr int pieces = 10;
    Path path(spline.begin(), spline.begin() + (spline.empty() ? 0 : 1));
    for (std::size_t i = 0; i + 3 < spline.size(); i += 3) {
        const bool isStraight = spline[i] == spline[i + 1] && spline[i + 2] == spline[i + 3];
        for (int k = isStraight ? pieces : 1; k <= pieces; ++k) {
            const double t = static_cast<double>(k) / pieces;
            const double s = 1 - t;
            path.push_back(spline[i] * (s * s * s) + spline[i + 1] * (3 * s * s * t) + spline[i + 2] * (3 * s * t * t) +
                           spline[i + 3] * (t * t * t));
        }
    }
    return path;
}

void drawEdge(Sheet& sheet, const Path& path, bool shown) {
    constexpr double headLength = 5.5;
    constexpr double headSpread = 2.8;
    if (path.size() < 2) return;
    const Ink ink = shown ? Ink::Text : Ink::TubeEdge;
    sheet.line(path, stroked(ink, shown ? 1.4 : 1)).as(shown ? "edge shown" : "edge");
    const Point last = path.back() - path[path.size() - 2];
    if (last.length() == 0) return;
    const Point along = last * (1 / last.length());
    const Point across = Point{-along.y, along.x} * headSpread;
    const Point base = path.back() - along * headLength;
    sheet.polygon({{path.back(), base + across, base - across}}, {ink});
}

Legend legendOf(const GraphOutline& outline, Caption& caption) {
    Legend legend;
    legend.addSwatch("In the history shown", {Ink::Paper, Ink::Text, 1.5, 3});
    legend.add(worded(caption.supports.certain, caption.vocabulary), 18,
               [ticks = !caption.supports.areProbabilities](Sheet& sheet, Point at) {
                   sheet.box(Box::around(at, 18, 13), cardFrame(false, false, 3));
                   if (ticks) drawTick(sheet, at, familyInk(2));
               });
    legend.addSwatch(std::string(caption.supports.uncertain), cardFrame(false, true, 3));
    if (outline.whole) {
        caption.notes.push_back(worded(
            "Square boxes are mapping nodes, with their genes, site and cost; a history starts at a double one and "
            "takes one event from each. Round boxes are event nodes: "
            "S speciation, D duplication, T transfer, SL and TL the same with a loss, ∅ no event, C a gene of today.",
            caption.vocabulary));
    } else {
        const auto has = [&](GraphNode::Kind kind) {
            return std::ranges::count(outline.nodes, kind, &GraphNode::kind) > 0;
        };
        if (has(GraphNode::Choice))
            legend.add("Histories differ here", 24,
                       [](Sheet& sheet, Point at) { drawChoice(sheet, Box::around(at, 24, 18), false, {}); });
        if (has(GraphNode::Fold)) legend.add("Events that go together, folded", 10, drawPlus);
        for (const Event event :
             {Event::Speciation, Event::Duplication, Event::Transfer, Event::Coalescence, Event::Loss}) {
            if (std::ranges::any_of(outline.nodes, [&](const GraphNode& node) {
                    return node.kind == GraphNode::Event && markOf(node.key.move) == event;
                }))
                legend.addMark(capitalised(worded(nameOf(event), caption.vocabulary)), event);
        }
    }
    if (outline.switchings > 1)
        caption.notes.push_back(concat("The graphs of ", outline.switchings, " switchings are joined. “1 of ",
                                       outline.switchings,
                                       "” says how many of them have an event; a "
                                       "dashed event is not in the current one. Percentages are over all switchings."));
    if (outline.hidden > 0) caption.notes.push_back(noteOnHidden(outline));
    return legend;
}

} // namespace

GraphSkeleton skeletonOf(const GraphOutline& outline, const MeasureText& measure) {
    const Sheet sheet(measure);
    GraphSkeleton skeleton;
    skeleton.sizes.reserve(outline.nodes.size());
    skeleton.edges.reserve(outline.edges.size());
    for (const GraphNode& node : outline.nodes) skeleton.sizes.push_back(Card(node, outline, sheet).size);
    for (const GraphEdge& edge : outline.edges) skeleton.edges.emplace_back(edge.from, edge.to);
    return skeleton;
}

Drawing drawGraph(const GraphOutline& outline, const GraphPlacement& placement, Caption caption,
                  const MeasureText& measure, const Room& room) {
    Sheet sheet(measure, room);
    sheet.group("edges");
    for (const bool shown : {false, true})
        for (int e = 0; e < sizeOf(outline.edges); ++e)
            if (outline.edges[e].shown == shown) drawEdge(sheet, flattened(placement.splines[e]), shown);
    sheet.group("nodes");
    const bool hasWidths = !placement.widths.empty();
    for (int i = 0; i < sizeOf(outline.nodes); ++i) {
        const Card card(outline.nodes[i], outline, sheet, hasWidths ? placement.widths[i] : widestCard);
        const Box box = Box::around(placement.centres[i], hasWidths ? placement.widths[i] : card.size.x, card.size.y);
        drawCard(sheet, outline.nodes[i], card, box, {Item::Node, i});
    }
    const Legend legend = legendOf(outline, caption);
    if (!room.hasWidth()) return legend.finish(sheet, caption, legendTextSize, leastLegendWidth);

    // The legend starts where the drawing does, so a blank line brings it to the room's edge.
    const std::size_t blank = sheet.drawing.shapes.size();
    sheet.line({{0, 0}, {room.innerWidth(), 0}}, {}).bounds = {0, 0, room.innerWidth(), 0};
    Drawing drawing = legend.finish(sheet, caption, legendTextSize);
    drawing.shapes.erase(drawing.shapes.begin() + static_cast<std::ptrdiff_t>(blank));
    for (Group& group : drawing.groups)
        if (group.first > blank) --group.first;
    // Half the width of a line may reach into the margin, and must not make the page print smaller.
    drawing.page.left = -Room::margin;
    drawing.page.right = room.width - Room::margin;
    return drawing;
}

std::string noteOnHidden(const GraphOutline& outline) {
    return concat(counted(outline.hidden, "more node"), outline.hidden == 1 ? " is" : " are",
                  " hidden, beyond those marked “…”.");
}

} // namespace reticule
