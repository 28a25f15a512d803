#include "core/io/recphyloxml_species.h"

#include "core/base/text.h"
#include "core/phylo/network_draft.h"

#include <algorithm>
#include <set>
#include <utility>

namespace reticule::recphylo {
namespace {

constexpr std::string_view unsampledLabel = "Unsampled lineages";
constexpr std::string_view freeLivingLabel = "Free-living";

/// Nodes with one child stay, since events may name them.
std::vector<NetworkDraft> distinctTrees(const pugi::xml_document& document, const SourceFile& file) {
    std::vector<NetworkDraft> trees;
    TreeNumbers numbers;
    std::set<int> seen;
    for (const pugi::xml_node& phylogeny : phylogeniesIn(document, "spTree")) {
        const ParsedTree tree = xml::readPhylogeny(phylogeny, file);
        if (!seen.insert(numbers.of(tree)).second) continue;
        trees.push_back(joinHybrids(tree));
        makeBinary(trees.back(), true);
    }
    if (trees.empty())
        throw Refusal({file.name}, "This recPhyloXML has no <spTree>, so there is no species tree to draw in. Export "
                                   "it again with the species tree.");
    return trees;
}

/// Puts another tree beside the draft's, under a new root.
void graft(NetworkDraft& draft, NetworkDraft other) {
    const SpeciesId top = draft.add({.children = {draft.root}});
    const int offset = sizeOf(draft.nodes);
    for (SpeciesNode& node : other.nodes) {
        for (SpeciesId& child : node.children) child = SpeciesId{child + offset};
        for (Arc& arc : node.arcs) arc.parent = SpeciesId{arc.parent + offset};
        draft.add(std::move(node));
    }
    draft.nodes[top].children.push_back(SpeciesId{other.root + offset});
    for (const SpeciesId child : draft.nodes[top].children) draft.nodes[child].arcs = {{.parent = top}};
    draft.root = top;
}

/// A leaf that an earlier tree has too is named after its tree. Returns the file's label by each such name.
std::map<std::string, std::string> tellLeavesApart(std::vector<NetworkDraft>& trees) {
    std::map<std::string, int> firstTree;
    std::map<std::string, std::string> labels;
    for (int i = 0; i < sizeOf(trees); ++i)
        for (SpeciesNode& node : trees[i].nodes) {
            if (!node.children.empty() || firstTree.emplace(node.label, i).first->second == i) continue;
            const std::string name = concat(node.label, " (tree ", i + 1, ')');
            labels[name] = std::exchange(node.label, name);
        }
    return labels;
}

/// A leaf that the file itself has for such a place is used instead.
void addOutsideBranch(NetworkDraft& draft, const pugi::xml_document& document, std::string_view label) {
    std::set<std::string> labels;
    bool hasLeaf = false;
    for (SpeciesNode& node : draft.nodes) {
        labels.insert(node.label);
        // A leaf called "outgroup" or "-1" is a species like any other.
        const bool isPlainName = folded(node.label) == "unsampled" || label == freeLivingLabel;
        if (!node.children.empty() || outsideLabel(node.label) != label || !isPlainName) continue;
        node.unsampled = true;
        hasLeaf = true;
    }
    const auto isThere = [&](const pugi::xml_node& node) {
        const std::string location = locationOf(node);
        return outsideLabel(location) == label && !labels.contains(location);
    };
    if (hasLeaf || document.find_node(isThere).empty()) return;
    graft(draft, {.nodes = {{.label = std::string(label), .unsampled = true}}, .root = SpeciesId{0}});
}

} // namespace

std::vector<pugi::xml_node> phylogeniesIn(const pugi::xml_document& document, std::string_view holder) {
    std::vector<pugi::xml_node> found;
    for (const pugi::xml_node& root : document.children())
        for (const pugi::xml_node& each : xml::children(root, holder))
            std::ranges::copy(xml::children(each, "phylogeny"), std::back_inserter(found));
    return found;
}

std::string locationOf(const pugi::xml_node& event) {
    if (xml::nameOf(event) == "bifurcationOut") return "-1";
    return xml::cleaned(
        event.attribute(xml::nameOf(event) == "transferBack" ? "destinationSpecies" : "speciesLocation").value());
}

std::string_view outsideLabel(std::string_view location) {
    const std::string name = folded(location);
    if (name == "free_living" || location == freeLivingLabel) return freeLivingLabel;
    const bool isUnsampled = name == "-1" || name == "unsampled" || name == "out" || name == "outgroup";
    return isUnsampled || location == unsampledLabel ? unsampledLabel : "";
}

int TreeNumbers::of(const ParsedTree& tree) {
    std::vector<std::vector<int>> children(tree.nodes.size());
    int number = 0;
    for (int i = 0; i < sizeOf(tree.nodes); ++i) {
        std::ranges::sort(children[i]);
        number = clades_.try_emplace({tree.nodes[i].label, children[i]}, sizeOf(clades_)).first->second;
        if (tree.nodes[i].parent >= 0) children[tree.nodes[i].parent].push_back(number);
    }
    return number;
}

Species readSpecies(const pugi::xml_document& document, const SourceFile& file) {
    std::vector<NetworkDraft> trees = distinctTrees(document, file);
    const std::map<std::string, std::string> labels = tellLeavesApart(trees);
    NetworkDraft draft = std::move(trees[0]);
    for (int i = 1; i < sizeOf(trees); ++i) {
        graft(draft, std::move(trees[i]));
        draft.nodes[draft.root].unsampled = true;
    }
    if (std::ranges::count_if(draft.nodes, [](const SpeciesNode& node) { return node.children.empty(); }) > maxLeaves)
        throw Refusal({file.name}, concat("Its species trees have more than ", counted(maxLeaves, "leaf", "leaves"),
                                          " together, which is the limit. Split the file."));
    for (const std::string_view label : {unsampledLabel, freeLivingLabel}) addOutsideBranch(draft, document, label);
    nameNodes(draft);
    for (SpeciesNode& node : draft.nodes)
        if (const auto found = labels.find(node.label); found != labels.end()) node.label = found->second;

    Species species(Network(std::move(draft.nodes), draft.root));
    if (trees.size() > 1)
        species.warnings.push_back(
            concat("The file holds ", trees.size(),
                   " species trees. They are drawn together, under a root that is no ancestor."));
    const auto isFreeLiving = [](const SpeciesNode& node) { return node.unsampled && node.label == freeLivingLabel; };
    if (std::ranges::any_of(species.network.nodes(), isFreeLiving))
        species.warnings.emplace_back(
            "FREE_LIVING lineages have a branch of their own. A move into or out of it counts as a transfer.");
    return species;
}

void refuseAt(const SourceFile& file, const pugi::xml_node& where, const std::string& message) {
    throw Refusal(file.positionOf(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, where.offset_debug()))),
                  message);
}

} // namespace reticule::recphylo
