#include "core/layout/graph/graph_figure.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace reticule {
namespace {

constexpr Font titleFont{11};
constexpr Font detailFont{9.5};
constexpr Font shareFont{10.5, false, true};
constexpr double widestText = 230;
constexpr double markRoom = 21;

/// A node's words as they fit, and the box that they need.
struct Card {
    std::string title;
    std::string detail;
    std::string share;
    std::string aside;
    Point size;

    Card(const GraphNode& node, const GraphOutline& outline, const Sheet& sheet)
        : title(sheet.fitted(node.title, titleFont, widestText)),
          detail(sheet.fitted(node.detail, detailFont, widestText)) {
        const bool hasSupport = node.kind != GraphNode::Mapping && node.kind != GraphNode::Split &&
                                (node.kind != GraphNode::Step || node.support > 0);
        if (hasSupport && !node.certain) share = percentage(node.support, false);
        if (hasSupport && !node.certain && outline.switchings > 1)
            aside = concat(node.switchings, " of ", outline.switchings);
        const double right =
            !hasSupport ? 0 : 8 + std::max({10.0, sheet.widthOf(share, shareFont), sheet.widthOf(aside, detailFont)});
        const double width = std::max(sheet.widthOf(title, titleFont), sheet.widthOf(detail, detailFont)) + right + 8;
        size = node.kind == GraphNode::Choice ? Point{30, 24}
               : node.kind == GraphNode::Mapping || node.kind == GraphNode::Split
                   ? Point{width + 8, 32}
                   : Point{width + markRoom, node.kind == GraphNode::Step ? 20.0 : 34.0};
        size.x = std::ceil(size.x);
    }
};

Path flattened(const Path& spline) {
    constexpr int pieces = 10;
    Path path(spline.begin(), spline.begin() + (spline.empty() ? 0 : 1));
    for (std::size_t i = 0; i + 3 < spline.size(); i += 3)
        for (int k = 1; k <= pieces; ++k) {
            const double t = static_cast<double>(k) / pieces;
            const double s = 1 - t;
            path.push_back(spline[i] * (s * s * s) + spline[i + 1] * (3 * s * s * t) + spline[i + 2] * (3 * s * t * t) +
                           spline[i + 3] * (t * t * t));
        }
    return path;
}

Style frameOf(bool shown, bool disputed, double corner) {
    return {disputed ? Ink::Band : Ink::Tube, shown ? Ink::Text : Ink::TubeEdge, shown ? 1.7 : 1, corner};
}

void drawChoice(Sheet& sheet, const Box& box, bool shown, Item item) {
    const Point at = box.centre();
    sheet
        .polygon({{{box.left, at.y}, {at.x, box.top}, {box.right, at.y}, {at.x, box.bottom}}},
                 {Ink::Paper, shown ? Ink::Text : Ink::Muted, shown ? 1.7 : 1, 2})
        .as("choice", item);
    sheet.text(at - Point{0, 0.8}, "or", {box.height() * 0.42}, Ink::Text, Align::Middle);
}

void drawPlus(Sheet& sheet, Point at) {
    sheet.lines({{at - Point{4, 0}, at + Point{4, 0}}, {at - Point{0, 4}, at + Point{0, 4}}}, stroked(Ink::Muted, 1.6));
}

void drawNode(Sheet& sheet, const GraphNode& node, const Card& card, Point at, Item item) {
    const Box box = Box::around(at, card.size.x, card.size.y);
    if (node.more) sheet.text({box.right + 1, box.bottom + 1}, "…", shareFont, Ink::Muted);
    if (node.kind == GraphNode::Choice) return drawChoice(sheet, box, node.shown, item);
    const bool isMapping = node.kind == GraphNode::Mapping;
    const bool isStep = node.kind == GraphNode::Step;
    Style frame = frameOf(node.shown, !node.certain && !node.sure && !(isStep && node.key.move == Move::Pass),
                          isStep      ? 10
                          : isMapping ? 1
                                      : 5);
    const bool isPlain = isMapping || node.kind == GraphNode::Split;
    if (isPlain) frame.fill = Ink::Paper;
    if (node.source > 0) frame.dash = Dash::Dashed;
    if (node.kind == GraphNode::Fold)
        sheet.box({box.left + 3, box.top + 3, box.right + 3, box.bottom + 3},
                  {frame.fill, Ink::TubeEdge, 1, frame.corner});
    if (node.start && isMapping) sheet.box(box.grown(3), stroked(Ink::Text, 1, 2));
    if (node.kind == GraphNode::Split) sheet.box(box, frame).as("split");
    else sheet.box(box, frame).as(isMapping ? "mapping" : node.kind == GraphNode::Fold ? "fold" : "event", item);

    const Point mark{box.left + 11.5, at.y};
    if (node.kind == GraphNode::Fold) drawPlus(sheet, mark);
    else if (node.key.move == Move::Leaf)
        sheet.line({mark - Point{4, 0}, mark + Point{4, 0}}, stroked(Ink::Text, lineageWidth));
    else if (node.key.move != Move::Pass)
        drawMark(sheet, markOf(node.key.move), mark, strengthOf(node.support, node.certain || node.sure));
    const double left =
        box.left + (isPlain                                 ? 8
                    : node.key.move == Move::Pass && isStep ? (box.width() - sheet.widthOf(card.title, titleFont)) / 2
                                                            : markRoom);
    sheet.text({left, at.y - (isStep ? 0 : 6.5)}, card.title, titleFont);
    if (!card.detail.empty()) sheet.text({left, at.y + 7}, card.detail, detailFont, Ink::Muted);
    if (node.certain) drawTick(sheet, {box.right - 12, at.y}, familyInk(2)).as("certain");
    if (!card.share.empty())
        sheet.text({box.right - 7, at.y - (card.aside.empty() ? 0 : 6.5)}, card.share, shareFont, Ink::Text, Align::End)
            .as("support");
    if (!card.aside.empty()) sheet.text({box.right - 7, at.y + 7}, card.aside, detailFont, Ink::Muted, Align::End);
}

Legend legendOf(const GraphOutline& outline, Caption& caption) {
    Legend legend;
    legend.addSwatch("In the history shown", {Ink::Paper, Ink::Text, 1.7, 3});
    legend.add(std::string(caption.supports.certain), 18,
               [ticks = !caption.supports.areProbabilities](Sheet& sheet, Point at) {
                   sheet.box(Box::around(at, 18, 13), frameOf(false, false, 3));
                   if (ticks) drawTick(sheet, at, familyInk(2));
               });
    legend.addSwatch(std::string(caption.supports.uncertain), frameOf(false, true, 3));
    if (outline.whole) {
        caption.notes.emplace_back(
            "Square boxes are mapping nodes, with their genes, site and cost; a history starts at a double one and "
            "takes one event from each. Round boxes are event nodes: "
            "S speciation, D duplication, T transfer, SL and TL the same with a loss, ∅ no event, C a gene of today.");
    } else {
        legend.add("Histories differ here", 24,
                   [](Sheet& sheet, Point at) { drawChoice(sheet, Box::around(at, 24, 19), false, {}); });
        legend.add("Events that go together, folded", 10, drawPlus);
        for (const Event event : {Event::Speciation, Event::Duplication, Event::Transfer, Event::Loss}) {
            if (std::ranges::any_of(outline.nodes, [&](const GraphNode& node) {
                    return node.kind == GraphNode::Event && markOf(node.key.move) == event;
                }))
                legend.addMark(capitalised(nameOf(event)), event);
        }
    }
    if (outline.switchings > 1)
        caption.notes.push_back(concat("The graphs of ", outline.switchings, " switchings are joined. “1 of ",
                                       outline.switchings,
                                       "” says how many of them have an event; a "
                                       "dashed event is not in the current one. Percentages are over all switchings."));
    if (outline.hidden > 0)
        caption.notes.push_back(concat(counted(outline.hidden, "more node"), outline.hidden == 1 ? " is" : " are",
                                       " hidden, beyond those marked “…”."));
    return legend;
}

} // namespace

