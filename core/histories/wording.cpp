#include "core/histories/wording.h"

#include "core/base/text.h"
#include "core/phylo/species.h"

namespace reticule {

std::string placeName(const Network& network, SpeciesId x) {
    const std::string name = branchName(network, x);
    return name.starts_with("ancestor of ") ? "the " + name : name;
}

std::string cladeName(const std::string& first, const std::string& last, int size) {
    return size == 1   ? first
           : size == 2 ? concat(first, ", ", last)
                       : concat(first, " … ", last, " (", counted(size, "gene"), ")");
}

std::string cladeName(const History& history, int node) {
    const std::vector<GeneId> genes = history.genesBelow(node);
    return genes.empty()
               ? ""
               : cladeName((*history.genes)[genes.front()].name, (*history.genes)[genes.back()].name, sizeOf(genes));
}

CladeNames::CladeNames(const Clades& clades) : clades_(clades), ends_(clades.size()) {
    for (const CladeId clade : clades.upwards())
        ends_[clade] = clades.isLeaf(clade) ? std::pair(clades[clade].gene, clades[clade].gene)
                                            : std::pair(ends_[clades.splits(clade)[0].left].first,
                                                        ends_[clades.splits(clade)[0].right].second);
}

std::string CladeNames::operator[](CladeId clade) const {
    return cladeName((*clades_.genes())[ends_[clade].first].name, (*clades_.genes())[ends_[clade].second].name,
                     clades_[clade].size);
}

std::string headline(const EventKey& key, const Network& network) {
    const auto exists = [&](SpeciesId x) { return x >= 0 && x < network.size(); };
    if (!exists(key.at) || (!exists(key.other) && (isTransfer(key.move) || key.move == Move::SpeciationLoss)))
        return "An event of another phylogeny";
    const std::string at = placeName(network, key.at);
    switch (key.move) {
    case Move::Leaf: return "Gene in " + at;
    case Move::Speciation: return "Speciation of " + at;
    case Move::Duplication: return "Duplication in " + at;
    case Move::SpeciationLoss: return "Loss in " + placeName(network, key.other);
    case Move::Pass: return "Pass in " + at;
    case Move::TransferLoss: return concat("Transfer with loss, from ", at, " to ", placeName(network, key.other));
    case Move::Transfer:
    case Move::Crossing: break;
    }
    return concat("Transfer from ", at, " to ", placeName(network, key.other));
}

std::string sentenceFor(const History& history, int node, const Network& network) {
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
