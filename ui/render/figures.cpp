#include "ui/render/figures.h"

#include "core/histories/orthology.h"
#include "core/layout/captions.h"
#include "core/layout/graph/graph_page.h"
#include "ui/render/painter.h"

namespace reticule {

HistoryFigure historyFigureOf(const Answer& answer, const ChosenHistory& chosen, const FigureOptions& options,
                              const Progress& progress, std::vector<std::string> familyNames) {
    const HistorySubject subject{*answer.request().species, chosen.history,
                                 answer.switching(),        captionOf(answer, answer.account(chosen)),
                                 std::move(familyNames),    chosen.convertible};
    return drawHistory(subject, options, measureIn(options.fontFamily), progress);
}

Drawing geneTreeFigureOf(GeneTreeSubject subject, const FigureOptions& options, const Progress& progress) {
    const Answer& answer = subject.answer;
    subject.caption = captionOf(answer, answer.account(subject.chosen));
    const std::vector<History> ensemble =
        subject.selected == noGene ? std::vector<History>() : answer.ensemble(progress);
    if (!ensemble.empty())
        subject.relationShares =
            sharesOf(relationsTo(subject.chosen.history, subject.selected), subject.selected, ensemble);
    const bool isPriced = subject.rootCosts != nullptr && !subject.rootCosts->empty();
    if (isPriced && !answer.switching().empty() && !answer.network().isTree())
        subject.caption.notes.emplace_back("Roots are priced on the current switching.");
    return drawGeneTree(subject, options, measureIn(options.fontFamily));
}

Caption graphCaptionOf(const Answer& answer, const Account& account, const HistoryGraph& graph) {
    Caption caption = captionOf(answer, account);
    caption.details = graph.summary;
    return caption;
}

Drawing compactGraphOf(const Answer& answer, const ChosenHistory& chosen, double leastProbability, const Room& room,
                       const Progress& progress) {
    constexpr int mostNodes = 1500;
    const HistoryGraph graph = answer.graph({mostJoinedSwitchings, leastProbability, &chosen.history}, progress);
    GraphOutline outline = compactGraph(graph, answer.network(), chosen.history, {});
    outline.keepAround({}, mostNodes);
    return drawGraphPage(outline, graphCaptionOf(answer, answer.account(chosen), graph), room, measureIn(), progress);
}

} // namespace reticule
