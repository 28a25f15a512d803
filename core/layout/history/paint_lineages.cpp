#include "core/base/invariant.h"
#include "core/histories/spread.h"
#include "core/layout/history/paint.h"

#include <algorithm>
#include <span>

namespace reticule::plan {
namespace {

constexpr double lineCorner = 3.5;
constexpr double thinnestLine = 0.85; // half a point at the least scale
constexpr double bandStub = 6.5;      // how far a lineage that is lost in a band gets beyond its tube

class LineagePainter {
public:
    LineagePainter(const Plan& plan, const std::vector<Pen>& pens, Sheet& sheet)
        : plan_(plan), history_(plan.history), pens_(pens), sheet_(sheet), genes_(history_.geneCounts()),
          spread_(history_) {}

    void paint() {
        const std::size_t first = sheet_.drawing.shapes.size();
        // Lost lines go under the living, and arrows over them.
        for (const bool alive : {false, true})
            for (const Mark& mark : plan_.marks)
                if ((genes_[mark.node] > 0) == alive) paintLinesTo(mark);
        for (const Mark& mark : plan_.marks)
            if (isArrow(mark)) paintArrow(mark);
        for (const Mark& mark : plan_.marks) paintMark(mark);
        if (spread_.any()) underlaySpread(first);
    }

private:
    /// Shades the lines and rings the joins of each parasite's spread, under the shapes from `first` on.
    void underlaySpread(std::size_t first) {
        std::vector<Shape>& shapes = sheet_.drawing.shapes;
        const std::size_t end = shapes.size();
        for (std::size_t i = first; i < end; ++i) {
            const int node = shapes[i].item.index;
            const bool isLine = shapes[i].classes == "lineage" && spread_.covers(node);
            const bool isSent = shapes[i].classes == "arrow" && spread_.covers(history_.sentChild(node));
            if (isLine || isSent) sheet_.lines(shapes[i].paths, spreadStyle()).as("spread-line");
        }
        for (const Mark& mark : plan_.marks)
            if (mark.kind == Mark::Node && spread_.joinsAt(mark.node))
                drawSpreadJoin(sheet_, plan_.pointOf(mark)).as("spread");
        const auto painted = std::span(shapes).subspan(first);
        std::ranges::rotate(painted, painted.begin() + static_cast<std::ptrdiff_t>(end - first));
    }

    bool isArrow(const Mark& mark) const {
        if (mark.kind == Mark::Corner)
            return mark.sent >= 0 && plan_.marks[mark.sent].node == mark.node && history_[mark.node].transferred;
        return mark.sent >= 0 &&
               (history_[mark.node].event == Event::Transfer || history_[mark.node].event == Event::Conversion);
    }
    Strength strength(int node) const {
        return strengthOf(history_[node].support, history_[node].certain || history_[node].sure);
    }
    const Link& linkOf(const Mark& mark) const { return plan_.links[plan_.columns[mark.column].link]; }
    Style lineStyle(int node) const {
        if (genes_[node] == 0) return stroked(Ink::Muted, std::max(thinnestLine, weighed(1)), lineCorner);
        return stroked(pens_[node].ink, weighed(lineageWidth), lineCorner, pens_[node].dash);
    }
    /// Lines are a little finer where they lie close together.
    double weighed(double width) const {
        const double closeness = 1 - std::min(plan_.spacing.along, plan_.spacing.across);
        return width * plan_.options.lineWeight * (1 - 0.2 * closeness);
    }

    /// From the mark before, without that mark's own point.
    void appendWay(Path& path, const Mark& mark) const {
        const Point from = plan_.pointOf(plan_.marks[mark.from]);
        const Point to = plan_.pointOf(mark);
        const Tube& tube = plan_.tubes[mark.tube];
        const double entryY = tube.y + mark.entryDy;
        path.push_back({from.x, entryY});
        if (std::abs(entryY - to.y) > 0.01) { // the lanes close up after the losses
            const Column& entry = plan_.columns[tube.entry];
            path.insert(path.end(),
                        {{entry.x + entry.half + 1, entryY}, {entry.x + entry.half + entry.roomRight, to.y}});
        }
        path.push_back(to);
    }

