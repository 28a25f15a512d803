#include "core/layout/practice_figure.h"

#include "core/layout/captions.h"
#include "core/layout/history/history_figure.h"

#include <algorithm>
#include <numbers>

namespace reticule {

namespace {

constexpr double tokenRadius = 8;
constexpr Font tokenFont{10, false, true};

enum class Token : std::uint8_t { Unplaced, Placed, Wrong };

void addToken(Sheet& sheet, int fork, Point at, Token token, std::string_view classes) {
    const Item item{Item::Cell, fork};
    switch (token) {
    case Token::Unplaced: sheet.circle(at, tokenRadius, {Ink::Paper, Ink::Text, 1.4}).as(classes, item); break;
    case Token::Placed: sheet.circle(at, tokenRadius, {Ink::Text}).as(classes, item); break;
    case Token::Wrong:
        // The second ring tells it apart in grey. A square would read as a duplication.
        sheet.circle(at, tokenRadius + 2.5, {Ink::Paper, Ink::Conversion, 1.2}).as("token-ring");
        sheet.circle(at, tokenRadius, {Ink::Conversion}).as(classes, item);
        break;
    }
    const Ink ink = token == Token::Unplaced ? Ink::Text : Ink::Paper;
    sheet.text(at, std::to_string(fork + 1), tokenFont, ink, Align::Middle).as("token-number");
}

Token tokenOf(const PracticeSubject& subject, int index) {
    const Attempt::Fork& fork = subject.attempt.forks[index];
    if (fork.place == noSpecies) return Token::Unplaced;
    const bool isWrong = index == subject.attempt.stuck || (subject.isCompared && fork.place != fork.best);
    return isWrong ? Token::Wrong : Token::Placed;
}

/// The place that covers least of the figure.
Point clearestOf(const std::vector<Point>& places, const Drawing& drawing) {
    return std::ranges::min(places, {}, [&](Point at) {
        const Box token = Box::around(at, 2 * tokenRadius, 2 * tokenRadius);
        int covered = 0;
        for (const Shape& shape : drawing.shapes) {
            if (!shape.bounds.meets(token)) continue;
            const auto crosses = [&](const Path& path) { return distanceTo(path, at) < tokenRadius; };
            if (shape.item.kind == Item::Cell) covered += 20;
            else if (shape.item.kind == Item::Node || shape.form == Shape::Text) covered += 5;
            else if (shape.item.kind == Item::Lineage && std::ranges::any_of(shape.paths, crosses)) covered += 1;
        }
        return covered;
    });
}

/// Around the mark of a fork's event. Empty if it has none.
std::vector<Point> placesAtMark(const Drawing& drawing, const History& history, Signature genes) {
    const std::vector<EventKey> keys = keysOf(history);
    const auto isMark = [&](const Shape& shape) {
        if (shape.item.kind != Item::Node || shape.form == Shape::Text) return false;
        const HistoryNode& node = history[shape.item.index];
        const EventKey& key = keys[shape.item.index];
        return key.genes == genes && isFork(key.move) && shape.classes == nameOf(node.event);
    };
    const auto mark = std::ranges::find_if(drawing.shapes, isMark);
    if (mark == drawing.shapes.end()) return {};
    std::vector<Point> places;
    for (const int eighth : {5, 3, 7, 1, 6, 2, 4, 0}) {
        const double angle = eighth * std::numbers::pi / 4;
        places.push_back(mark->bounds.centre() + Point{std::cos(angle), std::sin(angle)} * (tokenRadius + 6));
    }
    return places;
}

/// Along a branch, from its middle outwards.
std::vector<Point> placesOnBranch(const Drawing& drawing, SpeciesId branch) {
    const std::vector<Box> boxes = boxesOf(drawing, branch);
    const Box widest =
        boxes.empty() ? drawing.boundsOf({Item::Species, branch}) : std::ranges::max(boxes, {}, &Box::width);
    if (widest.empty()) return {};
    constexpr double pitch = 2 * tokenRadius + 2;
    std::vector<Point> places;
    for (const int row : {0, -1, 1})
        for (const int column : {0, -1, 1, -2, 2, -3, 3})
            if (column == 0 || std::abs(column) * pitch < widest.width() / 2)
                places.push_back(widest.centre() + Point{column * pitch, row * pitch});
    return places;
}

/// The species with a history in them, or with none, and with the tokens where `place` has them.
Drawing speciesWithTokens(const PracticeSubject& subject, const Trial* trial, SpeciesId Attempt::Fork::*place,
                          const FigureOptions& wanted, const MeasureText& measure, const Progress& progress) {
    // Every branch must be there to drop on.
    FigureOptions options{.fontFamily = wanted.fontFamily,
                          .colourSubfamilies = false,
                          .greyscale = wanted.greyscale,
                          .innerLabels = wanted.innerLabels,
                          .form = Form::Lineages,
                          .rotated = wanted.rotated,
                          .displayNames = wanted.displayNames,
                          .room = wanted.room};
    const Answer& answer = subject.answer;
    const History none;
    const History& history = trial != nullptr ? trial->history : none;
    const Caption caption = trial != nullptr ? captionOf(answer, trial->account) : Caption();
    Sheet sheet(measure);
    sheet.drawing =
        drawHistory({*answer.request().species, history, answer.switching(), caption}, options, measure, progress)
            .drawing;

    sheet.group("tokens");
    for (int i = 0; i < sizeOf(subject.attempt.forks); ++i) {
        const Attempt::Fork& fork = subject.attempt.forks[i];
        if (fork.*place == noSpecies) continue;
        std::vector<Point> places = placesAtMark(sheet.drawing, history, fork.genes);
        if (places.empty()) places = placesOnBranch(sheet.drawing, fork.*place);
        if (places.empty()) continue;
        const Token token = tokenOf(subject, i);
        addToken(sheet, i, clearestOf(places, sheet.drawing), token == Token::Wrong ? token : Token::Placed,
                 "placed-token");
        sheet.drawing.page.include(sheet.drawing.shapes.back().bounds.grown(tokenRadius));
    }
    return std::move(sheet.drawing);
}

/// From the origin. It is no wider than its room, and as high as its rows need.
Drawing geneTreeWithTokens(const PracticeSubject& subject, const FigureOptions& options, const Room& room,
                           const MeasureText& measure) {
    constexpr double margin = 18;
    constexpr Font nameFont{11};
    constexpr Font speciesFont{11, true};
    const GeneTree& tree = subject.attempt.tree;
    const std::vector<Gene>& genes = *subject.answer.family().genes;
    Sheet sheet(measure);

    std::vector<int> levels(tree.size());
    for (int v = 0; v < tree.size(); ++v)
        for (const int child : tree[v].children) levels[v] = std::max(levels[v], levels[child] + 1);

    // A name that says its species needs no second one, and the tokens need their room more.
    constexpr double leastSpeciesWidth = 50;
    const double besideTokens = room.width - 3 * margin - 2 * tokenRadius * levels.back();
    const double labelRoom = std::min(0.6 * room.width, besideTokens);
    std::vector<std::pair<std::string, std::string>> labels;
    double labelWidth = 0;
    for (const Gene& gene : genes) {
        const std::string species = options.shownName(subject.answer.network()[gene.species].name, true);
        const std::string name = sheet.fitted(options.shownName(gene.name, false), nameFont, 0.45 * room.width);
        const double spare = labelRoom - sheet.widthOf(name, nameFont);
        const bool saysIt = folded(name).find(folded(species)) != std::string::npos;
        const bool isShown = !saysIt && spare >= leastSpeciesWidth;
        labels.emplace_back(name, isShown ? sheet.fitted("in " + species, speciesFont, spare) : "");
        labelWidth =
            std::max(labelWidth, sheet.widthOf(name, nameFont) + 5 + sheet.widthOf(labels.back().second, speciesFont));
    }

    const double tips = room.width - margin - labelWidth;
    const double step = (tips - 2 * margin) / levels.back();
    const double pitch = std::clamp((room.height - 2 * margin) / sizeOf(genes), 2.4 * tokenRadius, 48.0);
    const double height = std::max(room.height, pitch * sizeOf(genes) + 2 * margin);
    double row = (height - pitch * (sizeOf(genes) - 1)) / 2;
    std::vector<Point> at(tree.size());
    const Style edge = stroked(Ink::Text, 1.4, 3);
    for (int v = 0; v < tree.size(); ++v) {
        const std::vector<int>& children = tree[v].children;
        if (children.empty()) {
            at[v] = {tips, row};
            row += pitch;
            const auto& [name, species] = labels[tree[v].gene];
            const double end = sheet.text(at[v] + Point{5, 0}, name, nameFont).bounds.right;
            if (!species.empty()) sheet.text({end + 5, at[v].y}, species, speciesFont, Ink::Muted);
            continue;
        }
        at[v] = {tips - step * levels[v], (at[children[0]].y + at[children[1]].y) / 2};
        for (const int child : children) sheet.line({at[v], {at[v].x, at[child].y}, at[child]}, edge);
    }
    sheet.line({at.back() - Point{margin, 0}, at.back()}, edge);
    for (int i = 0; i < sizeOf(subject.attempt.forks); ++i)
        addToken(sheet, i, at[subject.attempt.forks[i].node], tokenOf(subject, i), "token");
    sheet.drawing.page = {0, 0, room.width, height};
    return std::move(sheet.drawing);
}

} // namespace

Drawing drawAttempt(const PracticeSubject& subject, FigureOptions options, const MeasureText& measure,
                    const Progress& progress) {
    const Room room = options.room;
    const Room treeRoom{0.34 * room.width, room.height - 2};
    options.room.width -= treeRoom.width;
    const std::optional<Trial>& own = subject.attempt.own;
    Drawing drawing =
        speciesWithTokens(subject, own ? &*own : nullptr, &Attempt::Fork::place, options, measure, progress);

    // The gene tree keeps its size on the screen, however much the history is enlarged.
    const int genes = sizeOf(*subject.answer.family().genes);
    const double treeZoom = std::clamp(std::min(treeRoom.width / 260, treeRoom.height / (30.0 * genes)), 1.0, 1.5);
    const double scale = treeZoom / drawing.zoom;
    Drawing tree = geneTreeWithTokens(subject, options, treeRoom.at(treeZoom), measure);
    const double spare = std::max(0.0, treeRoom.height / drawing.zoom - drawing.page.height());
    const Point corner{drawing.page.left - scale * tree.page.width(), drawing.page.top - spare / 2};
    for (Shape& shape : tree.shapes) shape.scale({}, scale);
    tree.transform([&](Point p) { return p + corner; });
    drawing.groups.push_back({"gene-tree", drawing.shapes.size()});
    drawing.shapes.insert(drawing.shapes.end(), tree.shapes.begin(), tree.shapes.end());
    drawing.room = room.at(drawing.zoom);
    drawing.page.include(Box{corner.x, corner.y, corner.x + drawing.room.width,
                             corner.y + scale * std::max(treeRoom.height / treeZoom, tree.page.height())});
    return drawing;
}

Drawing drawBest(const PracticeSubject& subject, const FigureOptions& options, const MeasureText& measure,
                 const Progress& progress) {
    return speciesWithTokens(subject, &subject.attempt.best, &Attempt::Fork::best, options, measure, progress);
}

Drawing drawToken(int fork, Point at, const MeasureText& measure) {
    Sheet sheet(measure);
    addToken(sheet, fork, at, Token::Placed, "token");
    return sheet.finish();
}

SpeciesId branchAt(const Drawing& drawing, Point point) {
    constexpr double reach = 16;
    SpeciesId nearest = noSpecies;
    double least = reach;
    const auto consider = [&](const Box& box, const Item& item) {
        const Point inside{std::clamp(point.x, box.left, box.right), std::clamp(point.y, box.top, box.bottom)};
        const double distance = (point - inside).length();
        if (item.kind != Item::Species || distance >= least) return;
        least = distance;
        nearest = SpeciesId{item.index};
    };
    // Where a tube holds several branches, a stretch's own comes before the tube's last.
    for (const auto& [box, item] : drawing.areas) consider(box, item);
    for (const Shape& shape : drawing.shapes)
        if (shape.form == Shape::Text) consider(shape.bounds, shape.item);
    return nearest;
}

std::vector<Box> boxesOf(const Drawing& drawing, SpeciesId branch) {
    std::vector<Box> boxes;
    for (const auto& [box, item] : drawing.areas)
        if (item == Item{Item::Species, branch} && branchAt(drawing, box.centre()) == branch) boxes.push_back(box);
    return boxes;
}

} // namespace reticule
