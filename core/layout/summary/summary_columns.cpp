#include "core/layout/summary/summary_columns.h"

#include "core/histories/subfamilies.h"
#include "core/layout/summary/summary_tree.h"

#include <algorithm>

namespace reticule::summary {
namespace {

constexpr Font headFont{11, false, true};
constexpr double leastStep = 18;
constexpr double mostStep = 26;
constexpr double mostNameLength = 90;
constexpr double mostJoinsHeight = 60;

void drawAbsence(Sheet& sheet, Point at) {
    constexpr double arm = 2.6;
    sheet.lines({{at + Point{-arm, -arm}, at + Point{arm, arm}}, {at + Point{-arm, arm}, at + Point{arm, -arm}}},
                stroked(Ink::Muted, 0.8));
}

} // namespace

Columns::Columns(const HistorySubject& subject, const FigureOptions& options, const Sheet& ruler)
    : subject_(subject), ruler_(ruler), areFamilies_(subject.familyNames.size() > 1) {
    const History& history = subject.history;
    std::vector<int> columnOf(history.size());
    if (areFamilies_) {
        for (int i = 0; i < history.size(); ++i) {
            const int parent = history[i].parent;
            columnOf[i] = parent < 0 ? sizeOf(all_) : columnOf[parent];
            if (parent < 0) all_.push_back({subject.familyNames[all_.size()], -1});
        }
    } else {
        const Subfamilies subfamilies(history, subject.species);
        columnOf = subfamilies.of;
        all_.reserve(subfamilies.members.size());
        for (const Subfamilies::Member& member : subfamilies.members)
            all_.push_back(
                {subfamilyName(options.family, member.genes, sizeOf(all_)), member.root > 0 ? member.root : -1});
    }
    for (int i = 0; i < history.size(); ++i)
        if (history[i].gene != noGene) ++all_[columnOf[i]].copies[history[i].at];
    for (Column& column : all_) column.name = ruler.fitted(column.name, headFont, mostNameLength);
}

double Columns::arrange(double most) {
    const auto widestBadge = [&](const std::vector<Column>& columns) {
        int largest = 0;
        for (const Column& column : columns)
            for (const auto& [x, count] : column.copies) largest = std::max(largest, count);
        return std::max(leastStep, badgeAround(ruler_, {}, largest, 7).width() + 2);
    };
    const int fitting = static_cast<int>(std::clamp(most / widestBadge(all_), 2.0, 1e6));
    shown_.assign(all_.begin(), all_.begin() + std::min(fitting, sizeOf(all_)));
    if (shown_.size() < all_.size()) {
        Column pool{concat('+', sizeOf(all_) - fitting + 1), -1};
        for (int k = fitting - 1; k < sizeOf(all_); ++k)
            for (const auto& [x, count] : all_[k].copies) pool.copies[x] += count;
        shown_.back() = std::move(pool);
    }
    step_ = widestBadge(shown_);
    longestName_ = 0;
    for (const Column& column : shown_) longestName_ = std::max(longestName_, ruler_.widthOf(column.name, headFont));
    joinColumns();
    return step_ * sizeOf(shown_);
}

void Columns::joinColumns() {
    const History& history = subject_.history;
    std::vector<double> place(history.size(), -1);
    std::vector<int> level(history.size());
    for (int k = 0; k < sizeOf(shown_); ++k)
        if (shown_[k].root >= 0) place[shown_[k].root] = k;
    joins_.clear();
    levels_ = 0;
    for (int i = history.size() - 1; i >= 0; --i) {
        const auto [a, b] = history[i].children;
        const bool hasFirst = a >= 0 && place[a] >= 0;
        const bool hasSecond = b >= 0 && place[b] >= 0;
        if (hasFirst && hasSecond) {
            place[i] = (place[a] + place[b]) / 2;
            level[i] = 1 + std::max(level[a], level[b]);
            levels_ = std::max(levels_, level[i]);
            joins_.push_back({i, level[i], {place[a], place[b]}, {level[a], level[b]}});
        } else if (hasFirst || hasSecond) {
            place[i] = place[hasFirst ? a : b];
            level[i] = level[hasFirst ? a : b];
        }
    }
}

double Columns::spareWidth() const { return std::max(0.0, mostStep - step_) * sizeOf(shown_); }

double Columns::namesHeight() const { return (longestName_ > step_ - 2 ? longestName_ : headFont.size) + 7; }

double Columns::levelHeight() const { return std::min(10.0, mostJoinsHeight / std::max(1, levels_)); }

double Columns::headHeight() const { return namesHeight() + (levels_ > 0 ? levels_ * levelHeight() + 5 : 0); }

void Columns::paintJoins(Sheet& sheet, double left, double step, double bottom) const {
    const auto pointAt = [&](double place, int level) {
        return Point{left + step * (place + 0.5), bottom - level * levelHeight()};
    };
    for (const Join& join : joins_) {
        const auto [first, second] = join.places;
        sheet.line({pointAt(first, join.levels[0]), pointAt(first, join.level), pointAt(second, join.level),
                    pointAt(second, join.levels[1])},
                   stroked(Ink::Text, 1));
    }
    for (const Join& join : joins_)
        drawMark(sheet, subject_.history[join.node].event, pointAt((join.places[0] + join.places[1]) / 2, join.level))
            .as("subfamily-split", {Item::Node, join.node});
}

void Columns::paint(Sheet& sheet, double left, double width, const std::vector<SpeciesId>& rows, double pitch) const {
    if (shown_.empty()) return;
    const double step = width / sizeOf(shown_);
    const double top = -pitch / 2;
    const double bottom = top + pitch * sizeOf(rows);
    const double radius = std::min({8.5, pitch / 2 - 0.4, step / 2 - 1.5});
    for (int k = 0; k < sizeOf(shown_); ++k) {
        const Column& column = shown_[k];
        const Ink ink = isPool(k) ? Ink::Muted : familyInk(k);
        const Item item = isPool(k) || areFamilies_ ? Item{} : Item{Item::Cell, k};
        const double middle = left + step * (k + 0.5);
        const Box strip{middle - step / 2 + 0.7, top, middle + step / 2 - 0.7, bottom};
        sheet.box(strip, {{ink, 0.08}, {}, 1, 4}).as("subfamily", item);
        if (item) sheet.drawing.areas.emplace_back(Box{strip.left, top - namesHeight(), strip.right, bottom}, item);

        const bool turned = longestName_ > step_ - 2;
        const Point anchor{middle, turned ? top - 3 : top - namesHeight() / 2};
        Shape& head = sheet.text(anchor, column.name, headFont, ink, turned ? Align::End : Align::Middle);
        head.turned = turned;
        head.as("subfamily-name", item).updateBounds();

        for (int row = 0; row < sizeOf(rows); ++row) {
            if (!subject_.species.network.isLeaf(rows[row])) continue;
            const Point at{middle, pitch * row};
            const auto found = column.copies.find(rows[row]);
            if (found == column.copies.end()) drawAbsence(sheet, at);
            else if (found->second == 1) sheet.circle(at, 3.2, {ink}).as("one-copy", item);
            else drawBadge(sheet, at, found->second, radius, {ink}, Ink::Paper).as("subfamily-copies", item);
        }
    }
    paintJoins(sheet, left, step, top - namesHeight());
}

void Columns::addKeys(Legend& legend) const {
    if (all_.empty()) return;
    legend.add(areFamilies_ ? "One copy of a family" : "One copy of a subfamily", 8,
               [](Sheet& sheet, Point at) { sheet.circle(at, 3.2, {familyInk(0)}); });
    const std::size_t species = subject_.species.network.leaves().size();
    const auto lacksOne = [&](const Column& column) { return column.copies.size() < species; };
    if (std::ranges::any_of(shown_, lacksOne)) legend.add("None", 8, drawAbsence);
    std::set<Event> events;
    for (const Join& join : joins_) events.insert(subject_.history[join.node].event);
    for (const Event event : events)
        legend.addMark(concat(capitalised(worded(nameOf(event), subject_.caption.vocabulary)), " between subfamilies"),
                       event);
}

std::vector<std::string> Columns::liberties() const {
    if (shown_.size() == all_.size()) return {};
    const int pooled = sizeOf(all_) - sizeOf(shown_) + 1;
    return {concat("The last column pools ", pooled, areFamilies_ ? " families." : " subfamilies.")};
}

} // namespace reticule::summary
