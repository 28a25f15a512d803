#include "core/base/text.h"
#include "core/io/recphyloxml.h"
#include "core/io/recphyloxml_namesakes.h"
#include "core/io/recphyloxml_species.h"
#include "core/io/xml.h"

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace reticule {
namespace {

using recphylo::locationOf;
using recphylo::outsideLabel;

class HistoryReader {
public:
    HistoryReader(const SourceFile& file, const Species& species, const std::map<pugi::xml_node, SpeciesId>& placed)
        : file_(file), species_(species), tree_(species.network), placed_(placed) {
        for (const SpeciesId x : tree_.leaves())
            if (isOutside(x)) outside_[outsideLabel(tree_[x].label)] = x;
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
        recphylo::refuseAt(file_, where, message);
    }

    /// Whether a branch stands for unsampled or free-living lineages.
    bool isOutside(SpeciesId x) const { return x != noSpecies && tree_[x].unsampled && tree_.isLeaf(x); }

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
        if (const auto placed = placed_.find(event); placed != placed_.end()) return placed->second;
        const std::string name = locationOf(event);
        const SpeciesId x = name.empty() ? noSpecies : tree_.find(name);
        if (x != noSpecies || (xml::nameOf(event) == "loss" && outsideLabel(name).empty())) return x;
        const auto outside = outside_.find(outsideLabel(name));
        if (outside == outside_.end())
            refuse(event, concat("No node of the species tree is called ", inQuotes(name),
                                 ". Check that both trees come from one run."));
        return outside->second;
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

    /// Moves the whole lineage to another branch, unless it is on its way there already.
    void sendTo(SpeciesId x) {
        if (lineage_.branch != noSpecies && lineage_.branch != x) {
            add(Event::Transfer, lineage_.branch);
            lineage_.sent = true;
        }
        lineage_.branch = x;
    }

    /// Leads the lineage down to a branch. Some writers leave out the nodes in between.
    void descendTo(SpeciesId x, const pugi::xml_node& event) {
        // A symbiont leaves its host, or finds one, with no transfer in the file.
        if (isOutside(x) || isOutside(lineage_.branch)) sendTo(x);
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
        if (kind == "transferBack") return sendTo(x);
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
        } else if (kind == "duplication" || isOutside(x)) {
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
    const std::map<pugi::xml_node, SpeciesId>& placed_; ///< The events at labels that several nodes share.
    std::map<std::string_view, SpeciesId> outside_;     ///< By `outsideLabel`.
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
    const auto species = std::make_shared<Species>(recphylo::readSpecies(document, file));
    const recphylo::Namesakes namesakes(*species, file);
    Reconciliations out{species, {}};
    std::string sharedLabel;
    for (const pugi::xml_node& phylogeny : recphylo::phylogeniesIn(document, "recGeneTree")) {
        const std::string name = xml::textOf(phylogeny, "name");
        const pugi::xml_node top = xml::child(phylogeny, "clade");
        const std::map<pugi::xml_node, SpeciesId> placed = namesakes.place(top);
        out.families.push_back({name.empty() ? concat("Family ", out.families.size() + 1) : name,
                                HistoryReader(file, *species, placed).read(top)});
        // The least of them, so that the message does not depend on addresses in memory.
        for (const auto& [event, x] : placed)
            if (sharedLabel.empty() || species->network[x].label < sharedLabel) sharedLabel = species->network[x].label;
    }
    if (!sharedLabel.empty())
        species->warnings.push_back(concat("Several species nodes share a name, such as ", inQuotes(sharedLabel),
                                           ". Events there are placed by the events around them."));
    if (out.families.empty())
        throw Refusal(
            {file.name},
            "This recPhyloXML has no <recGeneTree>, so there is no history to draw. Export the reconciliation again.");
    return out;
}

} // namespace reticule
