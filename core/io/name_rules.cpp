#include "core/io/name_rules.h"

#include "core/base/names.h"
#include "core/base/text.h"

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

/// The fewest edits that turn `part` into some stretch of `text` (Sellers 1980).
int distanceWithin(std::string_view part, std::string_view text) {
    std::vector<int> row(text.size() + 1);
    for (const char c : part) {
        int diagonal = row[0];
        ++row[0];
        for (std::size_t j = 1; j < row.size(); ++j) {
            const int deletion = row[j] + 1;
            const int insertion = row[j - 1] + 1;
            const int substitution = diagonal + (c == text[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({deletion, insertion, substitution});
        }
    }
    return std::ranges::min(row);
}

} // namespace

std::string_view describe(NameRule rule) {
    static constexpr std::array texts{"follows the rule that fits most",
                                      "is its species",
                                      "starts with its species",
                                      "ends with its species",
                                      "holds its species between separators",
                                      "is its species and a number",
                                      "fits a pattern"};
    return texts[static_cast<std::size_t>(rule)];
}

bool fitsGlob(std::string_view pattern, std::string_view text) {
    const std::size_t first = pattern.find('*');
    if (first == std::string_view::npos) return pattern == text;
    const std::size_t last = pattern.rfind('*');
    const std::size_t tail = pattern.size() - last - 1;
    if (first + tail > text.size() || !text.starts_with(pattern.substr(0, first)) ||
        !text.ends_with(pattern.substr(last + 1)))
        return false;
    text = text.substr(first, text.size() - first - tail);
    for (std::size_t at = first + 1; at <= last;) {
        const std::string_view piece = pattern.substr(at, pattern.find('*', at) - at);
        const std::size_t found = text.find(piece);
        if (found == std::string_view::npos) return false;
        text.remove_prefix(found + piece.size());
        at += piece.size() + 1;
    }
    return true;
}

SpeciesNames::SpeciesNames(const Network& network) : network_(network) {
    const auto add = [](auto& index, std::string_view name, SpeciesId x) {
        std::string text = composed(name);
        Spellings& alike = index[loosened(text)];
        if (alike.empty() || alike.back().species != x) alike.push_back({std::move(text), x});
    };
    std::unordered_map<std::string, Spellings> others;
    for (const SpeciesId x : network.leaves()) {
        const std::string& name = network[x].name;
        add(byLooseName_, name, x);
        if (withoutAdditions(name) != name) add(others, withoutAdditions(name), x);
        for (const std::string& synonym : network[x].synonyms) add(others, synonym, x);
    }
    byLooseName_.merge(others); // a species' own name comes before another's synonym
    for (const auto& [name, alike] : byLooseName_) lengths_.push_back(name.size());
    std::ranges::sort(lengths_, std::greater{});
    lengths_.erase(std::unique(lengths_.begin(), lengths_.end()), lengths_.end());
}

SpeciesId SpeciesNames::choose(const Spellings& alike, std::string_view text) {
    if (alike.size() == 1) return alike[0].species;
    const auto theOneThat = [&](const auto& fits) {
        return std::ranges::count_if(alike, fits) == 1 ? std::ranges::find_if(alike, fits)->species : noSpecies;
    };
    const SpeciesId exact = theOneThat([&](const Spelling& each) { return each.text == text; });
    return exact != noSpecies ? exact
                              : theOneThat([&](const Spelling& each) { return folded(each.text) == folded(text); });
}

SpeciesId SpeciesNames::whole(std::string_view name) const {
    for (const std::string_view form : {name, withoutAdditions(name)}) {
        const std::string text = composed(form);
        const auto alike = byLooseName_.find(loosened(text));
        if (alike != byLooseName_.end()) return choose(alike->second, text);
    }
    return noSpecies;
}

SpeciesId SpeciesNames::find(NameRule rule, std::string_view written, std::string_view pattern) const {
    const std::string name = composed(written);
    const std::string loose = loosened(name);
    const std::string lower = rule == NameRule::Pattern ? folded(name) : "";
    const std::string glob = rule == NameRule::Pattern ? folded(composed(pattern)) : "";
    const std::size_t size = name.size();
    const auto fits = [&](std::size_t from, std::size_t to) {
        const bool opens = from == 0 || !isLetterOrDigit(name[from - 1]);
        const bool closes = to == size || !isLetterOrDigit(name[to]);
        switch (rule) {
        case NameRule::Whole: return from == 0 && to == size;
        case NameRule::Holds: return opens && closes && from > 0 && to < size;
        case NameRule::Numbered: return closes || isDigit(name[to]);
        case NameRule::Pattern: {
            const std::size_t hole = glob.find(speciesPlaceholder);
            const std::string_view text = lower;
            return hole != std::string::npos &&
                   fitsGlob(std::string_view(glob).substr(0, hole), text.substr(0, from)) &&
                   fitsGlob(std::string_view(glob).substr(hole + speciesPlaceholder.size()), text.substr(to));
        }
        case NameRule::Infer:
        case NameRule::Starts:
        case NameRule::Ends: break;
        }
        return opens && closes;
    };
    for (const std::size_t length : lengths_) {
        if (length > size) continue;
        const bool anywhere = rule == NameRule::Holds || rule == NameRule::Pattern;
        SpeciesId found = noSpecies;
        for (std::size_t from = rule == NameRule::Ends ? size - length : 0;
             from <= (anywhere || rule == NameRule::Ends ? size - length : 0); ++from) {
            if (!fits(from, from + length)) continue;
            const auto alike = byLooseName_.find(loose.substr(from, length));
            if (alike == byLooseName_.end()) continue;
            const SpeciesId x = choose(alike->second, std::string_view(name).substr(from, length));
            if (x == noSpecies || (found != noSpecies && x != found)) return noSpecies; // it can be read two ways
            found = x;
        }
        if (found != noSpecies) return found;
    }
    return noSpecies;
}

SpeciesId SpeciesNames::nearest(std::string_view name) const {
    const std::string lower = folded(name.substr(0, 200));
    std::pair<double, SpeciesId> best{0.4, noSpecies};
    for (const SpeciesId x : network_.leaves()) {
        const std::string species = folded(network_[x].name.substr(0, 200));
        // The constant keeps a short name from winning by being found inside almost anything.
        const double error = (distanceWithin(species, lower) + 0.5) / static_cast<double>(species.size());
        if (error < best.first) best = {error, x};
    }
    return best.second;
}

} // namespace reticule
