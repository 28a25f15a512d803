#include "core/models/imported/imported_solver.h"

#include "core/base/invariant.h"
#include "core/models/wording/accounts.h"

namespace reticule {

namespace {

class ImportedAnswer final : public Answer {
public:
    using Answer::Answer;

    Score score() const override { return {}; }
    Account account(const ChosenHistory& chosen) const override { return importedAccount(request(), chosen); }
    void describe(Json& /*json*/) const override {}
    ChosenHistory history(const HistoryChoice& /*choice*/, bool /*listAll*/,
                          const Progress& /*progress*/) const override {
        return {.history = *request().imported, .choices = "1"};
    }
    std::vector<History> samples(int count, std::uint64_t /*seed*/, const Progress& /*progress*/) const override {
        return {static_cast<std::size_t>(count), *request().imported};
    }
    std::string whyNoGraph() const override { return "Another program's history comes without a graph."; }
};

} // namespace

AnswerPtr ImportedSolver::solve(const Request& request, const Progress& /*progress*/,
                                const Interim& /*interim*/) const {
    INVARIANT(request.imported != nullptr);
    return std::make_shared<const ImportedAnswer>(request);
}

CostOnly ImportedSolver::cost(const Request& /*request*/, const Progress& /*progress*/) const {
    throw Refusal("Another program's history has no cost. Open its gene tree with the species tree for one.");
}

} // namespace reticule
