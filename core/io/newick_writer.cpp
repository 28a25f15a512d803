#include "core/io/newick_writer.h"

#include "core/base/text.h"
#include "core/io/tree_file.h"

#include <algorithm>
#include <span>
#include <unordered_map>

namespace reticule {
namespace {

std::string quotedIfNeeded(const std::string& name) {
    if (!name.empty() && name.find_first_of("()[]':;,#\"<>{}=\\ \t") == std::string::npos) return name;
    std::string out = "'";
    for (const char c : name) out.append(c == '\'' ? 2 : 1, c);
    return out + "'";
}

/// NHX has no quoting.
std::string asTag(std::string name) {
    std::ranges::replace_if(
        name, [](char c) { return std::string_view("()[]:;,=@'\" \t").find(c) != std::string_view::npos; }, '_');
    return name;
}

/// `childrenOf(node, parent)` gives what to write inside a node, and `textOf(node, parent)` what follows it.
template <class Children, class Label>
std::string writeTree(int root, const Children& childrenOf, const Label& textOf) {
    struct Visit {
        int node;
        int parent;
        std::size_t next;
    };
    std::string out;
    for (std::vector<Visit> stack{{root, -1, 0}}; !stack.empty();) {
        Visit& visit = stack.back();
        const auto children = childrenOf(visit.node, visit.parent);
        if (visit.next < children.size()) {
            out += visit.next == 0 ? '(' : ',';
            stack.push_back({children[visit.next++], visit.node, 0});
        } else {
            out += (children.empty() ? "" : ")") + textOf(visit.node, visit.parent);
            stack.pop_back();
        }
    }
    return out + ";\n";
}

std::string labelOf(const GeneNode& node, const History& history) {
    std::string label;
    if (node.gene != noGene) label = quotedIfNeeded((*history.genes)[node.gene].name);
    else if (node.support) label = decimal(*node.support);
    return node.length ? concat(label, ':', *node.length) : label;
}

/// A history's gene tree with a node for every transfer. Readers take the parent of an H tag for its transfer, so one
/// that leaves nothing behind needs a node too, whose other child is a lost leaf.
class NhxTree {
public:
    NhxTree(const History& history, const EmbeddedTree& embedded, const Network& network)
        : history_(history), network_(network) {
        const GeneTree& tree = embedded.tree;
        std::vector<int> topOfEdge(tree.size());
        for (int v = 0; v < tree.size(); ++v) {
            const int step = embedded.historyNode[v];
            std::vector<int> children;
            for (const int child : tree[v].children) children.push_back(topOfEdge[child]);
            add(labelOf(tree[v], history), history[step].event, history[step].at, std::move(children));
            const int above = tree[v].parent < 0 ? -1 : embedded.historyNode[tree[v].parent];
            addTransfers(step, above, tree[v].length ? ":0" : "");
            topOfEdge[v] = last();
        }
    }

    std::string text() const {
        return writeTree(
            last(), [&](int v, int) { return std::span(nodes_[v].children); },
            [&](int v, int) { return concat(nodes_[v].label, "[&&NHX", nodes_[v].tags, ']'); });
    }

private:
    struct Node {
        std::string label;
        std::string tags;
        std::vector<int> children;
    };

    int last() const { return sizeOf(nodes_) - 1; }
    std::string nameAt(SpeciesId x) const { return asTag(network_[x].name); }

    void add(std::string label, Event event, SpeciesId at, std::vector<int> children) {
        std::string tags = ":S=" + nameAt(at);
        if (!children.empty()) tags += event == Event::Duplication || event == Event::Conversion ? ":D=Y" : ":D=N";
        nodes_.push_back({std::move(label), std::move(tags), std::move(children)});
    }

