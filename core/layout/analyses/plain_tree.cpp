#include "core/layout/analyses/plain_tree.h"

#include "core/layout/history/species_order.h"

#include <algorithm>
#include <set>
#include <utility>

namespace reticule {

namespace {

constexpr double apart = 10; // between two upright arcs

/// By node, its steps from the present.
std::vector<int> levelsOf(const Network& network, const std::vector<PlainTree::Branches>& contemporaries) {
    std::vector<int> level(network.size());
    for (std::size_t round = 0;; ++round) {
        for (const SpeciesId x : network.upwards())
            for (const SpeciesId y : network[x].children)
                level[x] = std::max(level[x], level[y] + (network.isSecondary(x, y) || network[y].resolves ? 0 : 1));
        for (const SpeciesId x : network.downwards())
            if (network[x].resolves) level[x] = level[network.parent(x)];
        // A chain of pushes goes through each pair at most twice, if any dating allows them all.
        if (round == 2 * contemporaries.size()) return level;
        for (const auto& [a, b] : contemporaries)
            for (const auto& [x, y] : {std::pair(a, b), {b, a}})
                if (x != network.root()) level[network.parent(x)] = std::max(level[network.parent(x)], level[y] + 1);
    }
}

/// From 0 outwards, to the left and to the right in turn.
double nextShift(double shift) { return shift < 0 ? -shift : -shift - apart; }

/// Slides the ends of secondary arcs along their branches, where two arcs would share a line.
void spreadArcs(PlainTree& tree, const std::set<std::string>& rotated) {

    std::vector<Box> taken;
    for (const SpeciesId hybrid : tree.network.reticulations()) {
        const SpeciesId donor = tree.network[hybrid].arcs[1].parent;
        Point& from = tree.at[donor];
        Point& to = tree.at[hybrid];
        // An upright arc is the only kind that can hide another, and a fork cannot slide.
        const bool slides = orderedChildren(tree.network, donor, rotated).size() < 2 &&
                            orderedChildren(tree.network, hybrid, rotated).size() < 2;
        const auto boxAt = [&](double shift) {
            return Box::around((from + to) * 0.5 + Point{shift, 0}, apart - 1, std::abs(from.y - to.y) + 2);
        };
        if (from.x != to.x) continue;
        for (double shift = 0; slides && std::abs(shift) < tree.step - 2; shift = nextShift(shift)) {
            if (std::ranges::any_of(taken, [&](const Box& box) { return box.meets(boxAt(shift)); })) continue;
            to.x += shift;
            from.x = to.x;
            break;
        }
        taken.push_back(boxAt(0));
    }
}

} // namespace

PlainTree::PlainTree(const Species& species, const FigureOptions& figureOptions, double pitch, bool rowForEach,
                     const std::vector<Branches>& contemporaries, double width)
    : network(species.network), options(figureOptions), at(network.size()), rowOf(network.size()) {
    const std::set<std::string> rotated = options.rotated ? *options.rotated : shortestOrder(species, {});
    const std::vector<int> level = levelsOf(network, contemporaries);
    // The forks of a polytomy are drawn as one, in the row of the first.
    std::vector<SpeciesId> firstFork(network.size(), noSpecies);
    for (const SpeciesId x : network.downwards()) {
        if (network[x].resolves) firstFork[x] = firstFork[network.parent(x)];
        if (firstFork[x] == noSpecies && orderedChildren(network, x, rotated).size() == 2) firstFork[x] = x;
    }
    const auto hasForkRow = [&](SpeciesId x) { return rowForEach && firstFork[x] == x; };
    std::vector<int> rows(network.size());
    for (const SpeciesId x : network.upwards()) {
        const std::vector<SpeciesId> children = orderedChildren(network, x, rotated);
        rowOf[x] = children.size() == 1 ? rowOf[children[0]] : x;
        if (firstFork[x] != noSpecies) rowOf[x] = firstFork[x];
        rows[x] = children.empty() || hasForkRow(x) ? 1 : 0;
        for (const SpeciesId y : children) rows[x] += rows[y];
    }
    const double wantedWidth = rowForEach ? 260 : 520;
    const double leastStep = rowForEach ? 16 : 34;
    constexpr double mostStep = 90;
    step = std::clamp(wantedWidth / std::max(1, level.back()), leastStep, mostStep);
    if (width != Room::any) step = width / (level.back() + 0.5);
    height = pitch * (rows.back() - 1);
    std::vector<int> firstRow(network.size());

    for (const SpeciesId x : network.downwards()) {
        int row = firstRow[x];
        for (const SpeciesId y : orderedChildren(network, x, rotated)) {
            firstRow[y] = row;
            row += rows[y] + (hasForkRow(x) ? 1 : 0);
        }
    }
    for (const SpeciesId x : network.upwards()) {
        const std::vector<SpeciesId> children = orderedChildren(network, x, rotated);
        at[x].x = -step * level[x];
        if (children.empty()) at[x].y = pitch * firstRow[x];
        else if (hasForkRow(x)) at[x].y = pitch * (firstRow[children.back()] - 1);
        else at[x].y = (at[children.front()].y + at[children.back()].y) / 2;
    }
    spreadArcs(*this, rotated);
}

std::vector<double> PlainTree::paint(Sheet& sheet, const std::function<Style(SpeciesId)>& styleOf, const Font& font,
                                     double nameWidth) const {
    sheet.group("species");
    std::vector<double> ends;
    for (const SpeciesId x : network.upwards()) {
        Path path{{startOf(x), at[x].y}, at[x]};
        if (x != network.root() && at[network.parent(x)].y != at[x].y) path.insert(path.begin(), at[network.parent(x)]);
        sheet.line(path, styleOf(x)).as("branch", {Item::Lineage, x});
        if (!network.isLeaf(x)) {
            ends.push_back(at[x].x);
            continue;
        }
        const std::string name = sheet.fitted(options.shownName(network[x].name, true), font, nameWidth);
        Shape& label = sheet.text(at[x] + Point{nameGap, 0}, name, font);
        label.as("species-name", {Item::Species, x});
        ends.push_back(label.bounds.right);
    }
    return ends;
}

Font speciesFont(const FigureOptions& options, double pitch) {
    const double size = options.room.hasWidth() ? std::min(options.speciesSize, pitch / 1.3) : options.speciesSize;
    return {std::max(Room::leastText, size), true};
}

double speciesNamesWidth(const Sheet& sheet, const Network& network, const FigureOptions& options, const Font& font) {
    constexpr double mostShare = 0.45;
    double width = 0;
    for (const SpeciesId x : network.leaves())
        width = std::max(width, sheet.widthOf(options.shownName(network[x].name, true), font));
    return std::min(width, mostShare * sheet.drawing.room.innerWidth());
}

} // namespace reticule
