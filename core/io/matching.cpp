#include "core/io/matching.h"

#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/io/family_maps.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <span>

namespace reticule {
namespace {

std::vector<GeneMatch> leavesOf(const ParsedTree& tree, const SpeciesNames& names) {
    std::vector<GeneMatch> leaves;
    const std::vector<int> childCount = tree.childCounts();
    leaves.reserve(std::ranges::count(childCount, 0));
    for (int i = 0; i < sizeOf(tree.nodes); ++i) {
        if (childCount[i] > 0) continue;
        GeneMatch& leaf = leaves.emplace_back(GeneMatch{.gene = tree.nodes[i].label});
        for (const std::string& name : tree.nodes[i].species)
            if (leaf.stated.empty() || (names.whole(leaf.stated) == noSpecies && names.whole(name) != noSpecies))
                leaf.stated = name;
    }
    return leaves;
}

/// The species of each leaf under a rule. Missing as soon as more than `mostMisses` find none.
std::optional<std::vector<SpeciesId>> applyRule(NameRule rule, const std::vector<GeneMatch*>& leaves,
                                                const SpeciesNames& names, const std::string& pattern, int mostMisses) {
    constexpr int leavesEach = 4096;
    std::vector<SpeciesId> found(leaves.size());
    std::atomic<int> misses = 0;
    inParallel(1 + sizeOf(leaves) / leavesEach, 0, {}, {}, [&](int part) {
        if (misses > mostMisses) return;
        int missed = 0;
        for (int i = part * leavesEach; i < std::min(sizeOf(leaves), (part + 1) * leavesEach); ++i) {
            found[i] = names.find(rule, leaves[i]->gene, pattern);
            if (found[i] == noSpecies) ++missed;
        }
        misses += missed;
    });
    if (misses > mostMisses) return std::nullopt;
    return found;
}

void matchByName(const std::vector<GeneMatch*>& open, const SpeciesNames& names, const Network& network,
                 const MatchOptions& options, Matching& out) {

    const auto fitted = [](const std::vector<SpeciesId>& found) {
        return sizeOf(found) - static_cast<int>(std::ranges::count(found, noSpecies));
    };
    std::vector<SpeciesId> best(open.size(), noSpecies);
    const bool infer = options.rule == NameRule::Infer;
    if (!infer) {
        out.rule = options.rule;
        best = applyRule(options.rule, open, names, options.pattern, sizeOf(open)).value_or(best);
    }
    for (const NameRule rule :
         {NameRule::Whole, NameRule::Starts, NameRule::Ends, NameRule::Holds, NameRule::Numbered}) {
        if (!infer || (out.rule == NameRule::Whole && fitted(best) == sizeOf(open))) break;
        auto asGood = applyRule(rule, open, names, options.pattern, sizeOf(open) - fitted(best));
        if (!asGood) continue;
        std::vector<SpeciesId>& found = *asGood;
        if (fitted(found) > fitted(best)) {
            best = std::move(found);
            out.rule = rule;
            out.ambiguity.reset();
        } else if (rule != NameRule::Numbered && fitted(found) == fitted(best) && found != best) {
            const auto i = std::ranges::mismatch(found, best).in1 - found.begin();
            const auto reading = [&](NameRule by, SpeciesId x) {
                return concat(x == noSpecies ? "no species" : inQuotes(network[x].name), " if a name ", describe(by));
            };
            out.rivals = {out.rule, rule};
            out.ambiguity = concat("Gene names can be read two ways: ", inQuotes(open[i]->gene), " belongs to ",
                                   reading(out.rule, best[i]), ", but to ", reading(rule, found[i]), ".");
        }
    }
    if (out.ambiguity) out.rule = NameRule::Infer;
    for (std::size_t i = 0; i < open.size() && !out.ambiguity; ++i)
        if (best[i] != noSpecies) *open[i] = {std::move(open[i]->gene), best[i], MatchSource::Name};
}

/// Appends a leaf once for each of its homes.
void addAtHomes(std::vector<GeneMatch>& leaves, const std::string& gene, const Homes& homes, MatchSource source,
                const SpeciesNames& names) {
    const int first = sizeOf(leaves);
    for (const std::string& home : homes) {
        const SpeciesId species = names.whole(home);
        const auto earlier = std::span(leaves).subspan(first);
        if (species != noSpecies && std::ranges::count(earlier, species, &GeneMatch::species) > 0) continue;
        leaves.push_back({gene, species, source, home, !earlier.empty()});
    }
}

/// The leaves of a tree, with the species that they are given outright. The others are left for a name rule.
std::vector<GeneMatch> statedLeavesOf(int tree, const std::vector<GeneMatch>& written, const FamilyMaps& tables,
                                      const SpeciesNames& names, const MatchOptions& options, bool severalHosts) {
    std::vector<GeneMatch> leaves;
    leaves.reserve(written.size());
    for (const GeneMatch& leaf : written) {
        if (const auto hand = options.assigned.find(leaf.gene); hand != options.assigned.end()) {
            Homes homes = splitAt(hand->second, "\t");
            if (!severalHosts || homes.empty()) homes = {hand->second};
            addAtHomes(leaves, leaf.gene, homes, MatchSource::Hand, names);
        } else if (leaf.gene.ends_with(lostSuffix)) {
            leaves.emplace_back(leaf).source = MatchSource::Lost;
        } else if (const Homes* mapped = tables.homesOf(tree, leaf.gene)) {
            addAtHomes(leaves, leaf.gene, *mapped, MatchSource::Map, names);
        } else if (!leaf.stated.empty() && names.whole(leaf.stated) != noSpecies) {
            addAtHomes(leaves, leaf.gene, {leaf.stated}, MatchSource::Tag, names);
        } else {
            leaves.push_back(leaf);
        }
    }
    return leaves;
}

} // namespace

std::string Matching::summary(Vocabulary vocabulary) const {
    std::map<MatchSource, int> bySource;
    for (const auto& leaves : byTree)
        for (const GeneMatch& leaf : leaves) bySource[leaf.source] += leaf.isUnknown() || leaf.isFurtherHost ? 0 : 1;
    std::vector<std::string> parts;
    const auto add = [&](MatchSource source, const std::string& how) {
        if (bySource[source] > 0) parts.push_back(counted(bySource[source], worded("gene", vocabulary)) + how);
    };
    add(MatchSource::Hand, " by hand");
    add(MatchSource::Map, " by the map");
    add(MatchSource::Tag, " by species tags");
    add(MatchSource::Name, concat(" by the rule that a name ", describe(rule)));
    std::string out = parts.empty() ? "No gene found its species." : concat("Matched ", joined(parts, ", "), ".");
    if (bySource[MatchSource::Lost] > 0)
        out += concat(" Left out ", counted(bySource[MatchSource::Lost], "leaf", "leaves"), " marked as lost.");
    return out;
}

Matching matchGenes(const std::vector<TreeEntry>& trees, const Network& network, const std::vector<SourceFile>& maps,
                    const MatchOptions& options, bool severalHosts) {
    Matching out;
    const SpeciesNames names(network);
    const FamilyMaps tables(maps, trees, names, severalHosts);
    out.byTree.resize(trees.size());
    inParallel(sizeOf(trees), 0, {}, {}, [&](int tree) {
        const std::vector<GeneMatch> written = leavesOf(trees[tree].unpacked(), names);
        out.byTree[tree] = statedLeavesOf(tree, written, tables, names, options, severalHosts);
    });
    std::vector<GeneMatch*> open;
    for (std::vector<GeneMatch>& leaves : out.byTree)
        for (GeneMatch& leaf : leaves)
            if (leaf.source == MatchSource::None) open.push_back(&leaf);
    matchByName(open, names, network, options, out);
    for (const auto& leaves : out.byTree)
        out.unknown += static_cast<int>(std::ranges::count_if(leaves, &GeneMatch::isUnknown));
    return out;
}

} // namespace reticule