    /// Dotted under the tubes that a band passes, so that the eye can follow.
    void paintUnderpasses(const std::vector<Path>& pieces, Colour colour, const Item& item) {
        std::vector<Path> hidden;
        for (std::size_t i = 1; i < pieces.size(); ++i) hidden.push_back({pieces[i - 1].back(), pieces[i].front()});
        if (!hidden.empty())
            sheet_.lines(std::move(hidden), stroked(colour, 1.2, 0, Dash::Dotted)).as("underpass", item);
    }

    /// Whether a line runs through a mark without a break.
    bool isMereCorner(const Mark& mark) const {
        return mark.kind == Mark::Corner || (mark.kind == Mark::Arrival && !isArrow(plan_.marks[mark.sender]));
    }

    /// From a mark back to the last one that shows, through any mere corners.
    std::vector<const Mark*> wayBack(const Mark& last) const {
        std::vector<const Mark*> way{&last};
        do {
            const Mark& mark = *way.back();
            const int before = mark.from >= 0 ? mark.from : mark.sender;
            INVARIANT(before >= 0);
            way.push_back(&plan_.marks[before]);
        } while (isMereCorner(*way.back()));
        return way;
    }

    /// One unbroken line from the last mark that shows.
    void paintLinesTo(const Mark& last) {
        const bool goesOn = last.kind == Mark::Corner && last.lostInBand < 0 && !isArrow(last);
        if (last.kind == Mark::Origin || goesOn || (last.kind == Mark::Arrival && last.from < 0)) return;
        const std::vector<const Mark*> way = wayBack(last);
        std::vector<Path> pieces{{plan_.pointOf(*way.back())}};
        for (auto mark = way.rbegin() + 1; mark != way.rend(); ++mark) {
            if ((*mark)->from >= 0) {
                appendWay(pieces.back(), **mark);
                continue;
            }
            const Mark& sender = **(mark - 1);
            std::vector<Path> route =
                routeOf(plan_, linkOf(sender), plan_.pointOf(sender), plan_.pointOf(**mark), sender.dx);
            pieces.back().insert(pieces.back().end(), route[0].begin(), route[0].end());
            pieces.insert(pieces.end(), route.begin() + 1, route.end());
        }
        const auto coincide = [](Point a, Point b) { return (a - b).length() < 0.01; };
        for (Path& piece : pieces) piece.erase(std::unique(piece.begin(), piece.end(), coincide), piece.end());
        paintUnderpasses(pieces, lineStyle(last.node).stroke, {Item::Lineage, last.node});
        sheet_.lines(std::move(pieces), lineStyle(last.node))
            .as(genes_[last.node] > 0 ? "lineage" : "lineage lost", {Item::Lineage, last.node});
    }

    Point arrivingDirection(const Link& link, Point from, Point to) const {
        if (!link.isBent()) return {0, to.y > from.y ? 1.0 : -1.0};
        if (link.hasRun()) return {0, -1.0 * plan_.sideAt(link, Link::Recipient)};
        const Path bow = routeOf(plan_, link, from, to, 0).front();
        const Point last = to - bow[bow.size() - 2];
        return last * (1 / last.length());
    }

    void paintArrow(const Mark& mark) {
        const int node = mark.kind == Mark::Corner ? history_[mark.node].parent : mark.node;
        const Link& link = linkOf(mark);
        const Ink ink = inkOf(history_[node].event);
        const Point from = plan_.pointOf(mark);
        const Point to = plan_.pointOf(plan_.marks[mark.sent]);
        const Point direction = arrivingDirection(link, from, to);
        const Item item{Item::Lineage, node};
        const bool weak = strength(node) == Strength::Weak;
        const std::vector<Path> route = routeOf(plan_, link, from, to - direction * (arrowheadLength - 1), mark.dx);
        paintUnderpasses(route, ink, item);
        sheet_
            .lines(route,
                   stroked(ink, weighed(weak ? 1.2 : lineageWidth), lineCorner, weak ? Dash::Dashed : Dash::Solid))
            .as("arrow", item);
        // The head stands for the recipient, which may be surer than the donor.
        const HistoryNode& transfer = history_[node];
        const Strength head = transfer.arrival ? strengthOf(transfer.arrival, transfer.arrivesSurely) : strength(node);
        drawArrowhead(sheet_, to, direction, ink, head).as("arrowhead", {Item::Node, node});
    }

