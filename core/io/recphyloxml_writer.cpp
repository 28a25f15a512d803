#include "core/base/text.h"
#include "core/io/recphyloxml.h"
#include "core/phylo/displayed_tree.h"

#include <pugixml.hpp>

#include <algorithm>
#include <sstream>

namespace reticule {
namespace {

void addSpeciesTree(pugi::xml_node phylogeny, const Network& tree) {
    phylogeny.append_attribute("rooted") = true;
    std::vector<pugi::xml_node> clades(tree.size());
    clades[tree.root()] = phylogeny.append_child("clade");
    for (const SpeciesId x : tree.downwards()) {
        clades[x].append_child("name").text() = tree[x].name.c_str();
        if (x != tree.root())
            if (const auto length = tree[x].arcs[0].length)
                clades[x].append_child("branch_length").text() = decimal(*length).c_str();
        for (const SpeciesId child : tree[x].children) clades[child] = clades[x].append_child("clade");
    }
}

/// A transfer of the whole lineage with no loss, as from a donor that has no other descendant in the displayed tree.
bool isCrossing(const HistoryNode& node) { return node.event == Event::Transfer && node.children[1] < 0; }

/// Whether a lineage stayed behind at a transfer, and is next seen below the donor's node. That node is a fork of the
/// displayed tree, whose other child is the recipient.
bool passesDonor(const History& history, const HistoryNode& node) {
    if (node.parent < 0 || node.transferred || node.event == Event::Loss) return false;
    return history[node.parent].event == Event::Transfer && history[node.parent].at != node.at;
}

const char* elementOf(Event event) {
    switch (event) {
    case Event::Leaf: return "leaf";
    case Event::Speciation: return "speciation";
    case Event::Duplication:

    case Event::Conversion: return "duplication";
    case Event::Transfer: return "branchingOut";
    case Event::Loss: return "loss";
    case Event::Coalescence: // such a history is refused
    case Event::Pass: break;
    }
    return nullptr;
}

class HistoryWriter {
public:
    HistoryWriter(const History& history, const DisplayedTree& displayed) : history_(history), displayed_(displayed) {}

    void addTo(pugi::xml_node phylogeny) const {
        std::vector<pugi::xml_node> clades(history_.size());
        std::vector<SpeciesId> arrival(history_.size(), noSpecies); // of a transfer, until a clade takes it
        for (int i = 0; i < history_.size(); ++i) {
            const HistoryNode& node = history_[i];
            if (follows(node, Event::Pass)) arrival[i] = arrival[node.parent];
            if (follows(node, Event::Transfer) && node.transferred) arrival[i] = node.at;
            clades[i] = node.parent < 0 ? phylogeny : clades[node.parent];
            if (passesDonor(history_, node)) clades[i] = addReplacement(clades[i], node.parent);
            if (node.event == Event::Pass) continue;

            const std::string name = node.gene != noGene ? (*history_.genes)[node.gene].name : concat('g', i);
            clades[i] = addClade(clades[i], name, node, arrival[i]);
            // Other programs need two children under a fork.
            if (isCrossing(node)) addClade(clades[i], {}, {.event = Event::Loss, .at = node.at}, noSpecies);
        }
    }

private:
    bool follows(const HistoryNode& node, Event event) const {
        return node.parent >= 0 && history_[node.parent].event == event;
    }

    const char* branchAt(SpeciesId x) const { return displayed_.tree[displayed_.branchOf[x]].name.c_str(); }

    pugi::xml_node addClade(pugi::xml_node parent, const std::string& name, const HistoryNode& node,
                            SpeciesId arrival) const {
        const bool isLoss = node.event == Event::Loss;
        pugi::xml_node clade = parent.append_child("clade");
        clade.append_child("name").text() = isLoss ? "loss" : name.c_str();
        pugi::xml_node events = clade.append_child("eventsRec");
        if (arrival != noSpecies)
            events.append_child("transferBack").append_attribute("destinationSpecies") = branchAt(arrival);

        // A network's donor is a fork of the displayed tree. A loss below that fork would pass it with no speciation.
        const bool isLeftBehind = isLoss && follows(node, Event::Transfer) && !node.transferred;
        pugi::xml_node event = events.append_child(elementOf(node.event));
        event.append_attribute("speciesLocation") = branchAt(isLeftBehind ? history_[node.parent].at : node.at);
        if (node.gene != noGene) {
            event.append_attribute("geneName") = name.c_str();
            return clade;
        }
        if (node.slice >= 0) event.append_attribute("timeSlice") = node.slice;
        if (node.support) event.append_attribute("confidence") = decimal(*node.support, 6).c_str();
        return clade;
    }

