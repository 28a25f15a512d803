// Any table, for a family that starts on the root's branch.
#include "core/models/tables/problem.h"

#include <utility>

namespace reticule {

namespace {

class FromRoot final : public Table {
public:
    explicit FromRoot(std::unique_ptr<Table> table) : table_(std::move(table)) {}

    Cost best(CladeId clade) const override { return atRoot(clade).cost; }
    Cell atRoot(CladeId clade) const override { return table_->atRoot(clade); }
    void listSteps(const Cell& from, Steps& steps) const override { table_->listSteps(from, steps); }
    std::size_t likelyMappings() const override { return table_->likelyMappings(); }

    /// No history starts with a pass, so those that would do so start where the passes lead.
    std::vector<Cell> cells(CladeId clade, Cost limit) const override {
        std::vector<Cell> found;
        if (best(clade) <= limit) found.push_back(atRoot(clade));
        Steps steps;
        for (std::size_t i = 0; i < found.size(); ++i) {
            steps.restart(limit);
            listSteps(found[i], steps);
            for (const Step& step : steps.kept())
                if (step.move == Move::Pass) found.push_back(step.first);
        }
        return found;
    }

private:
    std::unique_ptr<Table> table_;
};

} // namespace

std::unique_ptr<Table> withOrigin(std::unique_ptr<Table> table, const Problem& problem) {
    if (problem.fromRoot) return std::make_unique<FromRoot>(std::move(table));
    return table;
}

} // namespace reticule
