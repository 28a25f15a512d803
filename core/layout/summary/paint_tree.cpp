#include "core/layout/analyses/arrow_router.h"
#include "core/layout/summary/summary_tree.h"

#include <algorithm>

namespace reticule::summary {
namespace {

const Colour branchColour{Ink::TubeEdge, 0.6};

Style arcStyle(bool on) { return on ? stroked(Ink::BandEdge, 2.4) : stroked({Ink::Muted, 0.7}, 1, 0, Dash::Dashed); }

Style transferStyle(double count) {
    return stroked(Ink::Transfer, std::min(6.0, 1.1 * std::sqrt(count) + 0.1 * (count - 1)));
}

void addArrowKey(Legend& legend, std::string label, const Style& style) {
    legend.add(std::move(label), 22, [style](Sheet& sheet, Point at) {
        drawArrow(sheet, {at - Point{11, 0}, at + Point{11, 0}}, style);
    });
}

} // namespace

Shape& drawBadge(Sheet& sheet, Point at, int number, double radius, const Style& style, Ink ink) {
    const Box box = badgeAround(sheet, at, number, radius);
    Style rounded = style;
    rounded.corner = radius;
    if (box.width() > 2 * radius + 0.5) sheet.box(box, rounded);
    else sheet.circle(at, radius, style);
    return sheet.text(at, std::to_string(number), ink == Ink::Paper ? boldFont : numberFont, ink, Align::Middle);
}

void Tree::paint(Sheet& sheet, std::vector<HandleSpot>& handles) const {
    paintBranches(sheet);
    paintNumbers(sheet, paintArrows(sheet));
    if (subject_.switching.empty()) return;
    for (const SpeciesId hybrid : network_.reticulations()) {
        const Box box = handleBox(hybrid);
        handles.push_back({hybrid, network_[hybrid].name, {box.right, box.centre().y}});
    }
}

void Tree::paintBranches(Sheet& sheet) const {
    std::vector<Colour> inherited(network_.size(), branchColour);
    for (const SpeciesId x : network_.downwards()) {
        if (!shown_[x]) continue;
        const SpeciesId parent = network_.parent(x);
        const auto chosen = [&](const std::map<std::string, int>& colours, Colour otherwise) {
            const auto found = colours.find(network_[x].name);
            return found == colours.end() ? otherwise : Colour(familyInk(found->second), 0.55);
        };
        inherited[x] = chosen(options_.cladeColours, parent == noSpecies ? branchColour : inherited[parent]);
        Path path{{parent == noSpecies ? 0 : at_[parent].x, at_[x].y}, at_[x]};
        if (parent != noSpecies && isFork(parent)) path.insert(path.begin(), at_[parent]);
        const bool on = !network_.isReticulation(x) || isOn(subject_.switching, parent, x);
        const Style style =
            on ? stroked(chosen(options_.branchColours, inherited[x]), thickness(x), 3) : arcStyle(false);
        sheet.line(std::move(path), style).as(on ? "branch" : "branch off", {Item::Species, x});
    }
}

std::vector<Path> Tree::paintArrows(Sheet& sheet) const {
    std::vector<Box> obstacles;
    for (const SpeciesId x : network_.upwards()) {
        const std::vector<Box> boxes = labelBoxes(x);
        obstacles.insert(obstacles.end(), boxes.begin(), boxes.end());
        if (hasBadge(x)) obstacles.push_back(badgeAround(sheet, at_[x], copies(x), radius()));
        if (network_.isReticulation(x)) obstacles.push_back(handleBox(x));
    }
    // The names lie to the right of the tips.
    for (const SpeciesId x : rows_)
        if (network_.isLeaf(x)) obstacles.push_back({at_[x].x, at_[x].y - 8, at_[x].x + 100, at_[x].y + 8});
    ArrowRouter router(std::move(obstacles));
    std::vector<Path> drawn;

    const auto nodeSpan = [&](SpeciesId x) { return ArrowRouter::Span{at_[x].x, at_[x].x, at_[x].y}; };
    for (const SpeciesId hybrid : network_.reticulations())
        for (std::size_t i = 1; i < network_[hybrid].arcs.size(); ++i) {
            const SpeciesId donor = network_[hybrid].arcs[i].parent;
            const bool on = isOn(subject_.switching, donor, hybrid);
            drawn.push_back(router.route(nodeSpan(donor), nodeSpan(hybrid), thickness(hybrid) / 2));
            drawArrow(sheet, drawn.back(), arcStyle(on)).as(on ? "arc" : "arc off");
        }

    const auto branchSpan = [&](SpeciesId x) {
        const SpeciesId parent = network_.parent(x);
        const double left = parent == noSpecies ? 3 : at_[parent].x + reach(parent) + 5;
        return ArrowRouter::Span{std::min(left, at_[x].x), at_[x].x - reach(x) - labelsWidth(x) - 4, at_[x].y};
    };
    for (const auto& [donor, recipient, count] : transfers_) {
        drawn.push_back(router.route(branchSpan(donor), branchSpan(recipient), thickness(recipient) / 2));
        const Style style = transferStyle(count);
        drawArrow(sheet, drawn.back(), style).as("transfer-arrow");
        sheet.circle(drawn.back().front(), 1.4 + style.width / 2, {Ink::Transfer});
    }
    return drawn;
}

void Tree::paintNumbers(Sheet& sheet, const std::vector<Path>& arrows) const {
    // A line that cannot go round a text passes behind it.
    const auto clear = [&](const Box& box) {
        const auto crosses = [&](const Path& path) { return distanceTo(path, box.centre()) < box.width() / 2 + 5; };
        if (dense_ || std::ranges::any_of(arrows, crosses))
            sheet.box({box.left - 1.5, box.top + 0.5, box.right + 1.5, box.bottom - 0.5}, {Ink::Paper});
    };
    for (const SpeciesId x : network_.upwards()) {
        const std::vector<Box> boxes = labelBoxes(x);
        for (const Box& box : boxes) clear(box);
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            const Label& label = labels_[x][i];
            sheet.text({boxes[i].left, labelY(x)}, label.text, label.font, label.ink)
                .as(label.classes, {Item::Species, x});
        }
        if (network_.isReticulation(x)) {
            const Box box = handleBox(x);
            const Point middle = box.centre();
            clear(Box::around(middle, sheet.widthOf(network_[x].name, boldFont), 11));
            sheet.text(middle, network_[x].name, boldFont, Ink::Text, Align::Middle)
                .as("reticulation-name", {Item::Species, x});
        }
        if (!hasBadge(x)) continue;
        const bool living = network_.isLeaf(x) && copies(x) > 0;
        const Style style{Ink::Paper, living ? Ink::Text : Ink::TubeEdge, 0.9};
        drawBadge(sheet, at_[x], copies(x), radius(), style, copies(x) > 0 ? Ink::Text : Ink::Muted)
            .as("copies", {Item::Species, x});
    }
}

