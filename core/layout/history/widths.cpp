// Gives each column its x. A column clears whatever came last at the heights that it covers, which gives it an
// earliest and a latest x. It goes midway, but a loss stays a short stub and a date goes where the axis has it.
#include "core/base/invariant.h"
#include "core/layout/drawing/glyphs.h"
#include "core/layout/history/plan.h"

#include <algorithm>
#include <limits>
#include <map>

namespace reticule::plan {
namespace {

constexpr double leastWidth = 560;
constexpr double wantedAspect = 0.75; // width to height
constexpr double mostStretch = 2;     // to reach that aspect
constexpr double markRadius = 4;

struct Span {
    double top;
    double bottom;
};

/// A step's least distance from an earlier one.
struct Need {
    int step;
    double distance;
};

/// The last step at each height.
class Skyline {
public:
    /// Appends the steps that it hides to `covered`.
    void cover(Span span, int step, std::vector<int>& covered) {
        const auto last = split(span.bottom);
        const auto first = split(span.top);
        for (auto each = first; each != last; ++each)
            if (each->second >= 0 && each->second != step) covered.push_back(each->second);
        if (first == last) return;
        from_.erase(std::next(first), last);
        first->second = step;
    }

private:
    std::map<double, int>::iterator split(double y) {
        return from_.emplace(y, std::prev(from_.upper_bound(y))->second).first;
    }
    std::map<double, int> from_{{-std::numeric_limits<double>::infinity(), -1}};
};

class Widths {
public:
    explicit Widths(Plan& plan)
        : plan_(plan), needs_(plan.steps.size()), left_(plan.steps.size()), right_(plan.steps.size()) {
        makeRoomForForkNames();
        findNeeds();
    }

    double leastLength() const { return earliest(0)[plan_.columns[plan_.tips].step]; }

    void place(std::optional<double> length) {
        const int tips = plan_.columns[plan_.tips].step;
        std::vector<double> early = earliest(0);
        const double wanted = std::max(early[tips], length.value_or(suitingLength(early[tips])));
        if (plan_.dates.size() > 1) early = length ? onTimeAxisOf(wanted) : onTimeAxis(wanted);
        const double stretch = plan_.dates.size() > 1 ? 1 : wanted / early[tips];
        const std::vector<double> late = latest(early);
        std::vector<double> x(early.size());
        for (int s = 0; s < sizeOf(x); ++s) {
            for (const auto& [e, distance] : needs_[s]) x[s] = std::max(x[s], x[e] + distance);
            if (kindOf(s) != Column::Stub) x[s] = std::max(x[s], (early[s] + late[s]) / 2 * stretch);
        }
        if (plan_.options.linearTime && !plan_.exactDates) straightenTime(x);
        for (int s = 0; s < sizeOf(x); ++s)
            for (const int column : plan_.steps[s]) plan_.columns[column].x = x[s];
    }

private:
    Column::Kind kindOf(int step) const { return plan_.columns[plan_.steps[step].front()].kind; }

    int dateOf(int step) const { return plan_.columns[plan_.steps[step].front()].date; }

    const Link* bentLinkOf(const Column& column) const {
        return column.link >= 0 && plan_.links[column.link].isBent() ? &plan_.links[column.link] : nullptr;
    }

    /// Whether a bent arrow ends in a column. Its head may lean any way.
    bool hasSlantedHead(int column) const {
        const Link* link = bentLinkOf(plan_.columns[column]);
        return link != nullptr && !link->isBand && link->ends[Link::Recipient] == column;
    }

    double suitingLength(double least) const {
        // Height that only larger text needs does not widen it, or the text would print no larger.
        const double height = plan_.height * std::min(1.0, FigureOptions().geneSize / plan_.options.geneSize);
        return std::max(leastWidth, std::min(wantedAspect * height, mostStretch * least));
    }

    void makeRoomForForkNames() {
        for (const Tube& tube : plan_.tubes) {
            if (!tube.isNamedFork()) continue;
            Column& fork = plan_.columns[tube.stations.back().column];
            fork.roomLeft = std::max(fork.roomLeft, plan_.sheet.widthOf(tube.label, plan_.noteFont()) + 2);
        }
    }