    /// Climbs the edge above the last node, from its step of the history to its parent's.
    void addTransfers(int step, int above, const std::string& length) {
        for (; step != above && history_[step].parent >= 0; step = history_[step].parent) {
            const HistoryNode& donor = history_[history_[step].parent];
            if (!history_[step].transferred || donor.event != Event::Transfer) continue;
            const int sent = last();
            nodes_[sent].tags += concat(":H=Y@", nameAt(donor.at), '@', nameAt(history_[step].at));
            if (history_[step].parent == above) continue;
            add(quotedIfNeeded(concat(nameAt(donor.at), lostSuffix)) + length, Event::Loss, donor.at, {});
            add(length, Event::Transfer, donor.at, {sent, last()});
        }
    }

    const History& history_;
    const Network& network_;
    std::vector<Node> nodes_;
};

} // namespace

void copyEdges(const GeneTree& original, GeneTree& tree) {
    if (original.size() == 0) return;
    const auto byEdge = [](const GeneTree& of) {
        const std::vector<Signature> below = of.signatures();
        std::unordered_map<Signature, int> nodes;
        for (int v = 0; v < of.root(); ++v) nodes.emplace(below[v], v);
        return nodes;
    };
    const GeneTree loose = unrooted(original);
    const auto asRooted = byEdge(original);
    const auto asLoose = byEdge(loose);
    const std::vector<Signature> below = tree.signatures();
    const bool sameRoot =
        std::ranges::all_of(original[original.root()].children, [&, all = original.signatures()](int side) {
            return std::ranges::any_of(tree[tree.root()].children, [&](int own) { return below[own] == all[side]; });
        });
    for (int v = 0; v < tree.root(); ++v) {
        const auto& nodes = sameRoot ? asRooted : asLoose;
        auto found = nodes.find(below[v]);
        if (found == nodes.end()) found = nodes.find(below[v] ^ below.back());
        if (found == nodes.end()) continue;
        const GeneNode& from = (sameRoot ? original : loose)[found->second];
        if (tree[v].gene == noGene) tree.nodes[v].support = from.support;
        if (from.length) tree.nodes[v].length = *from.length / (!sameRoot && tree[v].parent == tree.root() ? 2 : 1);
    }
}

std::string writeNetwork(const Network& network, std::string_view tag, bool allNames) {
    const auto isOwn = [&](int x, int parent) { return network.parent(SpeciesId{x}) == parent; };
    return writeTree(
        network.root(),
        [&](int x, int parent) {
            return std::span(network[SpeciesId{x}].children)
                .first(isOwn(x, parent) ? network[SpeciesId{x}].children.size() : 0);
        },
        [&](int x, int parent) {
            const SpeciesNode& node = network[SpeciesId{x}];
            std::string out = allNames || node.name == node.label ? quotedIfNeeded(node.name) : "";
            if (parent < 0) return out;
            const Arc& arc = *std::ranges::find(node.arcs, parent, &Arc::parent);
            if (node.arcs.size() > 1) {
                // The subtree marks the principal arc, unless γ says otherwise.
                const bool outweighed = std::ranges::any_of(
                    node.arcs, [&](const Arc& other) { return other.gamma.value_or(0) > arc.gamma.value_or(0.5); });
                out +=
                    concat(isOwn(x, parent) && outweighed ? "##" : "#", tag,
                           std::ranges::lower_bound(network.reticulations(), x) - network.reticulations().begin() + 1);
            }
            if (arc.length || arc.gamma) out += ":" + (arc.length ? decimal(*arc.length) : "");
            return arc.gamma ? concat(out, "::", *arc.gamma) : out;
        });
}

std::string writeGeneTree(const History& history, const GeneTree& original) {
    GeneTree tree = embeddedTree(history).tree;
    if (tree.size() == 0) return "";
    copyEdges(original, tree);
    return writeTree(
        tree.root(), [&](int v, int) { return std::span(tree[v].children); },
        [&](int v, int) { return labelOf(tree[v], history); });
}

std::string writeNhx(const History& history, const GeneTree& original, const Network& network) {
    EmbeddedTree embedded = embeddedTree(history);
    if (embedded.tree.size() == 0) return "";
    copyEdges(original, embedded.tree);
    return NhxTree(history, embedded, network).text();
}

} // namespace reticule
