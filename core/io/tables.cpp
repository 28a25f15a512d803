#include "core/io/tables.h"

#include "core/base/text.h"
#include "core/histories/orthology.h"

#include <algorithm>

namespace reticule {
namespace {

std::string guarded(std::string cell) {
    std::ranges::replace_if(
        cell, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
    if (trimmed(cell).find_first_of("=+-@") == 0) cell.insert(0, "'");
    if (cell.find('"') == std::string::npos) return cell;
    std::string quoted = "\"";
    for (const char c : cell) quoted.append(c == '"' ? 2 : 1, c);
    return quoted + '"';
}

std::string yesOrNo(bool value) { return value ? "yes" : "no"; }

} // namespace

std::string tsvRow(const std::vector<std::string>& cells) {
    std::string row;
    for (const std::string& cell : cells) row.append(guarded(cell)).push_back('\t');
    row.back() = '\n';
    return row;
}

std::string eventsHeader(const Settings& settings) {
    std::vector<std::string> cells{"family",     "event",   "branch",           "recipient",
                                   "lost",       "support", "in_every_history", "in_shown_history",
                                   "gene_count", "genes",   "transferred_genes"};
    if (settings.method == Method::Probability) cells.emplace_back("recipient_support");
    return tsvRow(cells);
}

std::string eventsRows(const Answer& answer, const History& chosen) {
    const Network& network = answer.network();
    const auto branch = [&](SpeciesId x) { return x == noSpecies ? "" : network[x].name; };
    const EventList list = answer.events(chosen);
    const auto genes = [&](const EventList::Genes& which) {
        constexpr std::size_t mostNames = 500; // a ladder's table would otherwise be quadratic
        return joined(list.namesOf(which, mostNames), ", ") +
               (static_cast<std::size_t>(which.count) > mostNames ? ", …" : "");
    };
    std::string out;
    for (const EventList::Row& row : list.rows()) {
        std::vector<std::string> cells{answer.family().name,
                                       std::string(row.kind),
                                       branch(row.key.at),
                                       isTransfer(row.key.move) ? branch(row.key.other) : "",
                                       branch(row.lost),
                                       row.support ? decimal(*row.support) : "",
                                       row.support ? yesOrNo(row.certain) : "",
                                       yesOrNo(row.node >= 0),
                                       concat(row.genes.count),
                                       genes(row.genes),
                                       genes(row.sent)};
        if (const auto arrival = answer.arrivalOf(row.key))
            cells.push_back(isTransfer(row.key.move) ? decimal(*arrival) : "");
        out += tsvRow(cells);
    }
    return out;
}

std::string orthologsHeader(const Settings& settings) {
    std::vector<std::string> cells{"family", "gene_a", "species_a", "gene_b", "species_b", "relation"};
    if (settings.method == Method::Probability) cells.emplace_back("probability");
    return tsvRow(cells);
}

std::string orthologsRows(const Answer& answer, const History& history, const Progress& progress) {
    const Network& network = answer.network();
    const std::vector<Gene>& genes = *history.genes;
    requireMemory(60.0 * sizeOf(genes) * sizeOf(genes), "A table of every pair of genes");
    const std::vector<History> ensemble = answer.ensemble(progress);
    std::string out;
    for (const GeneId a : IdRange<GeneId>::upTo(sizeOf(genes))) {
        progress.check();
        const std::vector<Relation> relations = relationsTo(history, a);
        const std::vector<double> shares = ensemble.empty() ? std::vector<double>() : sharesOf(relations, a, ensemble);
        for (int b = a + 1; b < sizeOf(genes); ++b) {
            std::vector<std::string> cells{answer.family().name,           genes[a].name,
                                           network[genes[a].species].name, genes[b].name,
                                           network[genes[b].species].name, std::string(nameOf(relations[b]))};
            if (!shares.empty()) cells.push_back(decimal(shares[b], 3));
            out += tsvRow(cells);
        }
    }
    return out;
}

std::string overviewTable(const Overview& overview, const Network& network) {
    std::vector<std::string> header{"branch", "description"};
    header.insert(header.end(), measureIds.begin(), measureIds.end());
    header.insert(header.end(), {"families_by_parent", "families_indifferent"});
    std::string out = tsvRow(header);
    for (const SpeciesId x : network.downwards()) {
        std::vector<std::string> cells{network[x].name, branchName(network, x)};
        for (const Tally& tally : overview.branches[x]) cells.push_back(decimal(tally.total, 4));
        std::vector<std::string> votes;
        for (int i = 0; i + 1 < sizeOf(overview.votes[x]); ++i)
            votes.push_back(concat(network[network[x].arcs[i].parent].name, ": ", overview.votes[x][i].total));
        cells.insert(cells.end(), {joined(votes, ", "), votes.empty() ? "" : decimal(overview.votes[x].back().total)});
        out += tsvRow(cells);
    }
    return out;
}

} // namespace reticule
