#include "core/layout/history/history_figure.h"
#include "core/base/refusal.h"
#include "core/base/text.h"
#include "core/histories/subfamilies.h"
#include "core/layout/history/fitting.h"
#include "core/layout/history/species_order.h"
#include "core/layout/summary/summary_figure.h"

#include <algorithm>
#include <optional>

namespace reticule {

namespace {

struct ChosenPart {
    HistoryPart part;
    std::string name;
};

/// The subfamily or the lineage that the user asked for. One that this history lacks leaves it whole.
std::optional<ChosenPart> partFor(const HistorySubject& subject, const FigureOptions& options) {
    const History& history = subject.history;
    const FamilyFigure& wanted = options.family;
    if (wanted.subfamily > 0) {
        const Subfamilies subfamilies(history, subject.species);
        const int member = wanted.subfamily - 1;
        if (member < subfamilies.count()) {
            const std::string name = subfamilyName(wanted, subfamilies.members[member].genes, member);
            return ChosenPart{partOf(history, subfamilies, member), concat("Only subfamily ", name)};
        }
        if (options.room.onScreen) return {};
        throw Refusal(concat("There is no subfamily ", wanted.subfamily, ": this history has ",
                             counted(subfamilies.count(), "subfamily", "subfamilies"), ". The summary shows them."));
    }
    if (wanted.part == 0) return {};
    const std::vector<Signature> below = history.signatures();
    const auto root = std::ranges::find(below, wanted.part);
    if (root == below.end()) return {};
    return ChosenPart{partOf(history, static_cast<int>(root - below.begin())), "Only one lineage"};
}

HistoryFigure drawPart(const Lineages& whole, const ChosenPart& chosen, const FigureOptions& options,
                       const MeasureText& measure, const Progress& progress) {
    const HistorySubject& subject = whole.subject;
    const HistoryPart& part = chosen.part;
    Lineages lineages{
        {subject.species, part.history, subject.switching, subject.caption, subject.familyNames, subject.convertible},
        whole.looks.of(part.nodeOf),
        whole.rotated,
        true};
    std::vector<std::string>& notes = lineages.subject.caption.notes;
    notes.insert(notes.begin(), concat(chosen.name, " is drawn, with ", part.history.geneCounts().front(), " of the ",
                                       counted(sizeOf(*part.history.genes), "gene"),
                                       ". The legend counts its events; all other numbers are the whole family's."));
    std::optional<HistoryFigure> fitted = fitLineages(lineages, options, measure, progress);
    HistoryFigure figure = fitted ? std::move(*fitted) : overflowLineages(lineages, options, measure, progress);
    for (Shape& shape : figure.drawing.shapes)
        if (shape.item.kind == Item::Node || shape.item.kind == Item::Lineage)
            shape.item.index = part.nodeOf[shape.item.index];
    return figure;
}

HistoryFigure summaryInstead(HistorySubject subject, const FigureOptions& options, const MeasureText& measure) {
    if (options.room.onScreen) return drawSummary(subject, options, measure);
    const std::string liberty = "The lineages do not fit this page, so this is their summary.";
    subject.caption.notes.push_back(liberty);
    HistoryFigure figure = drawSummary(subject, options, measure);
    figure.drawing.liberties.push_back(liberty);
    return figure;
}

} // namespace

std::string subfamilyName(const FamilyFigure& figure, Signature genes, int index) {
    const auto named = figure.subfamilyNames.find(genes);
    return named != figure.subfamilyNames.end() ? named->second : std::to_string(index + 1);
}

HistoryFigure drawHistory(const HistorySubject& subject, const FigureOptions& options, const MeasureText& measure,
                          const Progress& progress) {
    const History& history = subject.history;
    const bool hasGenes = history.size() > 0;
    const std::optional<ChosenPart> part = hasGenes ? partFor(subject, options) : std::nullopt;
    if (hasGenes && !part && options.form == Form::Summary) return drawSummary(subject, options, measure);

    const std::optional<Species> rehung = hungFromOldestParents(subject.species, history);
    const Species& species = rehung ? *rehung : subject.species;
    const Lineages whole{
        {species, history, subject.switching, subject.caption, subject.familyNames, subject.convertible},
        looksOf(subject, options),
        options.rotated ? *options.rotated : shortestOrder(species, history)};
    if (part) return drawPart(whole, *part, options, measure, progress);
    if (std::optional<HistoryFigure> fitted = fitLineages(whole, options, measure, progress)) return std::move(*fitted);

    if (hasSummary(whole, options)) return summaryInstead(subject, options, measure);
    return overflowLineages(whole, options, measure, progress);
}

} // namespace reticule
