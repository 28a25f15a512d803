#pragma once

#include "core/base/costs.h"
#include "core/histories/event_key.h"

namespace reticule {

/// A clade at a site, and the least cost of all below it.
struct Cell {
    CladeId clade = noClade;
    SpeciesId at = noSpecies;
    int slice = -1;
    Cost cost = 0;
};

struct Step {
    Move move = Move::Leaf;
    Cost price = 0;
    Cell first{};
    Cell second{};              ///< Of a fork. A transfer sends this one.
    SpeciesId lost = noSpecies; ///< The branch that loses its copy.
    bool prompt = false;        ///< A canonical history does not follow it with passes alone.

    Cost total() const { return price + first.cost + second.cost; }
};

/// The steps from one cell that cost no more than a limit.
class Steps {
public:
    void restart(Cost limit) {
        limit_ = limit;
        kept_.clear();
    }
    Cost limit() const { return limit_; }
    bool allows(Cost total) const { return total <= limit_; }
    void offer(const Step& step) {
        if (allows(step.total())) kept_.push_back(step);
    }
    const std::vector<Step>& kept() const { return kept_; }

private:
    Cost limit_ = 0;
    std::vector<Step> kept_;
};

/// A model's filled table. All that the engine knows of a model.
class Table {
public:
    Table() = default;
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;
    virtual ~Table() = default;

    /// The least cost of a clade that may start anywhere.
    virtual Cost best(CladeId clade) const = 0;
    /// The cells of a clade that cost no more than a limit.
    virtual std::vector<Cell> cells(CladeId clade, Cost limit) const = 0;
    /// The cell of a clade on the root's branch.
    virtual Cell atRoot(CladeId clade) const = 0;
    virtual void listSteps(const Cell& from, Steps& steps) const = 0;
    /// Room to reserve for its graph. Memory that is never touched costs nothing, and growing into it does.
    virtual std::size_t likelyMappings() const { return 0; }
};

} // namespace reticule