    void paintEvent(int node, Event event, Point at, bool hasArrow = false) {
        // A speciation takes its lineage's ink, and every other event has its own.
        const Ink lineageInk = genes_[node] > 0 ? pens_[node].ink : Ink::Muted;
        const Ink ink = event == Event::Speciation ? lineageInk : Ink::None;
        Shape& shape = hasArrow ? drawArrowTail(sheet_, event, at, strength(node))
                                : drawMark(sheet_, event, at, strength(node), ink);
        shape.as(nameOf(event), {Item::Node, node});
    }

    void paintMark(const Mark& mark) {
        const Point at = plan_.pointOf(mark);
        const Event event =
            mark.kind == Mark::Bundle && genes_[mark.node] == 0 ? Event::Loss : history_[mark.node].event;
        if (mark.lostInBand >= 0) {
            const Box& tube = plan_.tubes[mark.tube].boxAt(at.x);
            const int side = plan_.sideAt(linkOf(mark), Link::Donor);
            const Point end{at.x, side == lowerSide ? tube.bottom + bandStub : tube.top - bandStub};
            sheet_.line({at, end}, lineStyle(mark.lostInBand)).as("lineage lost", {Item::Lineage, mark.lostInBand});
            paintEvent(mark.lostInBand, Event::Loss, end);
        }
        if (mark.kind == Mark::Origin) drawOrigin(sheet_, at, pens_[mark.node].ink);
        if ((mark.kind == Mark::Node && event != Event::Leaf) || (mark.kind == Mark::Bundle && event == Event::Loss))
            paintEvent(mark.node, event, at, isArrow(mark));
    }

    const Plan& plan_;
    const History& history_;
    const std::vector<Pen>& pens_;
    Sheet& sheet_;
    std::vector<int> genes_;
    Spread spread_;
};

} // namespace

void paintLineages(const Plan& plan, const std::vector<Pen>& pens, Sheet& sheet) {
    sheet.group("history");
    LineagePainter(plan, pens, sheet).paint();
}

void paintGeneLabels(const Plan& plan, const std::vector<Pen>& pens, Sheet& sheet) {
    sheet.group("gene-names");
    for (const int index : plan.columns[plan.tips].marks) {
        const Mark& mark = plan.marks[index];
        if (mark.label.empty()) continue;
        sheet.text(plan.pointOf(mark) + Point{geneNameGap, 0}, mark.label, geneFont(plan), pens[mark.node].ink)
            .as("gene-name", {Item::Node, mark.node});
    }
    if (!plan.options.supports && plan.notes.empty()) return;
    sheet.group("supports");
    for (const Mark& mark : plan.marks) {
        if (mark.label.empty() || mark.column == plan.tips) continue;
        // Above the line that leads to the event, and clear of the column's other channels.
        const Column& column = plan.columns[mark.column];
        const bool isShared =
            mark.from >= 0 && plan.marks[mark.from].column == mark.column && plan.marks[mark.from].tube == mark.tube;
        if (isShared) continue;
        const Point at{column.x - column.half - 1.5, plan.pointOf(mark).y - 0.5 * plan.labelHeight() - 2.1};
        const Ink ink = inkOf(plan.history[mark.node].event);
        Shape& label = sheet.text(at, mark.label, plan.noteFont(), ink, Align::End);
        label.as(mark.isNoted ? "note" : "support", {Item::Node, mark.node});
        if (plan.options.rootAtTop && !mark.isNoted) label.keepUpright(at - Point{0.55 * label.font.size, 0});
    }
}

} // namespace reticule::plan