    void findNeeds() {
        Skyline skyline;
        for (int s = 0; s < sizeOf(plan_.steps); ++s) {
            measure(s);
            std::vector<int> earlier = stepsBefore(s);
            for (const Span& span : spansOf(plan_.steps[s])) skyline.cover(span, s, earlier);
            std::erase(earlier, s);
            for (const int e : earlier) {
                INVARIANT(0 <= e && e < s);
                const bool areStations = kindOf(e) == Column::Station && kindOf(s) == Column::Station;
                const double distance = right_[e] + plan_.spacing.clearance() + left_[s] +
                                        (areStations ? plan_.spacing.stationClearance() : 0);
                needs_[s].push_back({e, distance});
            }
        }
    }

    void measure(int step) {
        for (const int index : plan_.steps[step]) {
            const Column& column = plan_.columns[index];
            double margin = column.link >= 0 && plan_.links[column.link].isBand ? plan_.spacing.mouth() : 0;
            if (hasSlantedHead(index)) margin = arrowheadLength - column.half;
            left_[step] = std::max(left_[step], column.half + std::max(margin, column.roomLeft));
            right_[step] = std::max(right_[step], column.half + margin + column.roomRight);
        }
    }

    /// Those that time puts first, whatever their heights.
    std::vector<int> stepsBefore(int step) const {
        std::vector<int> earlier;
        for (const int index : plan_.steps[step]) {
            const Column& column = plan_.columns[index];
            for (const int before : column.before)
                if (!areDates(before, index)) earlier.push_back(plan_.columns[before].step);
            if (const Link* link = bentLinkOf(column))
                earlier.push_back(plan_.columns[link->ends[link->bentFrom]].step);
        }
        return earlier;
    }

    /// Two dates need no room between them, unless one's fork leads to the other's. The skyline sees to that.
    bool areDates(int a, int b) const { return plan_.columns[a].date >= 0 && plan_.columns[b].date >= 0; }

    Span spanOf(const Tube& tube) const {
        const double name = tube.isNamedFork() ? plan_.noteFont().size + 3 : 0;
        return {tube.y + tube.top - name, tube.y + tube.bottom};
    }

    void addTubeSpans(const Column& column, std::vector<Span>& spans) const {
        for (const int t : column.tubes) {
            const Tube& tube = plan_.tubes[t];
            spans.push_back(spanOf(tube));
            if (column.link >= 0 || tube.kids.empty()) continue;
            const Tube& upper = plan_.tubes[tube.upperKid()];
            const Tube& lower = plan_.tubes[tube.lowerKid()];
            spans.push_back({upper.y + upper.top, lower.y + lower.bottom});
        }
    }

    void addMarkSpans(const Column& column, std::vector<Span>& spans, Box& hull) const {
        for (const int index : column.marks) {
            const Mark& mark = plan_.marks[index];
            if (plan_.isEntryLoss(mark)) spans.push_back(spanOf(plan_.tubes[mark.tube]));
            const double y = plan_.pointOf(mark).y;
            const double rise = mark.label.empty() ? markRadius : plan_.labelHeight() + 3;
            hull.include(Box{0, y - rise, 0, y + markRadius});
            for (const int child : mark.lane)
                hull.include(Box::around(plan_.pointOf(plan_.marks[child]), 0, 2 * markRadius));
        }
    }

    /// The heights that a step covers.
    std::vector<Span> spansOf(const std::vector<int>& step) const {
        std::vector<Span> spans;
        Box hull; // of what vertical lines join
        for (const int index : step) {
            const Column& column = plan_.columns[index];
            if (column.tubes.empty()) addMarkSpans(column, spans, hull);
            else addTubeSpans(column, spans);
            if (hasSlantedHead(index)) hull = hull.grown(arrowheadLength - markRadius);
            if (const Link* link = bentLinkOf(column); link != nullptr && link->hasRun())
                hull.include(Box::around({0, plan_.runY(*link)}, 0, 2 * column.half));
        }
        if (plan_.columns[step.front()].link >= 0) { // a link also covers all that lies between its ends
            for (const Span& span : spans) hull.include(Box{0, span.top, 0, span.bottom});
            spans.clear();
        }
        if (!hull.empty()) spans.push_back({hull.top, hull.bottom});
        return spans;
    }