void Tree::addKeys(Legend& legend) const {
    const Vocabulary vocabulary = subject_.caption.vocabulary;
    legend.add("Copies", 14, [](Sheet& sheet, Point at) {
        sheet.circle(at, 6.5, {Ink::Paper, Ink::TubeEdge, 0.9});
        sheet.text(at, "n", numberFont, Ink::Text, Align::Middle);
    });
    const auto addCount = [&](Measure measure, std::string_view name, const char* sample, const Font& font, Ink ink) {
        const auto total = static_cast<int>(means_.total(measure));
        if (total == 0) return;
        legend.add(concat(worded(name, vocabulary), " (", readable(std::to_string(total)), ")"),
                   ruler_.widthOf(sample, font),
                   [=](Sheet& sheet, Point at) { sheet.text(at, sample, font, ink, Align::Middle); });
    };
    addCount(Measure::Duplications, "Duplications", "+n", boldFont, Ink::Duplication);
    addCount(Measure::TransfersIn, "Transfers in", "+nT", boldFont, Ink::Transfer);
    addCount(Measure::Conversions, "Conversions", "nC", boldFont, Ink::Conversion);
    addCount(Measure::ExtraLineages, "Extra lineages", "+nL", boldFont, Ink::Conversion);
    addCount(Measure::Losses, "Losses", "−n", numberFont, Ink::Muted);
    if (!transfers_.empty()) {
        const double most = transfers_.front().count;
        const double least = transfers_.back().count;
        addArrowKey(legend, worded(counted(std::llround(least), "transfer"), vocabulary), transferStyle(least));
        if (most > least)
            addArrowKey(legend, worded(counted(std::llround(most), "transfer"), vocabulary), transferStyle(most));
    }

    bool anyOn = false;
    bool anyOff = false;
    for (const SpeciesId hybrid : network_.reticulations())
        for (const Arc& arc : network_[hybrid].arcs) {
            const bool on = isOn(subject_.switching, arc.parent, hybrid);
            anyOn = anyOn || (on && network_.isSecondary(arc.parent, hybrid));
            anyOff = anyOff || !on;
        }
    if (anyOn) addArrowKey(legend, "Reticulation arc", arcStyle(true));
    if (anyOff) legend.addLine("Switched off", arcStyle(false));
}

} // namespace reticule::summary
