#pragma once

#include "core/histories/branch_means.h"
#include "core/histories/graph.h"
#include "core/histories/supports.h"

#include <memory>

namespace reticule {

/// The canonical optimal histories that a graph holds. Counts and indices are digits, as they pass 2^64.
class Histories {
public:
    Histories(Graph graph, const Progress& progress);
    ~Histories();
    Histories(const Histories&) = delete;
    Histories& operator=(const Histories&) = delete;

    const Graph& graph() const { return graph_; }
    const std::string& count() const { return count_; }
    bool empty() const { return count_ == "0"; }
    std::string countWithEquivalents() const;

    /// Every event of any history, but for passes.
    const std::vector<SupportedEvent>& events() const { return events_; }
    /// An index into `events`, or -1.
    int find(const EventKey& key) const;
    std::string holdersOf(int event) const;
    /// For a node of the graph: its index into `events`, or -1 if it is a pass or in no history.
    int eventAt(int graphEvent) const { return eventAt_[graphEvent]; }
    /// Whether some history has a node of the graph.
    bool isLive(int graphEvent) const { return live_[graphEvent]; }

    /// The history with the greatest sum of (support - 1/2) over its events.
    History median() const;
    /// The same by other supports, which its nodes then have.
    History median(const Supports& supports) const;
    /// The median of the histories that hold an event.
    History through(const EventKey& event, const Supports& supports, const Progress& progress) const;
    History at(const std::string& index) const;
    /// Exactly uniform, and the same for a seed on every platform.
    std::vector<History> sample(int count, std::uint64_t seed) const;
    /// Adds each step of the histories by its share of them, times a weight for the branch that it is on.
    void addMeans(BranchMeans& means, const std::function<double(SpeciesId)>& weightAt) const;
    /// The least and the most copies at a species node.
    std::pair<int, int> copiesAt(SpeciesId x) const;

private:
    struct Counts;
    void countBelow(const Progress& progress);
    void countHolders(const Progress& progress);
    int listEvent(int mapping, int graphEvent, std::map<EventKey, int>& listed);

    Graph graph_;
    std::unique_ptr<Counts> counts_;
    std::string count_;
    std::vector<SupportedEvent> events_;
    std::vector<int> eventAt_;
    std::vector<bool> live_;
};

} // namespace reticule
