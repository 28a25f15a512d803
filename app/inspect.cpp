#include "app/console.h"
#include "core/base/text.h"
#include "core/io/result_json.h"
#include "core/io/sample_file.h"
#include "core/phylo/network_draft.h"
#include "core/phylo/species_dialects.h"

#include <nlohmann/json.hpp>

#include <algorithm>

namespace reticule::cli {
namespace {

constexpr int mostTreesTold = 10;

/// What the tree would be as a species phylogeny, with the names that flags and results use.
void addSpeciesFacts(Json& facts, const ParsedTree& tree, bool hasThreeAtRoot) {
    const Species species = makeSpecies(tree, {.resolvePolytomies = hasThreeAtRoot});
    const Network& network = species.network;
    facts["dated"] = species.slices.has_value();
    for (const auto& block : blocksOf(network)) facts["level"] = std::max(facts["level"].get<int>(), sizeOf(block));
    if (!network.isTree()) facts["time_consistent"] = isTimeConsistent(network);
    for (const SpeciesId x : network.upwards()) {
        Json children = Json::array();
        for (const SpeciesId child : network[x].children) children.push_back(network[child].name);
        if (!network.isLeaf(x)) facts["nodes"].push_back({{"name", network[x].name}, {"children", children}});
        if (!network.isReticulation(x)) continue;
        Json parents;
        for (const Arc& arc : network[x].arcs)
            parents.push_back({{"name", network[network.polytomyOf(arc.parent)].name},
                               {"side", parentName(network, x, arc.parent)},
                               {"principal", parents.empty()},
                               {"gamma", arc.gamma ? Json(*arc.gamma) : Json()}});
        facts["hybrids"].push_back(
            {{"name", network[x].name}, {"above", branchName(network, x)}, {"parents", parents}});
    }
}

Json factsOf(ParsedTree tree) {
    ParsedTree rewritten = tree;
    toExtendedNewick(rewritten);
    const bool isNetwork = hasHybrids(rewritten);
    if (isNetwork) tree = std::move(rewritten);
    for (ParsedNode& node : tree.nodes)
        if (!isNetwork) node.quotedBytes = static_cast<int>(node.label.size());
    NetworkDraft draft = joinHybrids(tree);
    suppressSingleChildren(draft);
    Json facts{{"name", tree.name},
               {"leaves", Json::array()},
               {"reticulations", 0},
               {"rooted", !tree.markedUnrooted && draft.nodes[draft.root].children.size() <= 2},
               {"binary", true},
               {"dated", false},
               {"level", 0},
               {"hybrids", Json::array()},
               {"nodes", Json::array()}};
    for (const SpeciesId x : draft.postorder()) {
        const SpeciesNode& node = draft.nodes[x];
        if (node.children.empty()) facts["leaves"].push_back(node.label);
        if (node.arcs.size() > 1) facts["reticulations"] = facts["reticulations"].get<int>() + 1;
        if (node.children.size() > (x == draft.root ? 3 : 2) || node.arcs.size() > 2) facts["binary"] = false;
    }
    try {
        addSpeciesFacts(facts, tree, draft.nodes[draft.root].children.size() == 3);
    } catch (const Refusal& refusal) {
        facts["not_a_species_phylogeny"] = refusal.what();
    }
    return facts;
}

std::string inWords(const Json& facts, int number, bool withNodes) {
    const auto text = [](const Json& value) { return value.get<std::string>(); };
    if (facts.contains("error")) return concat("Tree ", number, " is broken: ", text(facts["error"]), '\n');
    std::string out =
        concat("Tree ", number, text(facts["name"]).empty() ? "" : " " + inQuotes(text(facts["name"])), ": ",
               counted(sizeOf(facts["leaves"]), "leaf", "leaves"), facts["rooted"] == true ? ", rooted" : ", unrooted",
               facts["binary"] == true ? ", binary" : ", not binary", facts["dated"] == true ? ", dated" : ", undated");
    if (facts["reticulations"] > 0)
        out += concat(", ", counted(facts["reticulations"].get<int>(), "reticulation"), ", level ",
                      facts["level"].get<int>());
    out += "\n  Leaves: " + shortened(joined(facts["leaves"].get<std::vector<std::string>>(), ", "), 400) + '\n';
    for (const Json& hybrid : facts["hybrids"]) {
        out += concat("  Reticulation ", text(hybrid["name"]), ", above ", text(hybrid["above"]), ":\n");
        for (const Json& parent : hybrid["parents"])
            out += concat("    ", parent["principal"] == true ? "principal" : "secondary", " parent ",
                          text(parent["name"]), ", on the side of ", text(parent["side"]),
                          parent["gamma"].is_null() ? "" : ", γ = " + decimal(parent["gamma"].get<double>(), 3), '\n');
    }
    for (const Json& node : withNodes ? facts["nodes"] : Json::array())
        out += concat("  Node ", text(node["name"]), " = (",
                      joined(node["children"].get<std::vector<std::string>>(), ", "), ")\n");
    return out;
}

} // namespace

int runInspect(const std::string& path, const std::string& json) {
    const SourceFile source = readFile(path);
    const TreeFile file = readTrees(source);
    const int sampled = isAle(source) ? std::get<CladeCounts>(readAle(source).sample).trees : 0;
    Json trees = Json::array();
    int status = done;
    for (const TreeEntry& entry : file.trees) {
        try {
            if (entry.broken) throw Refusal(*entry.broken);
            trees.push_back(factsOf(entry.tree));
        } catch (const Refusal& refusal) {
            trees.push_back({{"error", refusal.what()}});
            say(concat("Error: ", refusal.what()));
            status = refused;
        }
    }
    if (!json.empty()) {
        Json facts{{"format", jsonFormat}, {"file_format", file.format}, {"trees", trees}};
        if (sampled > 0) facts["sampled_trees"] = sampled;
        writeOutput(json, jsonText(facts) + '\n');
        return status;
    }
    const std::string content =
        sampled > 0 ? concat("a sample of ", counted(sampled, "tree"), ", shown as the tree of greatest weight")
                    : counted(sizeOf(trees), "tree");
    std::string out = concat(source.name, ": ", file.format, ", ", content, '\n');
    for (int i = 0; i < std::min(sizeOf(trees), mostTreesTold); ++i)
        out += inWords(trees[i], i + 1, trees.size() == 1 && trees[i].value("nodes", Json()).size() <= 200);
    if (sizeOf(trees) > mostTreesTold)
        out += concat("And ", sizeOf(trees) - mostTreesTold, " more, which --json lists.\n");
    writeOutput("-", out);
    return status;
}

} // namespace reticule::cli
