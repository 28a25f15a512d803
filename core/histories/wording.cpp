#include "core/histories/wording.h"

#include "core/base/text.h"
#include "core/histories/spread.h"
#include "core/phylo/parasites.h"
#include "core/phylo/species.h"

namespace reticule {

std::string placeName(const Network& network, SpeciesId x) {
    const std::string name = branchName(network, x);
    return name.starts_with("ancestor of ") ? "the " + name : name;
}

std::string cladeName(const Gene& first, const Gene& last, int size) {
    if (size == 1) return first.name;
    if (areOneParasite(first, last)) return concat(first.name, " in ", counted(size, "host"));
    if (size == 2) return concat(first.name, ", ", last.name);
    return concat(first.name, " … ", last.name, " (", counted(size, first.parasite >= 0 ? "tip" : "gene"), ")");
}

std::string cladeName(const History& history, int node) {
    const std::vector<GeneId> genes = history.genesBelow(node);
    return genes.empty() ? ""
                         : cladeName((*history.genes)[genes.front()], (*history.genes)[genes.back()], sizeOf(genes));
}

CladeNames::CladeNames(const Clades& clades) : clades_(clades), ends_(clades.size()) {
    for (const CladeId clade : clades.upwards())
        ends_[clade] = clades.isLeaf(clade) ? std::pair(clades[clade].gene, clades[clade].gene)
                                            : std::pair(ends_[clades.splits(clade)[0].left].first,
                                                        ends_[clades.splits(clade)[0].right].second);
}

std::string CladeNames::operator[](CladeId clade) const {
    return cladeName((*clades_.genes())[ends_[clade].first], (*clades_.genes())[ends_[clade].second],
                     clades_[clade].size);
}

std::string headline(const EventKey& key, const Network& network, Vocabulary vocabulary) {
    const auto exists = [&](SpeciesId x) { return x >= 0 && x < network.size(); };
    if (!exists(key.at) || (!exists(key.other) && (isTransfer(key.move) || key.move == Move::SpeciationLoss)))
        return "An event of another phylogeny";
    const std::string at = placeName(network, key.at);
    switch (key.move) {
    case Move::Leaf: return worded("Gene in ", vocabulary) + at;
    case Move::Speciation: return worded("Speciation of ", vocabulary) + at;
    case Move::Duplication: return "Duplication in " + at;
    case Move::SpeciationLoss: return "Loss in " + placeName(network, key.other);
    case Move::Coalescence: return "Coalescence in " + at;
    case Move::Pass: return "Pass in " + at;
    case Move::TransferLoss:
        return concat(worded("Transfer with loss, from ", vocabulary), at, " to ", placeName(network, key.other));
    case Move::Transfer:
    case Move::Crossing: break;
    }
    return concat(worded("Transfer from ", vocabulary), at, " to ", placeName(network, key.other));
}

namespace {

/// Empty for the events that the field has no words of its own for.
std::string sentenceForParasite(const History& history, int node, const Network& network) {
    const HistoryNode& here = history[node];
    const std::string at = placeName(network, here.at);
    const auto fate = [&](int of) {
        const std::string tips = of < 0 ? "" : cladeName(history, of);
        return tips.empty() ? "is lost later" : "leads to " + tips;
    };
    const auto [first, second] = here.children;
    if (here.event == Event::Leaf) return concat((*history.genes)[here.gene].name, " is a parasite of ", at, " today.");
    if (here.event == Event::Loss) return concat("A lineage of parasites is lost in ", at, ".");
    if (here.event == Event::Pass) return concat("A lineage passes unchanged through ", at, ". It ", fate(node), ".");
    if (here.event == Event::Duplication)
        return concat("A duplication: the parasite splits in two within ", at, ". One lineage ", fate(first),
                      ". The other ", fate(second), ".");
    if (here.event == Event::Speciation)
        return concat("A cospeciation: ", at, " splits in two, and the parasite with it. The lineage in ",
                      placeName(network, history[first].at), ' ', fate(first), ". The lineage in ",
                      placeName(network, history[second].at), ' ', fate(second), ".");
    if (here.event != Event::Transfer) return {};
    const int sent = history.sentChild(node);
    const int stays = sent == first ? second : first;
    const bool donorLoses = stays >= 0 && history[stays].event == Event::Loss;
    return concat("A host switch: a lineage of the parasite moves from ", at, " to ",
                  placeName(network, history[sent].at), ". It ", fate(sent),
                  donorLoses ? ". The old host then loses its own." : ".");
}

std::string spreadInWords(const History& history, int node) {
    if (!Spread(history).joinsAt(node)) return {};
    const Gene& tip = (*history.genes)[history.genesBelow(node, 1).front()];
    return concat(" This is the spread of ", tip.name, " over its hosts, and no fork of the parasite tree.");
}

} // namespace

std::string sentenceFor(const History& history, int node, const Network& network) {
    if (vocabularyOf(history) == Vocabulary::Parasites)
        if (const std::string own = sentenceForParasite(history, node, network); !own.empty())
            return own + spreadInWords(history, node);
    const HistoryNode& here = history[node];
    const std::string at = placeName(network, here.at);
    const auto fate = [&](int of) {
        const std::string genes = of < 0 ? "" : cladeName(history, of);
        return genes.empty() ? "is lost later" : "leads to " + genes;
    };
    switch (here.event) {
    case Event::Leaf: return concat((*history.genes)[here.gene].name, " is a gene of ", at, " today.");
    case Event::Duplication:
        return concat("The gene is duplicated in ", at, ". One copy ", fate(here.children[0]), ". The other ",
                      fate(here.children[1]), ".");
    case Event::Conversion:
        return concat("In ", at, ", one copy of the gene overwrites another: a gene conversion. The source ",
                      fate(here.children[0]), ". The overwritten copy ", fate(here.children[1]), ".");
    case Event::Coalescence:
        return concat("Two lineages have their common ancestor in ", at, ": a coalescence. One ",
                      fate(here.children[0]), ". The other ", fate(here.children[1]), ".");
    case Event::Loss: return concat("A copy of the gene is lost in ", at, ".");
    case Event::Pass: return concat("A copy passes unchanged through ", at, ". It ", fate(node), ".");
    case Event::Speciation:
        return concat("A speciation: ", at, " splits in two, and each side inherits the gene. The copy in ",
                      placeName(network, history[here.children[0]].at), ' ', fate(here.children[0]), ". The copy in ",
                      placeName(network, history[here.children[1]].at), ' ', fate(here.children[1]), ".");
    case Event::Transfer: break;
    }
    const int sent = history.sentChild(node);
    const int stays = here.children[sent == here.children[0] ? 1 : 0];
    const bool donorLoses = stays >= 0 && history[stays].event == Event::Loss;
    return concat("A copy of the gene is transferred from ", at, " to ", placeName(network, history[sent].at), ". It ",
                  fate(sent), donorLoses ? ". The donor then loses its own." : ".");
}

std::string countedEvents(Event event, long long count) { return counted(count, nameOf(event), pluralOf(event)); }

} // namespace reticule
