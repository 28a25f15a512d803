#include "core/layout/graph/graph_rows.h"

#include "core/base/ids.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace reticule {
namespace {

constexpr int sweeps = 4;
constexpr double leastLaneWidth = 4;
constexpr double leastRowGap = 12;
constexpr double mostRowGap = 36;
constexpr double gapPerShift = 0.08; // an edge that goes far sideways needs more height to be followed
constexpr double arrowRoom = 5;
constexpr double portSpread = 0.3; // of a box's width, to either side of its middle

/// A node, or the lane in which the edges of one node pass a row.
struct Slot {
    int row = 0;
    double width = 0;
    double spread = 0;
    double x = 0;
    std::set<int> above{};
    std::set<int> below{};
};

class RowLayout {
public:
    explicit RowLayout(const RowsInput& input)
        : input_(input), count_(sizeOf(input.nodes)), children_(count_), waitingFor_(count_), unplaced_(count_),
          parents_(count_), slots_(count_) {
        for (const auto& [from, to] : input.edges) {
            children_[from].push_back(to);
            parents_[to].push_back(from);
            ++waitingFor_[to];
            ++unplaced_[from];
        }
    }

    Rows run() {
        fillRows();
        link();
        for (int sweep = 0; sweep < sweeps; ++sweep) {
            for (std::vector<int>& row : rows_) align(row, &Slot::above);
            for (int row = sizeOf(rows_) - 2; row >= 0; --row) align(rows_[row], &Slot::below);
        }
        for (std::vector<int>& row : rows_) align(row, &Slot::above);
        centre();
        return finish();
    }

private:
    /// The nodes whose edges would pass a row.
    std::vector<int> passing(const std::vector<int>& row) const {
        std::map<int, int> ending;
        for (const int node : row)
            for (const int parent : parents_[node]) ++ending[parent];
        std::vector<int> sources;
        for (const int source : open_)
            if (unplaced_[source] > ending[source]) sources.push_back(source);
        return sources;
    }

    double widthOf(const std::vector<int>& nodes) const {
        double width = 0;
        for (const int node : nodes) width += input_.nodes[node].size.x + gapInRow;
        return width;
    }

    std::vector<int> nextRow() const {
        if (rows_.empty() && input_.firstAlone) return {0};
        std::vector<int> row;
        for (const auto& [after, node] : ready_)
            if (widthOf(row) < input_.width) row.push_back(node);
        std::ranges::stable_partition(row, [&](int node) { return input_.nodes[node].isJunction; });
        while (row.size() > 1 && widthOf(row) + leastLaneWidth * sizeOf(passing(row)) > input_.width) row.pop_back();
        return row;
    }

    void place(int node) {
        const RowsInput::Node& own = input_.nodes[node];
        slots_[node] = {sizeOf(rows_) - 1, own.size.x + gapInRow, own.isJunction ? 0 : portSpread * own.size.x};
        std::erase_if(ready_, [&](const std::pair<int, int>& entry) { return entry.second == node; });
        for (const int parent : parents_[node])
            if (--unplaced_[parent] == 0) open_.erase(parent);
        if (unplaced_[node] > 0) open_.insert(node);
        const int turn = own.isJunction ? node - count_ : node;
        for (const int child : children_[node])
            if (--waitingFor_[child] == 0) ready_.emplace(turn, child);
    }

    void fillRows() {
        for (int node = 0; node < count_; ++node)
            if (waitingFor_[node] == 0) ready_.emplace(node, node);
        while (!ready_.empty()) {
            const std::vector<int> nodes = nextRow();
            const std::vector<int> sources = passing(nodes);
            const double spare = std::max(0.0, input_.width - widthOf(nodes));
            const double pitch = std::min(laneWidth, spare / std::max(1, sizeOf(sources)));
            const int row = sizeOf(rows_);
            rows_.push_back(nodes);
            for (const int source : sources) {
                lanes_[{source, row}] = sizeOf(slots_);
                rows_.back().push_back(sizeOf(slots_));
                slots_.push_back({row, pitch});
            }
            for (const int node : nodes) place(node);
        }
    }

    /// The slots of an edge, one in each row.
    std::vector<int> wayOf(int from, int to) const {
        std::vector<int> way{from};
        for (int row = slots_[from].row + 1; row < slots_[to].row; ++row) way.push_back(lanes_.at({from, row}));
        way.push_back(to);
        return way;
    }

    void link() {
        for (Slot& slot : slots_) slot.x = input_.width / 2;
        for (const auto& [from, to] : input_.edges) {
            const std::vector<int> way = wayOf(from, to);
            for (std::size_t i = 1; i < way.size(); ++i) {
                slots_[way[i - 1]].below.insert(way[i]);
                slots_[way[i]].above.insert(way[i - 1]);
            }
        }
    }