    /// No lineage may skip a species node, so this one speciates there, and loses the copy that the transfer replaces.
    pugi::xml_node addReplacement(pugi::xml_node parent, int transfer) const {
        const SpeciesId donor = history_[transfer].at;
        const SpeciesId recipient = history_[history_.sentChild(transfer)].at;
        const pugi::xml_node fork =
            addClade(parent, concat('s', transfer), {.event = Event::Speciation, .at = donor}, noSpecies);
        addClade(fork, {}, {.event = Event::Loss, .at = recipient}, noSpecies);
        return fork;
    }

    const History& history_;
    const DisplayedTree& displayed_;
};

void addHistory(pugi::xml_node phylogeny, const NamedHistory& family, const DisplayedTree& displayed) {
    phylogeny.append_attribute("rooted") = true;
    phylogeny.append_child("name").text() = family.name.c_str();
    if (const std::vector<std::string> changes = recPhyloXmlChanges(family.history); !changes.empty())
        phylogeny.append_child("description").text() = joined(changes, " ").c_str();
    HistoryWriter(family.history, displayed).addTo(phylogeny);
}

DisplayedTree treeToWrite(const Network& network, const Switching& switching) {
    if (!network.isTree() && switching.empty())
        throw Refusal("recPhyloXML holds a species tree, and cannot hold a history that uses both parents of a "
                      "reticulation. Use a switching model, whose displayed tree is written, or export JSON or NHX.");
    return displayedTree(network, switching);
}

std::string textOf(const pugi::xml_document& document, unsigned flags) {
    std::ostringstream out;
    document.save(out, "", flags); // indented, a deep tree would take space quadratic in its size
    return std::move(out).str();
}

} // namespace

std::vector<std::string> recPhyloXmlChanges(const History& history) {
    std::vector<std::string> changes;
    if (history.counts().conversions > 0)
        changes.emplace_back("recPhyloXML has no conversions, so each is written as a duplication and a loss.");

    if (std::ranges::any_of(history.nodes, isCrossing))
        changes.emplace_back("recPhyloXML has no transfer that leaves nothing in its donor, so each is written with a "
                             "loss there, which the history does not count.");
    if (std::ranges::any_of(history.nodes, [&](const HistoryNode& node) { return passesDonor(history, node); }))
        changes.emplace_back("recPhyloXML has no transfer that replaces its recipient's copy, so each is written with "
                             "a speciation and a loss of that copy, which the history does not count.");
    return changes;
}

std::string recPhyloXmlHead(const Network& network, const Switching& switching) {
    pugi::xml_document document;
    pugi::xml_node root = document.append_child("recPhylo");
    root.append_attribute("xmlns") = "http://www.recg.org";
    addSpeciesTree(root.append_child("spTree").append_child("phylogeny"), treeToWrite(network, switching).tree);
    std::string text = textOf(document, pugi::format_default);
    text.resize(text.size() - recPhyloXmlEnd.size());
    return text;
}

std::string recPhyloXmlFamily(const Network& network, const Switching& switching, const NamedHistory& family) {
    pugi::xml_document document;
    addHistory(document.append_child("recGeneTree").append_child("phylogeny"), family, treeToWrite(network, switching));
    return textOf(document, pugi::format_default | pugi::format_no_declaration);
}

std::string writeRecPhyloXml(const Network& network, const Switching& switching,
                             const std::vector<NamedHistory>& families) {
    std::string text = recPhyloXmlHead(network, switching);
    for (const NamedHistory& family : families) text += recPhyloXmlFamily(network, switching, family);
    return text.append(recPhyloXmlEnd);
}

} // namespace reticule
