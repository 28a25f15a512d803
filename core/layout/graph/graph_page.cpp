#include "core/layout/graph/graph_page.h"

#include "core/layout/graph/graph_blocks.h"
#include "core/layout/graph/graph_card.h"
#include "core/layout/graph/graph_rows.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace reticule {
namespace {

constexpr double usualWidth = 720;
constexpr double narrowestCard = 125;
constexpr double cardStretch = 1.2;     // how much wider than their words cards may grow, to fill the room
constexpr double worthNarrowing = 0.92; // narrower cards must bring a block down to this share of its height
constexpr double blockGap = 10;
constexpr double railPitch = 7;
constexpr double railInset = 6;
constexpr double railCorner = 5;
constexpr double mostRailShare = 0.15; // of the width

/// Sets blocks one under another. The edges between them run down rails on the left.
class Stack {
public:
    Stack(const GraphOutline& outline, double width, const MeasureText& measure)
        : outline_(outline), sheet_(measure), blocks_(blocksOf(outline)), width_(width), local_(outline.nodes.size()),
          rowBottoms_(outline.nodes.size()) {
        out_.centres.resize(outline.nodes.size());
        out_.widths.resize(outline.nodes.size());
        out_.splines.resize(outline.edges.size());
        boxes_.resize(outline.nodes.size());
    }

    GraphPlacement run(const Progress& progress) {
        layRails();
        double top = 0;
        for (const GraphBlock& block : blocks_) {
            progress.check();
            for (int i = 0; i < sizeOf(block.nodes); ++i) local_[block.nodes[i]] = i;
            const Rows rows = lowestRowsOf(block);
            const bool isRailHead = block.nodes.size() == 1 && rails_.contains(block.nodes[0]);
            put(block, rows, {isRailHead ? -rows.boxes[0].left : gutter_, top});
            for (const int edge : block.entries) out_.splines[edge] = railOf(outline_.edges[edge]);
            top += rows.height + blockGap;
        }
        return std::move(out_);
    }

private:
    /// Gives each node that leads to other blocks the first rail that is free.
    void layRails() {
        std::map<int, int> lastBlock;
        for (int b = 0; b < sizeOf(blocks_); ++b)
            for (const int edge : blocks_[b].entries) lastBlock[outline_.edges[edge].from] = b;
        std::vector<int> takenUntil;
        for (int b = 0; b < sizeOf(blocks_); ++b)
            for (const int node : blocks_[b].nodes) {
                if (!lastBlock.contains(node)) continue;
                auto free = std::ranges::find_if(takenUntil, [&](int until) { return until <= b; });
                if (free == takenUntil.end()) free = takenUntil.insert(free, 0);
                *free = lastBlock[node];
                rails_[node] = static_cast<int>(free - takenUntil.begin());
            }
        if (takenUntil.empty()) return;
        pitch_ = std::min(railPitch, mostRailShare * width_ / sizeOf(takenUntil));
        gutter_ = railInset + pitch_ * (sizeOf(takenUntil) - 1);
    }

    RowsInput inputOf(const GraphBlock& block, double cardWidth) const {
        RowsInput input{.nodes = {}, .edges = {}, .width = width_ - gutter_, .firstAlone = !block.entries.empty()};
        input.nodes.reserve(block.nodes.size());
        for (const int index : block.nodes) {
            const GraphNode& node = outline_.nodes[index];
            const bool isChoice = node.kind == GraphNode::Choice;
            const Point size = Card(node, outline_, sheet_, cardWidth).size;
            input.nodes.push_back({{isChoice ? size.x : cardWidth, size.y}, isChoice});
        }
        for (const int e : block.edges) {
            const int from = local_[outline_.edges[e].from];
            const int to = local_[outline_.edges[e].to];
            if (from != to) input.edges.emplace_back(std::min(from, to), std::max(from, to));
        }
        return input;
    }

    /// Narrow cards fit more to a row, but have more lines. Which is lower has to be tried.
    Rows lowestRowsOf(const GraphBlock& block) const {
        double natural = 0;
        double unbroken = 0;
        for (const int node : block.nodes) {
            natural = std::max(natural, Card(outline_.nodes[node], outline_, sheet_).size.x);
            unbroken = std::max(unbroken, unbrokenWidthOf(outline_.nodes[node], sheet_));
        }
        const double forCards = width_ - gutter_ - laneWidth;
        const auto widthFor = [&](int columns) { return std::floor(forCards / columns - gapInRow); };
        const double widest = std::min({std::ceil(natural * cardStretch), widestCard, widthFor(1) - 2 * laneWidth});
        Rows best = rowsOf(inputOf(block, widest));
        for (int columns = 2; widthFor(columns) >= std::min(natural, narrowestCard); ++columns) {
            // Only a pair of alternatives side by side is worth breaking a name for.
            if (columns > 2 && widthFor(columns) < std::min(natural, unbroken)) break;
            if (widthFor(columns) >= widest) continue;
            Rows rows = rowsOf(inputOf(block, widthFor(columns)));
            if (rows.height < worthNarrowing * best.height) best = std::move(rows);
        }
        return best;
    }

