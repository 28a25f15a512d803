#include "core/io/gene_search.h"

#include "core/base/text.h"

#include <algorithm>
#include <memory>

namespace reticule {

namespace {

std::shared_ptr<const std::vector<Gene>> genesOf(const FamilyEntry& entry) {
    return entry.family ? entry.family->genes : std::make_shared<const std::vector<Gene>>();
}

/// Whether a name is `part` and a species, in either order, with a separator between. All are folded.
bool isWithSpecies(std::string_view name, std::string_view part, std::string_view species) {
    if (name.size() != part.size() + 1 + species.size()) return false;
    const auto isPair = [&](std::string_view first, std::string_view last) {
        return name.starts_with(first) && name.ends_with(last) && !isLetterOrDigit(name[first.size()]);
    };
    return isPair(part, species) || isPair(species, part);
}

} // namespace

std::vector<int> familiesMentioning(const Dataset& data, std::string_view text, const Progress& progress) {
    const std::string wanted = folded(text);
    const auto mentions = [&](const Gene& gene) { return folded(gene.name).find(wanted) != std::string::npos; };
    std::vector<int> families;
    for (int family = 0; family < sizeOf(data.families); ++family) {
        progress.check();
        if (std::ranges::any_of(*genesOf(data.families[family]), mentions)) families.push_back(family);
    }
    return families;
}

std::map<int, GeneId> genesNamed(const Dataset& data, const std::vector<int>& families, std::string_view name) {
    const std::string wanted = folded(name);
    // As typed, then in any letter case, then without its species.
    std::array<std::vector<std::pair<int, GeneId>>, 3> fits;
    for (const int family : families) {
        const auto kept = genesOf(data.families[family]);
        const std::vector<Gene>& genes = *kept;
        for (const GeneId gene : IdRange<GeneId>::upTo(sizeOf(genes))) {
            const std::string own = folded(genes[gene].name);
            const std::string species = folded(data.species->network[genes[gene].species].name);
            if (genes[gene].name == name) fits[0].emplace_back(family, gene);
            else if (own == wanted) fits[1].emplace_back(family, gene);
            else if (isWithSpecies(own, wanted, species)) fits[2].emplace_back(family, gene);
        }
    }

    const auto nameOf = [&](int family, GeneId gene) { return (*genesOf(data.families[family]))[gene].name; };
    for (const auto& places : fits) {
        if (places.empty()) continue;
        const std::string first = nameOf(places[0].first, places[0].second);
        std::map<int, GeneId> found;
        for (const auto& [family, gene] : places) {
            const std::string own = nameOf(family, gene);
            if (own != first)
                throw Refusal(concat(inQuotes(name), " could be ", inQuotes(first), " or ", inQuotes(own),
                                     ". Give the gene's whole name."));
            if (found.emplace(family, gene).first->second != gene)
                throw Refusal(concat("Family ", family + 1, " has several genes called ", inQuotes(own),
                                     ". Give each a name of its own."));
        }
        return found;
    }
    throw Refusal(concat("No family that was read has a gene called ", inQuotes(name),
                         ". Give its name as in the gene tree, with or without its species."));
}

} // namespace reticule