    /// Brings a row's slots as near to their neighbours on one side as they can be without overlapping.
    void align(std::vector<int>& row, std::set<int> Slot::*side) {
        for (const int index : row) {
            Slot& slot = slots_[index];
            double sum = 0;
            for (const int neighbour : slot.*side) sum += slots_[neighbour].x;
            if (!(slot.*side).empty()) slot.x = sum / sizeOf(slot.*side);
        }
        std::ranges::stable_sort(row, {}, [&](int index) { return slots_[index].x; });

        // Slots that would overlap form a run, which moves as one by the mean of their shifts.
        struct Run {
            double shifts;
            int size;
            double shift() const { return shifts / size; }
        };
        std::vector<Run> runs;
        double packed = 0;
        for (const int index : row) {
            Slot& slot = slots_[index];
            const double middle = packed + slot.width / 2;
            Run run{slot.x - middle, 1};
            for (; !runs.empty() && runs.back().shift() > run.shift(); runs.pop_back())
                run = {run.shifts + runs.back().shifts, run.size + runs.back().size};
            runs.push_back(run);
            slot.x = middle;
            packed += slot.width;
        }
        const double spare = std::max(0.0, input_.width - packed);
        std::size_t next = 0;
        for (const Run& run : runs)
            for (int i = 0; i < run.size; ++i) slots_[row[next++]].x += std::clamp(run.shift(), 0.0, spare);
    }

    void centre() {
        Box all;
        for (const Slot& slot : slots_) all.include(Box::around({slot.x, 0}, slot.width, 0));
        const double shift = input_.width / 2 - all.centre().x;
        for (Slot& slot : slots_) slot.x += shift;
    }

    /// Where an edge leaves one slot and enters the next, as nearly upright as they allow.
    static std::pair<double, double> portsOf(const Slot& upper, const Slot& lower) {
        const auto nearest = [](const Slot& slot, double x) {
            return std::clamp(x, slot.x - slot.spread, slot.x + slot.spread);
        };
        const double in = nearest(lower, nearest(upper, (upper.x + lower.x) / 2));
        return {nearest(upper, in), in};
    }

    double gapUnder(const std::vector<int>& row) const {
        double shift = 0;
        for (const int upper : row)
            for (const int lower : slots_[upper].below) {
                const auto [out, in] = portsOf(slots_[upper], slots_[lower]);
                shift = std::max(shift, std::abs(out - in));
            }
        return std::min(mostRowGap, leastRowGap + gapPerShift * shift);
    }

    Path splineOf(int from, int to, const Rows& rows) const {
        const std::vector<int> way = wayOf(from, to);
        Path spline;
        for (std::size_t i = 1; i < way.size(); ++i) {
            const Slot& upper = slots_[way[i - 1]];
            const Slot& lower = slots_[way[i]];
            const auto [out, in] = portsOf(upper, lower);
            const double top = bottoms_[upper.row];
            const double bottom = tops_[lower.row] - arrowRoom;
            const double middle = (top + bottom) / 2;
            if (spline.empty()) spline.push_back({out, rows.boxes[from].bottom});
            extendStraight(spline, {out, top});
            spline.insert(spline.end(), {{out, middle}, {in, middle}, {in, bottom}});
        }
        extendStraight(spline, {spline.back().x, rows.boxes[to].top});
        return spline;
    }

    Rows finish() {
        Rows out{.boxes = std::vector<Box>(count_), .rowBottoms = std::vector<double>(count_), .splines = {}};
        double top = 0;
        for (const std::vector<int>& row : rows_) {
            out.height = top;
            for (const int node : row) {
                if (node >= count_) continue;
                const Point size = input_.nodes[node].size;
                out.boxes[node] = Box::around({slots_[node].x, top + size.y / 2}, size.x, size.y);
                out.height = std::max(out.height, top + size.y);
            }
            tops_.push_back(top);
            bottoms_.push_back(out.height);
            top = out.height + gapUnder(row);
        }
        for (int node = 0; node < count_; ++node) out.rowBottoms[node] = bottoms_[slots_[node].row];
        out.splines.reserve(input_.edges.size());
        for (const auto& [from, to] : input_.edges) out.splines.push_back(splineOf(from, to, out));
        return out;
    }

    const RowsInput& input_;
    int count_;
    std::vector<std::vector<int>> children_;
    std::vector<int> waitingFor_; ///< By node, its parents that have no row yet.
    std::vector<int> unplaced_;   ///< And its children.
    std::vector<std::vector<int>> parents_;
    /// Nodes whose parents all have rows, by their turn. Those of a junction go first, so that they come side by side.
    std::set<std::pair<int, int>> ready_;
    std::set<int> open_;      ///< Nodes with edges that have not ended yet.
    std::vector<Slot> slots_; ///< The nodes come first.
    std::vector<std::vector<int>> rows_;
    std::map<std::pair<int, int>, int> lanes_; ///< By node and row.
    std::vector<double> tops_;
    std::vector<double> bottoms_;
};

} // namespace

Rows rowsOf(const RowsInput& input) { return RowLayout(input).run(); }

void extendStraight(Path& spline, Point to) {
    const Point from = spline.back();
    if (from != to) spline.insert(spline.end(), {from, to, to});
}

} // namespace reticule