    void put(const GraphBlock& block, const Rows& rows, Point corner) {
        for (const int node : block.nodes) {
            const Box& box = rows.boxes[local_[node]];
            out_.centres[node] = box.centre() + corner;
            out_.widths[node] = std::round(box.width());
            boxes_[node] = Box::around(out_.centres[node], box.width(), box.height());
            rowBottoms_[node] = rows.rowBottoms[local_[node]] + corner.y;
        }
        std::size_t next = 0;
        for (const int e : block.edges) {
            const GraphEdge& edge = outline_.edges[e];
            if (edge.from == edge.to) continue;
            Path& spline = out_.splines[e];
            spline = rows.splines[next++];
            for (Point& point : spline) point = point + corner;
            // An edge that closes a cycle was laid out backwards.
            if (local_[edge.from] > local_[edge.to]) std::ranges::reverse(spline);
        }
    }

    Path railOf(const GraphEdge& edge) const {
        const Box& source = boxes_[edge.from];
        const Box& target = boxes_[edge.to];
        const double x = railInset + pitch_ * rails_.at(edge.from);
        Path spline;
        const auto turn = [&](Point corner, Point from, Point to) {
            extendStraight(spline, corner + from * railCorner);
            spline.insert(spline.end(), {corner, corner, corner + to * railCorner});
        };
        if (source.left <= x) {
            spline.push_back({x, source.bottom});
        } else {
            const Point under{source.left + 3 * railCorner, rowBottoms_[edge.from] + railCorner + 1};
            spline.push_back({under.x, source.bottom});
            turn(under, {0, -1}, {-1, 0});
            turn({x, under.y}, {1, 0}, {0, 1});
        }
        turn({x, target.centre().y}, {0, -1}, {1, 0});
        extendStraight(spline, {target.left, target.centre().y});
        return spline;
    }

    const GraphOutline& outline_;
    Sheet sheet_;
    std::vector<GraphBlock> blocks_;
    double width_;
    double gutter_ = 0;
    double pitch_ = 0;
    std::map<int, int> rails_; ///< By node.
    std::vector<int> local_;   ///< By node, its number in its block.
    std::vector<double> rowBottoms_;
    std::vector<Box> boxes_;
    GraphPlacement out_;
};

} // namespace

GraphPlacement stackGraph(const GraphOutline& outline, double width, const MeasureText& measure,
                          const Progress& progress) {
    return Stack(outline, std::max(width, narrowestCard), measure).run(progress);
}

Drawing drawGraphPage(const GraphOutline& outline, const Caption& caption, const Room& room, const MeasureText& measure,
                      const Progress& progress) {
    const auto draw = [&](const GraphOutline& part, double scale) {
        const Room larger = room.at(scale);
        const double width = room.hasWidth() ? larger.innerWidth() : usualWidth;
        Drawing drawing = drawGraph(part, stackGraph(part, width, measure, progress), caption, measure, larger);
        drawing.room = room;
        return drawing;
    };
    const auto fits = [&](const Drawing& drawing) {
        const double scale = room.hasWidth() ? room.width / drawing.page.width() : 1;
        return room.onScreen || drawing.page.height() * scale <= room.height;
    };
    // One column of a journal is too narrow for two alternatives side by side at full size.
    constexpr double narrowPaper = 2 * widestCard * Room::leastScale;
    const bool isNarrow = !room.onScreen && room.width < narrowPaper;
    for (const double scale : {1.0, 0.9, Room::leastScale}) {
        if (isNarrow && scale > Room::leastScale) continue;
        if (Drawing drawing = draw(outline, scale); fits(drawing)) return drawing;
    }

    const auto drawFirst = [&](int nodes) {
        GraphOutline part = outline;
        part.keepAround({}, nodes);
        Drawing drawing = draw(part, Room::leastScale);
        if (part.hidden > 0) drawing.liberties.push_back(noteOnHidden(part));
        return drawing;
    };
    int fitting = 1;
    for (int tooMany = sizeOf(outline.nodes); fitting + 1 < tooMany;) {
        const int tried = (fitting + tooMany) / 2;
        (fits(drawFirst(tried)) ? fitting : tooMany) = tried;
    }
    return drawFirst(fitting);
}

} // namespace reticule
