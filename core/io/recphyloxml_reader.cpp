#include "core/base/text.h"
#include "core/io/recphyloxml.h"
#include "core/io/xml.h"
#include "core/phylo/network_draft.h"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace reticule {
namespace {

constexpr std::string_view unsampledName = "Unsampled lineages";

bool meansUnsampled(std::string_view name) {
    return name == "-1" || folded(name) == "unsampled" || folded(name) == "out" || folded(name) == "outgroup";
}

std::string locationOf(const pugi::xml_node& event) {
    if (xml::nameOf(event) == "bifurcationOut") return "-1";
    return xml::cleaned(
        event.attribute(xml::nameOf(event) == "transferBack" ? "destinationSpecies" : "speciesLocation").value());
}

/// Nodes with one child stay, since events may name them.
Network readSpeciesTree(const pugi::xml_node& root, const SourceFile& file) {
    const pugi::xml_node phylogeny = xml::child(xml::child(root, "spTree"), "phylogeny");
    if (phylogeny.empty())
        throw Refusal({file.name}, "This recPhyloXML has no <spTree>, so there is no species tree to draw in. Export "
                                   "it again with the species tree.");
    NetworkDraft draft = joinHybrids(xml::readPhylogeny(phylogeny, file));
    makeBinary(draft, true);
    bool hasUnsampled = false;
    for (SpeciesNode& node : draft.nodes)
        if (node.children.empty() && folded(node.label) == "unsampled") {
            node.unsampled = true;
            hasUnsampled = true;
        }
    const auto isOutside = [&](const pugi::xml_node& node) {
        const std::string location = locationOf(node);
        return meansUnsampled(location) &&
               std::ranges::find(draft.nodes, location, &SpeciesNode::label) == draft.nodes.end();
    };
    if (!hasUnsampled && !root.find_node(isOutside).empty()) {
        const SpeciesId top = draft.add({.children = {draft.root}});
        const SpeciesId outside =
            draft.add({.label = std::string(unsampledName), .arcs = {{.parent = top}}, .unsampled = true});
        draft.nodes[top].children.push_back(outside);
        draft.nodes[draft.root].arcs = {{.parent = top}};
        draft.root = top;
    }
    nameNodes(draft);
    return {std::move(draft.nodes), draft.root};
}

class HistoryReader {
public:
    HistoryReader(const SourceFile& file, const Species& species)
        : file_(file), species_(species), tree_(species.network) {
        for (const SpeciesId x : tree_.leaves())
            if (tree_[x].unsampled) unsampled_ = x;
    }

    History read(const pugi::xml_node& top) {
        for (stack_ = {{top, {}}}; !stack_.empty();) {
            const auto [clade, lineage] = stack_.back();
            stack_.pop_back();
            lineage_ = lineage;
            readClade(clade);
        }
        if (sizeOf(genes_) > maxLeaves)
            refuse(top,
                   concat("This family has more than ", counted(maxLeaves, "gene"), ", which is the limit. Split it."));
        history_.genes = std::make_shared<const std::vector<Gene>>(std::move(genes_));
        return std::move(history_);
    }

private:
    /// A lineage on its way from one event to the next.
    struct Lineage {
        int parent = -1;
        SpeciesId branch = noSpecies; ///< None at the root, and while it is being transferred.
        bool sent = false;
    };

    [[noreturn]] void refuse(const pugi::xml_node& where, const std::string& message) const {
        throw Refusal(file_.positionOf(static_cast<std::size_t>(std::max<std::ptrdiff_t>(0, where.offset_debug()))),
                      message);
    }

    std::vector<pugi::xml_node> eventsOf(const pugi::xml_node& clade) const {
        std::vector<pugi::xml_node> events;
        for (const pugi::xml_node& event : xml::child(clade, "eventsRec").children())
            if (event.type() == pugi::node_element) events.push_back(event);
        if (events.empty())
            refuse(clade, "This <clade> has no events in an <eventsRec>. Export the reconciliation again.");
        return events;
    }

    /// None for a loss that does not say where it is.
    SpeciesId placeOf(const pugi::xml_node& event) const {
        const std::string name = locationOf(event);
        const SpeciesId x = name.empty() ? noSpecies : tree_.find(name);
        if (x != noSpecies || (xml::nameOf(event) == "loss" && !meansUnsampled(name))) return x;
        if (!meansUnsampled(name) || unsampled_ == noSpecies)
            refuse(event, concat("No single node of the species tree is called ", inQuotes(name),
                                 ". Check that both trees come from one run."));
        return unsampled_;
    }

