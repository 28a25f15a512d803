#include "core/layout/summary/summary_tree.h"

#include "core/layout/history/plan.h"
#include "core/layout/history/species_order.h"

#include <algorithm>

namespace reticule::summary {
namespace {

constexpr double labelGap = 3;
constexpr double arrowRoom = 9;
constexpr double leastLength = 4;
constexpr int mostArrows = 40;
constexpr int mostPushes = 12;

} // namespace

Box badgeAround(const Sheet& sheet, Point at, int number, double radius) {
    const double digits = sheet.widthOf(std::to_string(number), boldFont);
    return Box::around(at, std::max(2 * radius, digits + 4), 2 * radius);
}

Tree::Tree(const HistorySubject& subject, const FigureOptions& options, const std::set<std::string>& rotated,
           const Sheet& ruler)
    : subject_(subject), network_(subject.species.network), options_(options), ruler_(ruler),
      shown_(network_.size(), !options.hideEmpty), children_(network_.size()), owner_(network_.size()),
      labels_(network_.size()), length_(network_.size()), at_(network_.size()) {
    means_.add(subject.history);
    for (const SpeciesId x : network_.upwards()) mostCopies_ = std::max(mostCopies_, copies(x));
    chooseNodes(rotated);
    writeLabels();
    chooseTransfers();
}

void Tree::chooseNodes(const std::set<std::string>& rotated) {
    for (const auto& [ends, count] : means_.transfers) {
        shown_[ends.first] = true;
        shown_[ends.second] = true;
    }
    for (const SpeciesId hybrid : network_.reticulations()) {
        shown_[hybrid] = true;
        for (const Arc& arc : network_[hybrid].arcs) shown_[arc.parent] = true;
    }
    shown_.back() = true;
    for (const SpeciesId x : network_.upwards()) {
        children_[x] = orderedChildren(network_, x, rotated);
        std::erase_if(children_[x], [&](SpeciesId y) { return !shown_[y]; });
        if (!children_[x].empty() || (network_.isLeaf(x) && copies(x) > 0)) shown_[x] = true;
        owner_[x] = children_[x].size() == 1 ? owner_[children_[x][0]] : x;
    }
    for (const SpeciesId x : network_.downwards())
        if (!shown_[x]) owner_[x] = owner_[network_.parent(x)];

    std::vector<SpeciesId> waiting{network_.root()};
    while (!waiting.empty()) {
        const SpeciesId x = waiting.back();
        waiting.pop_back();
        if (children_[x].empty()) rows_.push_back(x);
        waiting.insert(waiting.end(), children_[x].rbegin(), children_[x].rend());
    }
}

void Tree::writeLabels() {
    const auto add = [&](SpeciesId x, std::string text, const Font& font, Ink ink, std::string_view classes) {
        const double width = ruler_.widthOf(text, font);
        labels_[x].push_back({std::move(text), font, ink, classes, width});
    };
    const auto addCounts = [&](Measure measure, std::string_view sign, std::string_view letter, const Font& font,
                               Ink ink) {
        std::map<SpeciesId, int> counts;
        for (const SpeciesId x : network_.upwards()) counts[owner_[x]] += static_cast<int>(means_.at(x, measure));
        for (const auto& [x, count] : counts)
            if (count > 0)
                add(x, concat(sign, count, letter), font, ink, measureIds[static_cast<std::size_t>(measure)]);
    };
    for (const SpeciesId hybrid : network_.reticulations()) {
        const std::vector<Arc>& arcs = network_[hybrid].arcs;
        std::vector<std::string> gammas;
        for (std::size_t i = 1; i < arcs.size(); ++i)
            if (const std::optional<double> gamma = arcs[i].gamma) gammas.push_back(decimal(*gamma, 2));
        if (!gammas.empty()) add(hybrid, "γ " + joined(gammas, ", "), numberFont, Ink::Muted, "gamma");
    }
    for (const SpeciesId x : network_.upwards()) {
        std::string name = isFork(x) ? options_.innerLabel(network_[x].name) : "";
        if (!name.empty()) add(x, std::move(name), numberFont, Ink::Text, "species-name");
    }
    // The letters tell the kinds apart in grey.
    addCounts(Measure::Duplications, "+", "", boldFont, Ink::Duplication);
    addCounts(Measure::TransfersIn, "+", "T", boldFont, Ink::Transfer);
    addCounts(Measure::Conversions, "", "C", boldFont, Ink::Conversion);
    addCounts(Measure::ExtraLineages, "+", "L", boldFont, Ink::Conversion);
    addCounts(Measure::Losses, "−", "", numberFont, Ink::Muted);
}

void Tree::chooseTransfers() {
    transfers_.reserve(means_.transfers.size());
    for (const auto& [ends, count] : means_.transfers) {
        // One that follows a reticulation arc has that arc for its arrow.
        const auto isDonor = [donor = ends.first](const Arc& arc) { return arc.parent == donor; };
        if (std::ranges::none_of(network_[ends.second].arcs, isDonor))
            transfers_.push_back({ends.first, ends.second, count});
    }
    std::ranges::stable_sort(transfers_, std::greater{}, &Transfer::count);
    for (; sizeOf(transfers_) > mostArrows; transfers_.pop_back())
        unshownTransfers_ += static_cast<int>(transfers_.back().count);
}

bool Tree::hasBadge(SpeciesId x) const {
    if (!shown_[x]) return false;
    return network_.isLeaf(x) || (isFork(x) && copies(x) > 0 && detail_ <= Detail::Full);
}

bool Tree::hasLabels(SpeciesId x) const { return shown_[x] && (detail_ != Detail::TipsOnly || network_.isLeaf(x)); }

double Tree::reach(SpeciesId x) const {
    if (network_.isLeaf(x)) return tipReach_;
    return hasBadge(x) ? badgeAround(ruler_, {}, copies(x), radius()).right : 3;
}

double Tree::labelsWidth(SpeciesId x) const {
    double width = handleRoom(x);
    if (!hasLabels(x)) return width;
    for (const Label& label : labels_[x]) width += label.width + labelGap;
    return width;
}

double Tree::handleRoom(SpeciesId x) const {
    if (!network_.isReticulation(x)) return 0;
    const SpeciesNode& node = network_[x];
    const bool hasHandle = options_.room.onScreen && !subject_.switching.empty();
    const double width =
        hasHandle ? plan::handleWidth(ruler_, node.name, sizeOf(node.arcs)) : ruler_.widthOf(node.name, boldFont);
    return width + 2 * labelGap;
}

double Tree::thickness(SpeciesId x) const {
    const double most = std::clamp(pitch_ - 13, 4.0, 9.0) - (network_.isTree() ? 0 : 1);
    return copies(x) == 0 ? 1 : 2 + (most - 2) * copies(x) / std::max(mostCopies_, 4);
}

double Tree::labelY(SpeciesId x) const { return dense_ ? at_[x].y : at_[x].y - thickness(x) / 2 - 6.2; }

Box Tree::handleBox(SpeciesId x) const {
    const double right = at_[x].x - reach(x) - labelGap;
    const double left = right - handleRoom(x) + 2 * labelGap;
    const double half = options_.room.onScreen ? plan::handleHeight / 2 : 5.5;
    const double y = dense_ ? at_[x].y : labelY(x) + 5.5 - half;
    return {left, y - half, right, y + half};
}

std::vector<Box> Tree::labelBoxes(SpeciesId x) const {
    std::vector<Box> boxes;
    if (!hasLabels(x)) return boxes;
    boxes.reserve(labels_[x].size());
    double left = at_[x].x - reach(x) - labelsWidth(x) + 1;
    for (const Label& label : labels_[x]) {
        boxes.push_back({left, labelY(x) - 5.5, left + label.width, labelY(x) + 5.5});
        left += label.width + labelGap;
    }
    return boxes;
}

double Tree::leastPitch(bool dense) const {
    if (options_.room.onScreen && !network_.isTree()) return plan::handleHeight + 10;
    return dense ? 12.5 : 17;
}

/// Moves nodes back, where an arrow would point backwards or an arc would slant. Returns whether any moved.
bool Tree::pushBack() {
    bool moved = false;
    const auto atLeast = [&](SpeciesId x, double depth) {
        moved = moved || depth > depth_[x];
        depth_[x] = std::max(depth_[x], depth);
    };
    for (const SpeciesId hybrid : network_.reticulations()) atLeast(hybrid, depth_[network_[hybrid].arcs[1].parent]);
    for (const auto& [donor, recipient, count] : transfers_) {
        if (donor == network_.root()) continue;
        const SpeciesId above = network_.parent(donor);
        atLeast(above, depth_[recipient] + reach(recipient) + labelsWidth(recipient) + arrowRoom + reach(above));
    }
    return moved;
}

double Tree::arrange(Detail detail, bool dense) {
    detail_ = detail;
    dense_ = dense;
    tipReach_ = radius();
    for (const SpeciesId x : rows_) tipReach_ = std::max(tipReach_, badgeAround(ruler_, {}, copies(x), radius()).right);
    for (const SpeciesId x : network_.upwards()) {
        const double start = x == network_.root() ? leastLength : reach(network_.parent(x)) + 2;
        length_[x] = start + labelsWidth(x) + reach(x);
    }
    std::set<SpeciesId> touched;
    for (const Transfer& transfer : transfers_) touched.insert({transfer.donor, transfer.recipient});
    for (const SpeciesId x : touched) length_[x] += detail == Detail::TipsOnly ? 0 : arrowRoom;

    depth_.assign(network_.size(), 0);
    for (int round = 0;; ++round) {
        for (const SpeciesId x : network_.upwards())
            for (const SpeciesId y : network_[x].children)
                if (shown_[y])
                    depth_[x] = std::max(depth_[x], depth_[y] + (network_.isSecondary(x, y) ? 0 : length_[y]));
        if (detail != Detail::InStep || !pushBack()) break;
        if (round == mostPushes) return Room::any; // no dating allows them all
    }
    return length_.back() + depth_.back() + tipReach_;
}

void Tree::place(double width, double pitch) {
    pitch_ = pitch;
    const double tips = width - tipReach_;
    const double stretch = (tips - length_.back()) / std::max(1.0, depth_.back());
    for (int row = 0; row < sizeOf(rows_); ++row) at_[rows_[row]].y = pitch * row;
    for (const SpeciesId x : network_.upwards()) {
        at_[x].x = tips - stretch * depth_[x];
        if (!children_[x].empty()) at_[x].y = (at_[children_[x].front()].y + at_[children_[x].back()].y) / 2;
    }
    // A hybrid slides back towards its donors, which shortens their arcs.
    for (const SpeciesId x : network_.downwards()) {
        if (!network_.isReticulation(x)) continue;
        double earliest = at_[network_.parent(x)].x + length_[x];
        for (const Arc& arc : network_[x].arcs) earliest = std::max(earliest, at_[arc.parent].x);
        at_[x].x = std::min(at_[x].x, earliest);
    }
}

std::vector<std::string> Tree::liberties() const {
    std::vector<std::string> taken;
    if (detail_ == Detail::NoInnerCopies)
        taken.emplace_back("Ancestors’ copies are shown only by the width of their branches.");
    if (detail_ == Detail::TipsOnly) taken.emplace_back("There is no room for the numbers of ancestral branches.");
    if (unshownTransfers_ > 0)
        taken.push_back(concat("No arrow is drawn for ",
                               worded(counted(unshownTransfers_, "transfer"), subject_.caption.vocabulary),
                               " on the least used routes."));
    return taken;
}

} // namespace reticule::summary
