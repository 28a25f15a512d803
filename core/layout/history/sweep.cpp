// Sorts the columns in time, and on the way gives each lineage a vertical channel of its own at each fork and band.
#include "core/base/invariant.h"
#include "core/layout/history/plan.h"

#include <algorithm>
#include <queue>
#include <set>
#include <tuple>

namespace reticule::plan {
namespace {

class Sweep {
public:
    explicit Sweep(Plan& plan) : plan_(plan), after_(plan.columns.size()), waiting_(plan.columns.size()) {}

    void run() {
        for (int c = 0; c < sizeOf(plan_.columns); ++c) {
            for (const int earlier : plan_.columns[c].before) after_[earlier].push_back(c);
            waiting_[c] = sizeOf(plan_.columns[c].before);
            if (waiting_[c] == 0) makeReady(c);
        }
        while (!ready_.empty() || !held_.empty()) {
            plan_.progress.check();
            if (ready_.empty()) {
                take({bendOne()});
                continue;
            }
            const int column = ready_.top().column;
            ready_.pop();
            takeOrHold(column);
        }
    }

private:
    struct Ready {
        Column::Kind kind;
        int since;
        int column;

        bool operator>(const Ready& other) const { return std::tie(kind, since) > std::tie(other.kind, other.since); }
    };

    /// The ways that a lineage turns in a column, in the order of their channels.
    enum class Turn : std::uint8_t { Up, Down, BothOrNeither };

    Link& linkOf(int column) const { return plan_.links[plan_.columns[column].link]; }
    bool isDonorEnd(int column) const { return linkOf(column).ends[Link::Donor] == column; }
    int otherEnd(int column) const { return linkOf(column).ends[isDonorEnd(column) ? Link::Recipient : Link::Donor]; }

    void makeReady(int column) {
        ready_.push({plan_.columns[column].kind, clock_, column});
        ++clock_;
    }

    /// The two ends of a link wait for each other, so that it is vertical.
    void takeOrHold(int column) {
        if (plan_.columns[column].link < 0 || linkOf(column).isBent()) take({column});
        else if (held_.contains(otherEnd(column)))
            take({linkOf(column).ends[Link::Donor], linkOf(column).ends[Link::Recipient]});
        else held_.insert(column);
    }

    /// The held column that keeps another from being ready.
    int blockerOf(int column) const {
        while (!held_.contains(column)) {
            const std::vector<int>& before = plan_.columns[column].before;
            const auto untaken = std::ranges::find_if(before, [&](int each) { return plan_.columns[each].step < 0; });
            INVARIANT(untaken != before.end());
            column = *untaken;
        }
        return column;
    }

    /// Links that wait for each other in a ring fit no dating. One is bent, forwards in time if the ring allows.
    int bendOne() {
        std::vector<int> walked;
        int column = *held_.begin();
        while (std::ranges::find(walked, column) == walked.end()) {
            walked.push_back(column);
            column = blockerOf(otherEnd(column));
        }
        const auto ring = std::ranges::find(walked, column);
        const auto donor = std::find_if(ring, walked.end(), [&](int end) { return isDonorEnd(end); });
        if (donor != walked.end()) column = *donor;
        linkOf(column).bentFrom = isDonorEnd(column) ? Link::Donor : Link::Recipient;
        return column;
    }

    void take(std::vector<int> step) {
        for (const int column : step) {
            held_.erase(column);
            plan_.columns[column].step = sizeOf(plan_.steps);
            seatArrivals(column);
            giveChannels(column);
            for (const int later : after_[column]) {
                INVARIANT(waiting_[later] > 0);
                --waiting_[later];
                if (waiting_[later] == 0) makeReady(later);
            }
        }
        plan_.steps.push_back(std::move(step));
    }