    SpeciesId towards(SpeciesId from, SpeciesId to) const {
        return species_.ancestry.holds(tree_[from].children.front(), to) ? tree_[from].children.front()
                                                                         : tree_[from].children.back();
    }

    int add(Event event, SpeciesId at) {
        const int made =
            history_.add({.parent = lineage_.parent, .event = event, .transferred = lineage_.sent, .at = at});
        lineage_ = {made, at, false};
        return made;
    }

    /// Leads the lineage down to a branch. Some writers leave out the nodes in between.
    void descendTo(SpeciesId x, const pugi::xml_node& event) {
        if (lineage_.branch != noSpecies && !species_.ancestry.holds(lineage_.branch, x))
            refuse(event, concat("This event in ", inQuotes(tree_[x].name), " follows one in ",
                                 inQuotes(tree_[lineage_.branch].name),
                                 " with no transfer between them. Check that both trees come from one run."));
        while (lineage_.branch != noSpecies && lineage_.branch != x) {
            add(Event::Pass, lineage_.branch);
            lineage_.branch = towards(lineage_.branch, x);
        }
        lineage_.branch = x;
    }

    /// Where a lineage is when it next appears in the species tree, if it does so without a transfer.
    SpeciesId nextPlace(const pugi::xml_node& event) const {
        return xml::nameOf(event) == "transferBack" ? noSpecies : placeOf(event);
    }

    void readClade(const pugi::xml_node& clade) {
        const std::vector<pugi::xml_node> events = eventsOf(clade);
        for (std::size_t i = 0; i + 1 < events.size(); ++i) readOnTheWay(events[i], events[i + 1]);
        const pugi::xml_node& last = events.back();
        const std::string_view kind = xml::nameOf(last);
        const std::vector<pugi::xml_node> children = xml::children(clade, "clade");
        if (children.size() > 2 || children.empty() != (kind == "leaf" || kind == "loss"))
            refuse(last, concat("A <", shortened(kind, 40), "> cannot end a clade that has ",
                                counted(sizeOf(children), "child", "children"), ". Export the reconciliation again."));
        const SpeciesId x = placeOf(last);
        if (kind == "loss") {
            const bool fits =
                x != noSpecies && (lineage_.branch == noSpecies || species_.ancestry.holds(lineage_.branch, x));
            if (!fits && lineage_.branch == noSpecies)
                refuse(last, "This loss does not say where it is. Give it a speciesLocation.");
            if (fits) descendTo(x, last);
            add(Event::Loss, lineage_.branch);
        } else if (kind == "leaf") {
            if (!tree_.isLeaf(x))
                refuse(last,
                       concat("This gene is in ", inQuotes(tree_[x].name), ", which is no leaf of the species tree."));
            descendTo(x, last);
            history_.nodes[add(Event::Leaf, x)].gene = GeneId{sizeOf(genes_)};
            const std::string name = xml::cleaned(last.attribute("geneName").value());
            genes_.push_back({name.empty() ? xml::textOf(clade, "name") : name, x});
        } else {
            descendTo(x, last);
            readFork(last, x, children);
        }
    }

    /// A transferBack, or the older dialect's events with a loss.
    void readOnTheWay(const pugi::xml_node& event, const pugi::xml_node& next) {
        const std::string_view kind = xml::nameOf(event);
        if (kind == "loss")
            refuse(event, "A <loss> ends its lineage, so no event can follow it. Export the reconciliation again.");
        const SpeciesId x = placeOf(event);
        if (kind == "transferBack") {
            if (lineage_.branch != noSpecies && lineage_.branch != x) {
                add(Event::Transfer, lineage_.branch);
                lineage_.sent = true;
            }
            lineage_.branch = x;
            return;
        }
        descendTo(x, event);
        if (kind == "speciationOutLoss") {
            const int transfer = add(Event::Transfer, x);
            add(Event::Loss, x);
            lineage_ = {transfer, noSpecies, true};
        } else if (const SpeciesId onward = nextPlace(next);
                   kind == "speciationLoss" && onward != noSpecies && onward != x && tree_[x].children.size() == 2) {
            const int speciation = add(Event::Speciation, x);
            add(Event::Loss, tree_.sibling(towards(x, onward)));
            lineage_ = {speciation, towards(x, onward), false};
        } else {
            refuse(event, concat("A <", shortened(kind, 40),
                                 "> cannot stand here, before another event. Export the reconciliation again."));
        }
    }

