#pragma once

#include "core/analyses/batch.h"
#include "core/analyses/highway_network.h"

#include <memory>

namespace reticule {

/// A row of Table 1 of Scornavacca, Pons & Cardona: the mean cost of the families on a tree with some highways.
struct HighwayRow {
    HighwayNetwork network;
    double onNetwork = 0;
    double onSwitching = 0;
    std::vector<std::pair<int, Cost>>
        savings{}; ///< The families that cost less on the whole network than on the bare tree.
    int step = 0;  ///< Of a search.
};

/// Scores highways on the batch's species tree, or on the principal tree of its network.
class HighwayScorer {
public:
    HighwayScorer(const Batch& batch, const Progress& progress);
    ~HighwayScorer();
    HighwayScorer(const HighwayScorer&) = delete;
    HighwayScorer& operator=(const HighwayScorer&) = delete;

    int familyCount() const;
    /// The bare tree, each candidate in each direction, and each time-consistent combination of up to `combine`.
    std::vector<HighwayRow> table(const std::vector<Highway>& proposed, int combine, const Progress& progress) const;
    /// The bare tree, and the ten best additions of each step. It ends early when no highway saves anything.
    std::vector<HighwayRow> search(int steps, const Progress& progress) const;

private:
    struct Prepared;
    std::vector<Cost> costsOn(const HighwayNetwork& network, bool switching, const Progress& progress) const;
    /// For each set of alternatives, the one that is cheapest on the whole network.
    std::vector<HighwayRow> cheapestOfEach(const std::vector<std::vector<HighwayNetwork>>& sets,
                                           const std::string& task, const Progress& progress) const;
    void addSwitchingCosts(std::vector<HighwayRow>& rows, const Progress& progress) const;

    std::unique_ptr<Prepared> prepared_;
};

/// Appends a search's rows to a table's. One with the same highways as a row before it only gives that row its step.
void addNewRows(std::vector<HighwayRow>& rows, const std::vector<HighwayRow>& more);

/// The tree that highways are laid on.
std::shared_ptr<const Species> principalTree(const std::shared_ptr<const Species>& species);

} // namespace reticule