    /// An arrival takes the outermost lane on its side.
    void seatArrivals(int index) {
        const Column& column = plan_.columns[index];
        std::vector<int> arrivals;
        std::ranges::copy_if(column.marks, std::back_inserter(arrivals),
                             [&](int mark) { return plan_.marks[mark].from < 0; });
        std::ranges::stable_sort(arrivals, {}, [&](int mark) { return plan_.marks[mark].dx; });
        for (const int mark : arrivals) {
            const int side = column.link < 0 ? lowerSide : plan_.sideAt(linkOf(index), Link::Recipient);
            ++clock_;
            // Further out than any seat that a fork gives, and than every earlier arrival.
            plan_.marks[mark].seat = side * (sizeOf(plan_.marks) + clock_);
        }
    }

    Turn turnOf(const Mark& mark) const {
        const Mark* first = &mark; // of its lineage in this column, which it must come after
        while (first->from >= 0 && plan_.marks[first->from].column == mark.column) first = &plan_.marks[first->from];
        bool up = false;
        bool down = false;
        const auto turnTo = [&](int side) {
            if (side == upperSide) up = true;
            else down = true;
        };
        if (plan_.columns[mark.column].link >= 0) turnTo(plan_.sideAt(linkOf(mark.column), Link::Donor));
        for (const int child : first->fork)
            if (!plan_.isEntryLoss(plan_.marks[child])) turnTo(plan_.sideOfTurn(mark, plan_.marks[child]));
        if (up == down) return Turn::BothOrNeither;
        return up ? Turn::Up : Turn::Down;
    }

    /// Nested, so that lines cross only where one turns up and another down: first those that only go up, from
    /// the top, then those that only go down, from the bottom, then those that go both ways.
    auto channelOrder(int index) const {
        const Mark& mark = plan_.marks[index];
        const Turn turn = turnOf(mark);
        const int seat = plan_.marks[mark.root].seat;
        if (turn == Turn::Down) return std::tuple(mark.tube, turn, -seat, -mark.lastLane(), mark.rank);
        return std::tuple(mark.tube, turn, seat, mark.firstLane, mark.rank);
    }

    /// Hands a mark's channel, the nth from the left, on to what follows it.
    void passChannelOn(const Mark& mark, int n) {
        for (const int child : mark.fork) {
            Mark& next = plan_.marks[child];
            next.seat = plan_.sideOfTurn(mark, next) == upperSide ? n : -n;
        }
        if (mark.sent < 0) return;
        // A link that turns back mirrors its channels.
        const Link& link = linkOf(mark.column);
        plan_.marks[mark.sent].dx = -mark.dx * plan_.sideAt(link, Link::Donor) * plan_.sideAt(link, Link::Recipient);
    }

    void giveChannels(int index) {
        Column& column = plan_.columns[index];
        if (column.kind != Column::Station || index == plan_.tips) return;
        if (column.link >= 0 && !isDonorEnd(index)) return; // the donor's end sets both
        std::ranges::sort(column.marks, {}, [&](int mark) { return channelOrder(mark); });
        const Spacing& spacing = plan_.spacing;
        const auto tubeOf = [&](int mark) { return plan_.marks[mark].tube; };
        for (auto first = column.marks.begin(); first != column.marks.end();) {
            const auto last = std::ranges::upper_bound(first, column.marks.end(), tubeOf(*first), {}, tubeOf);
            const double spread = static_cast<double>(last - first - 1) * spacing.channel() / 2;
            for (int n = 0; first != last; ++first, ++n) {
                Mark& mark = plan_.marks[*first];
                mark.dx = n * spacing.channel() - spread;
                passChannelOn(mark, n);
            }
            column.half = std::max(column.half, spread + (column.link < 0 ? spacing.forkPad() : spacing.bandPad()));
        }
        if (column.link >= 0) plan_.columns[otherEnd(index)].half = column.half;
    }

    Plan& plan_;
    std::vector<std::vector<int>> after_;
    std::vector<int> waiting_; ///< By column, how many of those before it are not yet taken.
    std::priority_queue<Ready, std::vector<Ready>, std::greater<>> ready_;
    std::set<int> held_; ///< Ends of links that are ready, but for their other end.
    int clock_ = 0;
};

} // namespace

void sweep(Plan& plan) { Sweep(plan).run(); }

} // namespace reticule::plan
