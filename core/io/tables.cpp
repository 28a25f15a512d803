#include "core/io/tables.h"

#include "core/analyses/event_trust.h"
#include "core/base/text.h"
#include "core/histories/orthology.h"

#include <algorithm>
#include <set>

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

std::vector<std::string> eventColumns(const Settings& settings) {
    std::vector<std::string> cells{"family",     "event",   "branch",           "recipient",
                                   "lost",       "support", "in_every_history", "in_shown_history",
                                   "gene_count", "genes",   "transferred_genes"};
    if (settings.method == Method::Probability) cells.emplace_back("recipient_support");
    cells.emplace_back("species_overlap");
    return cells;
}

/// `lastCell`, if there is one, gives one more column.
std::string eventLines(const Answer& answer, const History& chosen,
                       const std::function<std::string(const EventKey&)>& lastCell) {
    const Network& network = answer.network();
    const auto branch = [&](SpeciesId x) { return x == noSpecies ? "" : network[x].name; };
    const EventList list = answer.events(chosen);
    const auto genes = [&](const EventList::Genes& which) {
        constexpr std::size_t mostNames = 500; // a ladder's table would otherwise be quadratic
        return joined(list.namesOf(which, mostNames), ", ") +
               (static_cast<std::size_t>(which.count) > mostNames ? ", …" : "");
    };
    const auto overlaps = speciesOverlapsOf(answer, chosen, list);
    std::string out;
    for (std::size_t i = 0; i < overlaps.size(); ++i) {
        const EventList::Row& row = list.rows()[i];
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
        if (answer.request().settings.method == Method::Probability) {
            const auto arrival = answer.arrivalOf(row.key);
            cells.push_back(arrival && isTransfer(row.key.move) ? decimal(*arrival) : "");
        }
        const std::optional<SpeciesOverlap>& overlap = overlaps[i];
        cells.push_back(overlap ? decimal(overlap->share(), 4) : "");
        if (lastCell) cells.push_back(lastCell(row.key));
        out += tsvRow(cells);
    }
    return out;
}

/// The pairs of one gene with each other one, from a number on.
std::string pairsOf(const Answer& answer, const History& history, const std::vector<History>& ensemble, GeneId a,
                    int from) {
    const Network& network = answer.network();
    const std::vector<Gene>& genes = *history.genes;
    const std::vector<Relation> relations = relationsTo(history, a);
    const std::vector<double> shares = ensemble.empty() ? std::vector<double>() : sharesOf(relations, a, ensemble);
    std::string out;
    for (int b = from; b < sizeOf(genes); ++b) {
        if (b == a) continue;
        std::vector<std::string> cells{answer.family().name,           genes[a].name,
                                       network[genes[a].species].name, genes[b].name,
                                       network[genes[b].species].name, std::string(nameOf(relations[b]))};
        if (!shares.empty()) cells.push_back(decimal(shares[b], 3));
        out += tsvRow(cells);
    }
    return out;
}

} // namespace

std::string tsvCell(std::string text) { return guarded(std::move(text)); }

std::string tsvRow(const std::vector<std::string>& cells) {
    std::string row;
    for (const std::string& cell : cells) row.append(guarded(cell)).push_back('\t');
    row.back() = '\n';
    return row;
}

std::string eventsHeader(const Settings& settings) { return tsvRow(eventColumns(settings)); }

std::string eventsRows(const Answer& answer, const History& chosen) { return eventLines(answer, chosen, {}); }

std::string nearbyEventsHeader(const Settings& settings) {
    std::vector<std::string> cells = eventColumns(settings);
    cells.emplace_back("nearby_costs");
    return tsvRow(cells);
}

std::string nearbyEventsRows(const Answer& answer, const History& chosen, const Progress& progress) {
    const std::optional<NearbyCosts> nearby = nearbyCostsOf(answer, progress);
    return eventLines(answer, chosen,
                      [&](const EventKey& event) { return nearby ? decimal(nearby->shareOf(event), 4) : ""; });
}

std::string orthologsHeader(const Settings& settings) {
    std::vector<std::string> cells{"family", "gene_a", "species_a", "gene_b", "species_b", "relation"};
    if (settings.method == Method::Probability) cells.emplace_back("probability");
    return tsvRow(cells);
}

std::string orthologsRows(const Answer& answer, const History& history, const Progress& progress) {
    const int genes = sizeOf(*history.genes);
    requireMemory(60.0 * genes * genes, "A table of every pair of genes");
    const std::vector<History> ensemble = answer.ensemble(progress);
    std::string out;
    for (const GeneId a : IdRange<GeneId>::upTo(genes)) {
        progress.check();
        out += pairsOf(answer, history, ensemble, a, a + 1);
    }
    return out;
}

std::string relativesRows(const Answer& answer, const History& history, GeneId gene, const Progress& progress) {
    return pairsOf(answer, history, answer.ensemble(progress), gene, 0);
}

std::string overviewTable(const Overview& overview, const Network& network, bool withExtraLineages) {
    std::vector<std::string> header{"branch", "description"};
    // Extra lineages come last, so that the other columns keep their places.
    header.insert(header.end(), measureIds.begin(), measureIds.end() - 1);
    header.insert(header.end(), {"families_by_parent", "families_indifferent"});
    if (withExtraLineages) header.emplace_back(measureIds.back());
    std::string out = tsvRow(header);
    for (const SpeciesId x : network.downwards()) {
        if (network[x].resolves) continue;
        std::vector<std::string> cells{network[x].name, branchName(network, x)};
        for (const Tally& tally : overview.branches[x]) cells.push_back(decimal(tally.total, 4));
        std::vector<std::string> votes;
        for (int i = 0; i + 1 < sizeOf(overview.votes[x]); ++i)
            votes.push_back(
                concat(network[network.polytomyOf(network[x].arcs[i].parent)].name, ": ", overview.votes[x][i].total));
        cells.insert(cells.end() - 1,
                     {joined(votes, ", "), votes.empty() ? "" : decimal(overview.votes[x].back().total)});
        cells.resize(header.size());
        out += tsvRow(cells);
    }
    return out;
}

std::string transfersTable(const Overview& overview, const Network& network) {
    std::set<SpeciesId> donors;
    std::set<SpeciesId> recipients;
    for (const auto& [ends, tally] : overview.transfers) {
        donors.insert(ends.first);
        recipients.insert(ends.second);
    }
    std::vector<SpeciesId> columns;
    std::vector<std::string> header{"donor", "description"};
    for (const SpeciesId x : network.downwards()) {
        if (!recipients.contains(x)) continue;
        columns.push_back(x);
        header.push_back(network[x].name);
    }
    std::string out = tsvRow(header);
    for (const SpeciesId donor : network.downwards()) {
        if (!donors.contains(donor)) continue;
        std::vector<std::string> cells{network[donor].name, branchName(network, donor)};
        cells.reserve(header.size());
        for (const SpeciesId recipient : columns) {
            const auto found = overview.transfers.find({donor, recipient});
            cells.push_back(found == overview.transfers.end() ? "0" : decimal(found->second.total, 4));
        }
        out += tsvRow(cells);
    }
    return out;
}

} // namespace reticule
