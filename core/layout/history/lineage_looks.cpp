#include "core/layout/history/lineage_looks.h"
#include "core/base/text.h"
#include "core/histories/subfamilies.h"

#include <algorithm>
#include <array>

namespace reticule {

namespace {

constexpr int mostKeys = 3 * familyInks;

/// Line styles take over in greyscale, and once the colours run out.
Pen penFor(int index, const FigureOptions& options) {
    constexpr std::array dashes{Dash::Solid, Dash::LongDashed, Dash::Dotted, Dash::Dashed};
    const int style = options.greyscale ? index : index / familyInks;
    return {familyInk(index), dashes[style % dashes.size()]};
}

void tellFamiliesApart(const HistorySubject& subject, const FigureOptions& options, LineageLooks& looks) {
    const History& history = subject.history;
    int family = 0;
    for (int i = 0; i < history.size(); ++i) {
        if (history[i].parent >= 0) {
            looks.pens[i] = looks.pens[history[i].parent];
            continue;
        }
        looks.pens[i] = penFor(family, options);
        if (family < mostKeys) looks.keys.emplace_back(subject.familyNames[family], looks.pens[i]);
        ++family;
    }
}

void tellSubfamiliesApart(const HistorySubject& subject, const FigureOptions& options, LineageLooks& looks) {
    const Subfamilies subfamilies(subject.history, subject.species);
    if (subfamilies.count() < 2) return;
    for (int i = 0; i < subject.history.size(); ++i)
        if (subfamilies.of[i] >= 0) looks.pens[i] = penFor(subfamilies.of[i], options);
    for (int k = 0; k < std::min(subfamilies.count(), mostKeys); ++k)
        looks.keys.emplace_back(subfamilyName(options.family, subfamilies.members[k].genes, k), penFor(k, options));
}

void applyColours(const History& history, const std::map<Signature, int>& colours, LineageLooks& looks) {
    const std::vector<Signature> below = history.signatures();
    std::vector<Ink> given(history.size(), Ink::None);
    for (int i = 0; i < history.size(); ++i) {
        if (const auto own = colours.find(below[i]); own != colours.end()) given[i] = familyInk(own->second);
        else if (history[i].parent >= 0) given[i] = given[history[i].parent];
        if (given[i] != Ink::None) looks.pens[i].ink = given[i];
    }
}

void applyNotes(const History& history, const std::map<EventKey, std::string>& notes, LineageLooks& looks) {
    const std::vector<EventKey> keys = keysOf(history);
    for (int i = 0; i < history.size(); ++i) {
        const auto note = notes.find(keys[i]);
        if (note == notes.end()) continue;
        // A speciation shares its key with the loss that follows it, and the loss is the news.
        if (const int parent = history[i].parent; parent >= 0 && keys[parent] == keys[i]) looks.notes.erase(parent);
        looks.notes[i] = note->second;
    }
}

} // namespace

LineageLooks LineageLooks::of(const std::vector<int>& nodeOf) const {
    LineageLooks part;
    for (int i = 0; i < sizeOf(nodeOf); ++i) {
        part.pens.push_back(pens[nodeOf[i]]);
        if (const auto note = notes.find(nodeOf[i]); note != notes.end()) part.notes[i] = note->second;
    }
    part.keys = keys;
    return part;
}

LineageLooks looksOf(const HistorySubject& subject, const FigureOptions& options) {
    const History& history = subject.history;
    LineageLooks looks{.pens = std::vector<Pen>(history.size())};
    if (subject.familyNames.size() > 1) tellFamiliesApart(subject, options, looks);
    else if (options.colourSubfamilies.value_or(options.room.onScreen &&
                                                subject.caption.vocabulary == Vocabulary::Genes))
        tellSubfamiliesApart(subject, options, looks);
    if (!options.family.lineageColours.empty()) applyColours(history, options.family.lineageColours, looks);
    if (!options.family.notes.empty()) applyNotes(history, options.family.notes, looks);
    return looks;
}

std::vector<Ink> branchInks(const Network& network, const FigureOptions& options) {
    std::vector<Ink> inks(network.size(), Ink::None);
    for (const SpeciesId x : network.downwards()) {
        const auto clade = options.cladeColours.find(network[x].name);
        if (clade != options.cladeColours.end()) inks[x] = familyInk(clade->second);
        else if (x != network.root()) inks[x] = inks[network.parent(x)];
    }
    for (const SpeciesId x : network.upwards())
        if (const auto own = options.branchColours.find(network[x].name); own != options.branchColours.end())
            inks[x] = familyInk(own->second);
    return inks;
}

} // namespace reticule