    void readFork(const pugi::xml_node& event, SpeciesId x, const std::vector<pugi::xml_node>& children) {
        const std::string_view kind = xml::nameOf(event);
        std::array<SpeciesId, 2> next{nextPlace(eventsOf(children.front())[0]),
                                      nextPlace(eventsOf(children.back())[0])};
        std::array<Lineage, 2> onward;
        const auto leaves = [&](int side) {
            return xml::nameOf(eventsOf(children[side])[0]) != "loss" &&
                   (next[side] == noSpecies || !species_.ancestry.holds(x, next[side]));
        };
        const int last = sizeOf(children) - 1;
        int sent = -1;
        if (leaves(last)) sent = last;
        else if (leaves(0)) sent = 0;
        if ((kind == "branchingOut" || kind == "speciationOut" || kind == "bifurcationOut") && sent >= 0) {
            onward.fill({add(Event::Transfer, x), x, false});
            onward[sent] = {lineage_.parent, noSpecies, true};
        } else if (children.size() == 1) {
            onward[0] = lineage_;
        } else if (kind == "duplication" || x == unsampled_) {
            onward.fill({add(kind == "duplication" ? Event::Duplication : Event::Speciation, x), x, false});
        } else if (kind == "speciation") {
            onward = speciate(event, x, next);
        } else {
            refuse(event, concat("A <", shortened(kind, 40),
                                 "> here has no child that leaves the branch. Export the reconciliation again."));
        }
        for (int side = sizeOf(children) - 1; side >= 0; --side) stack_.emplace_back(children[side], onward[side]);
    }

    std::array<Lineage, 2> speciate(const pugi::xml_node& event, SpeciesId x, std::array<SpeciesId, 2> next) {
        for (SpeciesId& place : next)
            if (place != noSpecies && (place == x || !species_.ancestry.holds(x, place))) place = noSpecies;
        // In a polytomy of the species tree, the fork between the two children may be a lower node.
        if (next[0] != noSpecies && next[1] != noSpecies) {
            x = species_.ancestry.lca(next[0], next[1]);
            descendTo(x, event);
        }
        if (tree_[x].children.size() != 2 || next[0] == x || next[1] == x)
            refuse(event, concat("The children of this speciation in ", inQuotes(tree_[x].name),
                                 " do not go into two branches below it. Check that both trees come from one run."));
        SpeciesId first = tree_[x].children[0];
        if (next[0] != noSpecies) first = towards(x, next[0]);
        else if (next[1] != noSpecies) first = tree_.sibling(towards(x, next[1]));
        const int made = add(Event::Speciation, x);
        return {{{made, first, false}, {made, tree_.sibling(first), false}}};
    }

    const SourceFile& file_;
    const Species& species_;
    const Network& tree_;
    SpeciesId unsampled_ = noSpecies;
    std::vector<std::pair<pugi::xml_node, Lineage>> stack_;
    Lineage lineage_;
    History history_;
    std::vector<Gene> genes_;
};

} // namespace

bool isRecPhyloXml(const SourceFile& file) {
    const std::string_view start = trimmed(*file.text).substr(0, 4096);
    return start.starts_with('<') &&
           (start.find("recPhylo") != std::string_view::npos || start.find("recGeneTree") != std::string_view::npos);
}

Reconciliations readRecPhyloXml(const SourceFile& file) {
    pugi::xml_document document;
    xml::load(document, file);
    const pugi::xml_node root = document.document_element();
    Reconciliations out{std::make_shared<const Species>(readSpeciesTree(root, file)), {}};
    for (const pugi::xml_node& holder : xml::children(root, "recGeneTree"))
        for (const pugi::xml_node& phylogeny : xml::children(holder, "phylogeny")) {
            const std::string name = xml::textOf(phylogeny, "name");
            out.families.push_back({name.empty() ? concat("Family ", out.families.size() + 1) : name,
                                    HistoryReader(file, *out.species).read(xml::child(phylogeny, "clade"))});
        }
    if (out.families.empty())
        throw Refusal(
            {file.name},
            "This recPhyloXML has no <recGeneTree>, so there is no history to draw. Export the reconciliation again.");
    return out;
}

} // namespace reticule
