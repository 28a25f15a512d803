#include "core/layout/history/history_figure.h"

#include "core/base/text.h"
#include "core/layout/history/paint.h"
#include "core/layout/history/species_order.h"

#include <algorithm>

namespace reticule {
namespace {

/// Splits the family at its largest old duplications, as long as there are colours left.
std::vector<int> subfamilyRoots(const History& history) {
    const std::vector<int> genes = history.geneCounts();
    const auto splits = [&](const HistoryNode& node) {
        return (node.event == Event::Duplication || node.event == Event::Conversion) &&
               std::min(genes[node.children[0]], genes[node.children[1]]) > 1;
    };
    std::vector<int> roots;
    std::vector<int> candidates;
    std::vector<bool> belowOne(history.size());
    for (int i = 0; i < history.size(); ++i) {
        const int parent = history[i].parent;
        // Duplications that follow one another on a branch count as equally old.
        const bool chained = parent >= 0 && splits(history[parent]) && !belowOne[parent] && splits(history[i]);
        belowOne[i] = parent >= 0 && !chained && (belowOne[parent] || splits(history[parent]));
        if (!belowOne[i] && splits(history[i])) candidates.push_back(i);
    }
    std::ranges::stable_sort(candidates, std::greater{}, [&](int i) { return genes[i]; });
    for (const int i : candidates) {
        if (sizeOf(roots) + 2 - std::ranges::count(roots, i) > familyInks) break;
        std::erase(roots, i);
        roots.insert(roots.end(), history[i].children.begin(), history[i].children.end());
    }
    std::ranges::sort(roots);
    return roots;
}

std::vector<Ink> inksOf(const HistorySubject& subject, const FigureOptions& options, Legend& legend) {
    const History& history = subject.history;
    std::vector<int> roots;
    for (int i = 0; i < history.size() && subject.familyNames.size() > 1; ++i)
        if (history[i].parent < 0) roots.push_back(i);
    if (roots.empty() && options.colourSubfamilies) roots = subfamilyRoots(history);
    std::vector<Ink> inks(history.size(), Ink::None);
    for (int k = 0; k < sizeOf(roots); ++k) {
        inks[roots[k]] = familyInk(k);
        if (k < 3 * familyInks)
            legend.addLine(subject.familyNames.size() > 1 ? subject.familyNames[k] : concat("Subfamily ", k + 1),
                           stroked(familyInk(k), 2));
    }
    for (int i = 0; i < history.size(); ++i)
        if (inks[i] == Ink::None) inks[i] = history[i].parent < 0 ? Ink::Text : inks[history[i].parent];
    return inks;
}

void addEventKeys(const plan::Plan& plan, Legend& legend) {
    const History& history = plan.history;
    const bool hasArrows = std::ranges::any_of(plan.marks, [](const plan::Mark& mark) { return mark.sent >= 0; });
    const EventCounts counts = history.counts();
    const auto label = [](std::string_view name, int count) {
        return concat(name, " (", readable(std::to_string(count)), ")");
    };
    const auto arrow = [](Event event) {
        return [=](Sheet& sheet, Point at) {
            sheet.line({at - Point{11, 0}, at + Point{8, 0}}, stroked(inkOf(event), lineageWidth));
            drawArrowhead(sheet, at + Point{15, 0}, {1, 0}, inkOf(event));
            drawArrowTail(sheet, event, at - Point{11, 0});
        };
    };
    legend.add("Origin", 10, [](Sheet& sheet, Point at) { drawOrigin(sheet, at, Ink::Text); });
    if (counts.speciations > 0) legend.addMark(label("Speciation", counts.speciations), Event::Speciation);
    legend.addMark(label("Duplication", counts.duplications), Event::Duplication);
    if (counts.transfers > 0 && !hasArrows) legend.addMark(label("Transfer", counts.transfers), Event::Transfer);
    if (counts.transfers > 0 && hasArrows) legend.add(label("Transfer", counts.transfers), 30, arrow(Event::Transfer));
    if (counts.conversions > 0) legend.add(label("Conversion", counts.conversions), 30, arrow(Event::Conversion));
    legend.addMark(label("Loss", counts.losses), Event::Loss);
}

void addSpeciesKeys(const plan::Plan& plan, Legend& legend) {
    for (const bool on : {true, false}) {
        const bool anyBand =
            std::ranges::any_of(plan.links, [&](const plan::Link& link) { return link.isBand && link.on == on; });
        if (on ? anyBand : !plan.switching.empty() && !plan.bands.empty())
            legend.add(on ? "Reticulation arc" : "Switched off", 20, [=](Sheet& sheet, Point at) {
                drawBand(sheet, {{at - Point{10, 0}, at + Point{10, 0}}}, 8, on);
            });
    }
}

void addStrengthKeys(const History& history, const SupportWords& words, Legend& legend) {
    std::set<Strength> drawn;
    bool surerRecipient = false;
    for (const HistoryNode& node : history.nodes) {
        if (!node.support || node.event == Event::Leaf) continue;
        const Strength strength = strengthOf(node.support, node.certain || node.sure);
        drawn.insert(strength);
        surerRecipient = surerRecipient || (node.arrivesSurely && strength != Strength::Full);
    }
    // With nothing to tell it from, a solid mark needs a key only if it stands for a probability.
    if (drawn == std::set{Strength::Full} && !words.areProbabilities) return;
    for (const auto& [strength, label] :
         {std::pair(Strength::Full, words.solid), {Strength::Likely, words.likely}, {Strength::Weak, words.weak}})
        if (drawn.contains(strength))
            legend.add(std::string(label), 20, [of = strength](Sheet& sheet, Point at) {
                drawMark(sheet, Event::Speciation, at - Point{7, 0}, of);
                drawMark(sheet, Event::Duplication, at + Point{5, 0}, of);
            });
    if (surerRecipient)
        legend.add("Sure recipient, unsure donor", 30, [](Sheet& sheet, Point at) {
            sheet.line({at - Point{11, 0}, at + Point{8, 0}}, stroked(Ink::Transfer, 1.2, 0, Dash::Dashed));
            drawArrowhead(sheet, at + Point{15, 0}, {1, 0}, Ink::Transfer);
            drawArrowTail(sheet, Event::Transfer, at - Point{11, 0}, Strength::Weak);
        });
}

void ringConvertible(const HistorySubject& subject, Sheet& sheet, Legend& legend) {
    const std::vector<Signature> below = subject.history.signatures();
    std::vector<Point> spots;
    for (const Shape& shape : sheet.drawing.shapes)
        if (shape.classes == "duplication" && std::ranges::binary_search(subject.convertible, below[shape.item.index]))
            spots.push_back(shape.bounds.centre());
    for (const Point spot : spots) drawConvertible(sheet, spot);
    if (!spots.empty()) legend.add("A conversion in another optimal history", 16, drawConvertible);
}

} // namespace

HistoryFigure drawHistory(const HistorySubject& subject, const FigureOptions& options, const MeasureText& measure,
                          const Progress& progress) {
    const History& history = subject.history;
    HistoryFigure figure{.rotated = options.rotated ? *options.rotated : shortestOrder(subject.species, history),
                         .turned = options.rootAtTop};
    Sheet sheet(measure);
    plan::Plan plan{subject.species, history, subject.switching, options, sheet, progress, history.isDated()};
    buildTubes(plan, figure.rotated);
    buildMarks(plan);
    sweep(plan);
    assignLanes(plan);
    stackTubes(plan);
    placeColumns(plan);
    shapeTubes(plan);
    progress.check();

    for (const SpeciesId x : subject.species.network.upwards()) {
        const plan::Plan::Place& place = plan.places[x];
        figure.foldable.push_back(place.foldable);
        figure.forks.push_back(place.tube >= 0 && plan.tubes[place.tube].last == x &&
                               plan.tubes[place.tube].end == plan::Tube::Fork);
    }

    Legend legend;
    if (history.size() > 0) addEventKeys(plan, legend);
    addSpeciesKeys(plan, legend);
    addStrengthKeys(history, subject.caption.supports, legend);
    const std::vector<Ink> inks = inksOf(subject, options, legend);
    paintTimeAxis(plan, sheet);
    paintSpecies(plan, sheet, figure);
    const EventCounts drawn = paintLineages(plan, inks, sheet);
    ringConvertible(subject, sheet, legend);
    paintGeneLabels(plan, inks, sheet);
    paintSpeciesNames(plan, sheet);
    if (options.rootAtTop) sheet.drawing.turn();

    Caption caption = subject.caption;
    caption.title = options.title;
    if (drawn != history.counts()) caption.notes.emplace_back("The counts include events inside folded clades.");
    sheet.drawing.fontFamily = options.fontFamily;
    sheet.drawing.grey = options.greyscale;
    // The legend grows with a large figure, which is seen from further away.
    const double zoom = std::clamp(sheet.drawing.bounds().width() / 1300, 1.0, 1.5);
    figure.drawing = legend.finish(sheet, caption, zoom * (options.geneSize + options.speciesSize) / 2);
    return figure;
}

} // namespace reticule
