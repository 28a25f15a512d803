#include "core/layout/history/lineage_layout.h"
#include "core/base/text.h"
#include "core/layout/history/history_legend.h"
#include "core/layout/history/paint.h"
#include "core/layout/history/polytomies.h"

#include <algorithm>
#include <utility>

namespace reticule {

namespace {

constexpr double longestNote = 150;

bool hasTimeAxis(const HistorySubject& subject, const FigureOptions& options) {
    return subject.history.isDated() ||
           (options.linearTime && subject.species.slices && subject.species.network.isTree());
}

void ringConvertible(const HistorySubject& subject, Sheet& sheet) {
    const std::vector<Signature> below = subject.history.signatures();
    std::vector<Point> spots;
    for (const Shape& shape : sheet.drawing.shapes)
        if (shape.classes == "duplication" && std::ranges::binary_search(subject.convertible, below[shape.item.index]))
            spots.push_back(shape.bounds.centre());
    for (const Point spot : spots) drawConvertible(sheet, spot);
}

/// The nodes whose notes can be read in full in the figure.
std::set<int> notedIn(const Drawing& drawing, const std::map<int, std::string>& notes) {
    std::set<int> noted;
    for (const Shape& shape : drawing.shapes) {
        if (shape.form != Shape::Text || shape.item.kind != Item::Node) continue;
        const auto note = notes.find(shape.item.index);
        if (note != notes.end() && shape.text.ends_with(note->second)) noted.insert(note->first);
    }
    return noted;
}

} // namespace

LineageLayout::LineageLayout(const Lineages& lineages, FigureOptions options, plan::Spacing spacing,
                             std::vector<std::string> liberties, const MeasureText& measure, const Progress& progress)
    : lineages_(lineages), measure_(measure), options_(std::move(options)), liberties_(std::move(liberties)),
      sheet_(measure, options_.room), plan_{lineages.subject.species,
                                            lineages.subject.history,
                                            lineages.subject.switching,
                                            options_,
                                            sheet_,
                                            progress,
                                            hasTimeAxis(lineages.subject, options_),
                                            spacing,
                                            notes_} {
    for (const auto& [node, note] : lineages.looks.notes)
        notes_[node] = sheet_.fitted(note, plan_.noteFont(), longestNote);
    buildTubes(plan_, lineages.rotated);
    buildMarks(plan_);
    gatherPolytomies(plan_);
    sweep(plan_);
    assignLanes(plan_);
    stackTubes(plan_);
    if (!options_.room.hasWidth()) return;
    leastTips_ = leastLength(plan_);
    names_ = namesWidth(plan_);
}

double LineageLayout::breadth() const {
    // Names reach halfway into a gap, and the outermost ones into the margin.
    return plan_.height + plan_.spacing.gap() + timeAxisHeight(plan_);
}

int LineageLayout::forks() const {
    return static_cast<int>(std::ranges::count(plan_.tubes, plan::Tube::Fork, &plan::Tube::end));
}

Caption LineageLayout::caption() const {
    Caption caption = lineages_.subject.caption;
    caption.notes.insert(caption.notes.end(), liberties_.begin(), liberties_.end());
    if (std::ranges::count(plan_.tubes, plan::Tube::Folded, &plan::Tube::end) > 0 && plan_.history.size() > 0)
        caption.notes.emplace_back("The counts include any events inside folded clades.");
    return editedBy(std::move(caption), options_);
}

double LineageLayout::wordsHeight() const {
    return legendOf(plan_, lineages_.subject, lineages_.looks, lineages_.isPart)
        .heightIn(measure_, options_.room, caption(), textSize());
}

HistoryFigure LineageLayout::paint(std::optional<double> length) {
    const HistorySubject& subject = lineages_.subject;
    const LineageLooks& looks = lineages_.looks;
    placeColumns(plan_, length ? std::optional(*length - names_) : std::nullopt);
    shapeTubes(plan_);
    plan_.progress.check();

    HistoryFigure figure{.rotated = lineages_.rotated, .turned = options_.rootAtTop, .isPart = lineages_.isPart};
    for (const SpeciesId x : subject.species.network.upwards()) {
        const plan::Plan::Place& place = plan_.places[x];
        figure.foldable.push_back(place.foldable);
        figure.forks.push_back(place.tube >= 0 && plan_.tubes[place.tube].last == x &&
                               plan_.tubes[place.tube].end == plan::Tube::Fork);
    }

    paintTimeAxis(plan_, sheet_);
    paintSpecies(plan_, sheet_, figure);
    paintLineages(plan_, looks.pens, sheet_);
    ringConvertible(subject, sheet_);
    paintGeneLabels(plan_, looks.pens, sheet_);
    paintSpeciesNames(plan_, sheet_);
    if (options_.rootAtTop) sheet_.drawing.turn();

    Caption words = caption();
    const std::set<int> noted = notedIn(sheet_.drawing, looks.notes);
    for (const auto& [node, note] : looks.notes)
        if (!noted.contains(node))
            words.notes.push_back(concat(sentenceFor(subject.history, node, subject.species.network), ' ', note));
    sheet_.drawing.fontFamily = options_.fontFamily;
    sheet_.drawing.grey = options_.greyscale;
    sheet_.drawing.liberties = liberties_;
    // Without a room the legend grows with a large figure, which is seen from further away.
    const double zoom = length ? 1 : std::clamp(sheet_.drawing.bounds().width() / 1300, 1.0, 1.5);
    figure.drawing = legendOf(plan_, subject, looks, lineages_.isPart).finish(sheet_, words, zoom * textSize());
    return figure;
}

} // namespace reticule
