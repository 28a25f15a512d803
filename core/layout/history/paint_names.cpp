#include "core/histories/spread.h"
#include "core/layout/history/paint.h"

#include <algorithm>

namespace reticule::plan {

namespace {

constexpr double bracketGap = 5; // on either side of the line that gathers a species' genes

Font fontOf(const Plan& plan, const Tube& tube) {
    return {plan.options.speciesSize, !plan.species.network[tube.last].unsampled};
}

void paintForkName(const Plan& plan, const Tube& tube, Sheet& sheet) {
    Column beside = plan.columns[tube.stations.back().column];
    const double right = beside.x - beside.half - 2;
    beside.half += beside.roomLeft;
    const double y = across(tube, beside, 0).top - 0.5 * plan.noteFont().size - 1.5;
    sheet.text({right, y}, tube.label, plan.noteFont(), Ink::Muted, Align::End)
        .as("inner-name", {Item::Species, tube.last});
}

} // namespace

Font geneFont(const Plan& plan) { return {plan.options.geneSize, vocabularyOf(plan.history) == Vocabulary::Parasites}; }

double geneNamesWidth(const Plan& plan) {
    double widest = 0;
    for (const int mark : plan.columns[plan.tips].marks) {
        const std::string& label = plan.marks[mark].label;
        if (!label.empty())
            widest = std::max(widest, geneNameGap + plan.sheet.widthOf(label, geneFont(plan)) + bracketGap);
    }
    return widest;
}

double namesWidth(const Plan& plan) {
    double widest = 0;
    for (const Tube& tube : plan.tubes)
        if (tube.end == Tube::Tip || tube.end == Tube::Folded)
            widest = std::max(widest, plan.sheet.widthOf(tube.label, fontOf(plan, tube)));
    return geneNamesWidth(plan) + bracketGap + widest;
}

void paintSpeciesNames(const Plan& plan, Sheet& sheet) {
    sheet.group("species-names");
    const double tips = plan.columns[plan.tips].x;
    const double x = tips + geneNamesWidth(plan);
    const std::vector<Box> genes = plan.tipHeights();
    const std::vector<Ink> inks = branchInks(plan.species.network, plan.options);
    for (int t = 0; t < sizeOf(plan.tubes); ++t) {
        const Tube& tube = plan.tubes[t];
        if (tube.label.empty()) continue;
        if (tube.end == Tube::Fork) {
            paintForkName(plan, tube, sheet);
            continue;
        }
        const bool hasGenes = !genes[t].empty();
        const double y = hasGenes ? tube.y + genes[t].centre().y : tube.boxes.back().centre().y;
        if (x > tips) {
            const double half = (hasGenes ? genes[t].height() / 2 : 0) + plan.spacing.thin() + 1;
            if (!hasGenes)
                sheet.line({{tips + geneNameGap, y}, {x - 4, y}}, stroked(Ink::TubeEdge, 1, 0, Dash::Dotted));
            sheet.line({{x, y - half}, {x, y + half}}, stroked(Ink::TubeEdge, 1.5));
        }
        const Ink plain = hasGenes ? Ink::Text : Ink::Muted;
        sheet
            .text({x + bracketGap, y}, tube.label, fontOf(plan, tube),
                  inks[tube.last] == Ink::None ? plain : inks[tube.last])
            .as("species-name", {Item::Species, tube.last});
    }
}

} // namespace reticule::plan
