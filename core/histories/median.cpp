#include "core/base/invariant.h"
#include "core/histories/histories.h"
#include "core/histories/unfold.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace reticule {

namespace {

/// The greatest sum of event weights over the canonical histories below each mapping.
class Heaviest {
public:
    template <class Weigh>
    Heaviest(const Histories& histories, const Weigh& weigh) : graph_(histories.graph()), best_(graph_.size()) {
        for (int m = graph_.size() - 1; m >= 0; --m)
            for (int e = graph_.beginOf(m); e < graph_.endOf(m); ++e)
                if (histories.isLive(e)) consider(m, e, weigh(m, e));
    }

    int root() const {
        return *std::ranges::max_element(graph_.roots, {}, [&](int root) { return weight(root, Start::Acting); });
    }

    double weight(int mapping, Start start) const {
        if (mapping < 0) return start == Start::Acting ? none : 0;
        const Best& best = best_[mapping];
        if (start != Start::Acting) return best.any;
        return best.acts < 0 ? none : acting_[best.acts].weight;
    }

    Chosen<Start> choose(int mapping, Start start) const {
        const bool acts = weight(mapping, Start::Acting) >= weight(mapping, start);
        const int event = acts ? acting_[best_[mapping].acts].event : passOf(mapping);
        return {event, startsAfter(graph_.events[event])};
    }

private:
    static constexpr double none = -std::numeric_limits<double>::infinity();

    struct Acting {
        double weight;
        int event;
    };

    /// Most mappings only pass on, so the best history that starts with an event is kept apart.
    struct Best {
        double any = none;
        int acts = -1; ///< Into `acting_`.
    };

    void consider(int mapping, int e, double own) {
        const GraphEvent& event = graph_.events[e];
        const auto [firstStart, secondStart] = startsAfter(event);
        const double sum = own + weight(event.children[0], firstStart) + weight(event.children[1], secondStart);
        Best& best = best_[mapping];
        best.any = std::max(best.any, sum);
        if (event.move == Move::Pass || sum <= weight(mapping, Start::Acting)) return;
        best.acts = sizeOf(acting_);
        acting_.push_back({sum, e});
    }

    int passOf(int mapping) const {
        int event = graph_.beginOf(mapping);
        while (event < graph_.endOf(mapping) && graph_.events[event].move != Move::Pass) ++event;
        INVARIANT(event < graph_.endOf(mapping));
        return event;
    }

    /// One child of a prompt event must act.
    std::array<Start, 2> startsAfter(const GraphEvent& event) const {
        if (!event.prompt) return {Start::Any, Start::Any};
        const auto [first, second] = event.children;
        const double firstActs = weight(first, Start::Acting) + weight(second, Start::Any);
        const double secondActs = weight(first, Start::Any) + weight(second, Start::Acting);
        if (firstActs >= secondActs) return {Start::Acting, Start::Any};
        return {Start::Any, Start::Acting};
    }

    const Graph& graph_;
    std::vector<Best> best_;
    std::vector<Acting> acting_;
};

/// `supportOf` takes an index into the histories' events.
template <class SupportOf> History medianBy(const Histories& histories, const SupportOf& supportOf) {
    const Heaviest heaviest(histories, [&](int, int e) {
        const int event = histories.eventAt(e);
        return event < 0 ? 0 : supportOf(event) - 0.5;
    });
    return unfold(histories, heaviest.root(), Start::Acting,
                  [&](int mapping, Start start) { return heaviest.choose(mapping, start); });
}

} // namespace

History Histories::median() const {
    return medianBy(*this, [&](int event) { return events_[event].support; });
}

History Histories::median(const Supports& supports) const {
    History history = medianBy(*this, [&](int event) {
        const SupportedEvent* found = supports.find(events_[event].key);
        return found == nullptr ? 0 : found->support;
    });
    supports.mark(history);
    return history;
}

History Histories::through(const EventKey& event, const Supports& supports, const Progress& progress) const {
    const Histories holding(restricted(graph_, {event, true}), progress);
    History history = holding.median();
    supports.mark(history);
    return history;
}

std::pair<int, int> Histories::copiesAt(SpeciesId x) const {
    const auto extreme = [&](int sign) {
        const Heaviest heaviest(*this, [&](int m, int e) {
            return graph_.mappings[m].at == x && happeningAt(graph_, m, e).isCopy() ? sign : 0;
        });
        return sign * static_cast<int>(std::lround(heaviest.weight(heaviest.root(), Start::Acting)));
    };
    return {extreme(-1), extreme(1)};
}

} // namespace reticule