    double ageOf(int slice) const {
        return plan_.options.timeToScale && !plan_.species.slices->ranks ? plan_.species.slices->dates[slice] : slice;
    }

    /// `scale` is the least width of a unit of time.
    std::vector<double> earliest(double scale) const {
        std::vector<double> early(needs_.size());
        for (int s = 0; s < sizeOf(early); ++s) {
            for (const auto& [e, distance] : needs_[s]) early[s] = std::max(early[s], early[e] + distance);
            const int slice = dateOf(s);
            if (slice < 0 || slice + 1 >= sizeOf(plan_.dates)) continue;
            const int older = plan_.columns[plan_.dates[slice + 1]].step;
            early[s] = std::max(early[s], early[older] + scale * (ageOf(slice + 1) - ageOf(slice)));
        }
        return early;
    }

    /// The first step and the dates stay where they are.
    std::vector<double> latest(const std::vector<double>& early) const {
        std::vector<double> late(early.size(), early[plan_.columns[plan_.tips].step]);
        for (int s = sizeOf(late) - 1; s >= 0; --s) {
            if (dateOf(s) >= 0 || s == 0) late[s] = early[s];
            for (const auto& [e, distance] : needs_[s]) late[e] = std::min(late[e], late[s] - distance);
        }
        return late;
    }

    /// Widens the figure a little if that lets every slice keep its share of the axis. Else crowded slices take more.
    std::vector<double> onTimeAxis(double width) {
        const double age = ageOf(sizeOf(plan_.dates) - 1);
        const int present = plan_.columns[plan_.tips].step;
        const int oldest = plan_.columns[plan_.dates.back()].step;
        for (const double factor : {0.95, 1.1, 1.3, 1.5, 1.75}) {
            std::vector<double> early = earliest(factor * width / age);
            if (early[present] - early[oldest] < factor * width + 0.5) return early;
        }
        plan_.exactDates = false;
        return earliest(0.85 * width / age);
    }

    /// The longest unit of time that keeps the tips within a length.
    std::vector<double> onTimeAxisOf(double length) {
        constexpr int halvings = 12;
        const double age = ageOf(sizeOf(plan_.dates) - 1);
        const int present = plan_.columns[plan_.tips].step;
        const int oldest = plan_.columns[plan_.dates.back()].step;
        double fitting = 0;
        double tooLong = length / age;
        for (int i = 0; i < halvings; ++i) {
            const double scale = (fitting + tooLong) / 2;
            (earliest(scale)[present] <= length ? fitting : tooLong) = scale;
        }
        std::vector<double> early = earliest(fitting);
        plan_.exactDates = early[present] - early[oldest] < fitting * age + 0.5;
        return early;
    }

    /// Gives each slice its true share of the axis, however that crowds what lies in it.
    void straightenTime(std::vector<double>& x) {
        std::vector<double> dates; // their x, oldest first
        for (auto column = plan_.dates.rbegin(); column != plan_.dates.rend(); ++column)
            dates.push_back(x[plan_.columns[*column].step]);
        const int last = sizeOf(dates) - 1;
        const auto trueX = [&](int date) {
            return std::lerp(dates.back(), dates.front(), ageOf(last - date) / ageOf(last));
        };
        for (double& each : x) {
            if (each <= dates.front() || each >= dates.back()) continue;
            const int next = static_cast<int>(std::ranges::lower_bound(dates, each) - dates.begin());
            const double share = (each - dates[next - 1]) / (dates[next] - dates[next - 1]);
            each = std::lerp(trueX(next - 1), trueX(next), share);
        }
        plan_.exactDates = true;
    }

    Plan& plan_;
    std::vector<std::vector<Need>> needs_; ///< By step.
    std::vector<double> left_;             ///< By step, the room that it takes on that side of its x.
    std::vector<double> right_;
};

} // namespace

double leastLength(Plan& plan) { return Widths(plan).leastLength(); }

void placeColumns(Plan& plan, std::optional<double> length) { Widths(plan).place(length); }

} // namespace reticule::plan