GraphSkeleton skeletonOf(const GraphOutline& outline, const MeasureText& measure) {
    const Sheet sheet(measure);
    GraphSkeleton skeleton{.downwards = outline.whole};
    for (const GraphNode& node : outline.nodes) skeleton.sizes.push_back(Card(node, outline, sheet).size);
    for (const GraphEdge& edge : outline.edges) skeleton.edges.emplace_back(edge.from, edge.to);
    return skeleton;
}

Drawing drawGraph(const GraphOutline& outline, const GraphPlacement& placement, Caption caption,
                  const MeasureText& measure) {
    Sheet sheet(measure);
    sheet.group("edges");
    for (const bool shown : {false, true})
        for (int e = 0; e < sizeOf(outline.edges); ++e) {
            const Path path = flattened(placement.splines[e]);
            if (outline.edges[e].shown != shown || path.size() < 2) continue;
            const Ink ink = shown ? Ink::Text : Ink::TubeEdge;
            sheet.line(path, stroked(ink, shown ? 1.6 : 1)).as(shown ? "edge shown" : "edge");
            if (const Point last = path.back() - path[path.size() - 2]; last.length() > 0) {
                const Point along = last * (1 / last.length());
                const Point across = Point{-along.y, along.x} * 2.6;
                sheet.polygon({{path.back(), path.back() - along * 6 + across, path.back() - along * 6 - across}},
                              {ink});
            }
        }
    sheet.group("nodes");
    for (int i = 0; i < sizeOf(outline.nodes); ++i)
        drawNode(sheet, outline.nodes[i], Card(outline.nodes[i], outline, sheet), placement.centres[i],
                 {Item::Node, i});
    const Legend legend = legendOf(outline, caption);
    return legend.finish(sheet, caption, 10.5, 720);
}

} // namespace reticule
