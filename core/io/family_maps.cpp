#include "core/io/family_maps.h"

#include "core/base/names.h"
#include "core/base/text.h"

#include <algorithm>

namespace reticule {

namespace {

constexpr int noMap = -1;

/// By each start of a map's name that a separator follows, the map, or `noMap` if several start so.
std::unordered_map<std::string, int> mapsByStart(const std::vector<SourceFile>& maps) {
    std::unordered_map<std::string, int> byStart;
    for (int map = 0; map < sizeOf(maps); ++map) {
        const std::string name = baseNameOf(maps[map].name);
        for (std::size_t end = 1; end <= name.size(); ++end) {
            if (end < name.size() && isLetterOrDigit(name[end])) continue;
            const auto [entry, fresh] = byStart.emplace(name.substr(0, end), map);
            if (!fresh) entry->second = noMap;
        }
    }
    // "OG1.link" is the map of OG1, though "OG1_2.link" starts the same.
    for (int map = 0; map < sizeOf(maps); ++map) byStart[stemOf(maps[map].name)] = map;
    return byStart;
}

/// A family's name may still have extensions, as "f1.fa" has.
int mapOf(std::string family, const std::unordered_map<std::string, int>& byStart) {
    while (!byStart.contains(family) && stemOf(family) != family) family = stemOf(family);
    const auto found = byStart.find(family);
    return found == byStart.end() ? noMap : found->second;
}

void addGenes(std::unordered_set<std::string>& genes, const ParsedTree& tree) {
    const std::vector<int> childCount = tree.childCounts();
    for (int v = 0; v < sizeOf(tree.nodes); ++v)
        if (childCount[v] == 0) genes.insert(comparable(tree.nodes[v].label));
}

} // namespace

FamilyMaps::FamilyMaps(const std::vector<SourceFile>& maps, const std::vector<TreeEntry>& trees,
                       const SpeciesNames& species, bool severalHosts)
    : mapOfTree_(trees.size(), noMap), shared_(severalHosts) {
    if (maps.empty()) return;
    std::map<int, std::unordered_set<std::string>> genesOfMap;
    if (maps.size() > 1) {
        const auto byStart = mapsByStart(maps);
        for (int tree = 0; tree < sizeOf(trees); ++tree) {
            mapOfTree_[tree] = mapOf(trees[tree].tree.name, byStart);
            if (mapOfTree_[tree] != noMap) addGenes(genesOfMap[mapOfTree_[tree]], trees[tree].unpacked());
        }
    }
    std::unordered_set<std::string> allGenes;
    if (genesOfMap.size() < maps.size())
        for (const TreeEntry& entry : trees) addGenes(allGenes, entry.unpacked());

    bool anyRow = false;
    for (int map = 0; map < sizeOf(maps); ++map) {
        const bool isOwn = genesOfMap.contains(map);
        GeneMap table(maps[map], species, isOwn ? genesOfMap[map] : allGenes, severalHosts);
        anyRow = anyRow || !table.empty();
        if (isOwn) own_.emplace(map, std::move(table));
        else shared_.add(table, maps[map].name);
    }
    if (!anyRow)
        throw Refusal({maps[0].name},
                      "No row of this map names both a gene of the trees and a species of the phylogeny. "
                      "Give it two columns, gene and species, spelled as in the trees.");
}

const Homes* FamilyMaps::homesOf(int tree, const std::string& gene) const {
    if (mapOfTree_[tree] != noMap)
        if (const Homes* homes = own_.at(mapOfTree_[tree]).homesOf(gene)) return homes;
    return shared_.empty() ? nullptr : shared_.homesOf(gene);
}

} // namespace reticule
