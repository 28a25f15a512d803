#include "core/analyses/family_table.h"

#include "core/base/text.h"
#include "core/io/tables.h"
#include "core/models/reconcile.h"
#include "core/models/wording/caveats.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace reticule {

namespace {

/// Whether surviving lineages come into a reticulation from more than one parent.
bool takesBothParents(const History& history, const Network& network, SpeciesId hybrid) {
    const std::vector<int> genes = history.geneCounts();
    std::set<SpeciesId> parents;
    for (int i = 0; i < history.size(); ++i) {
        if (history[i].at != hybrid || history[i].parent < 0 || genes[i] == 0) continue;
        const SpeciesId from = history[history[i].parent].at;
        if (std::ranges::count(network[hybrid].arcs, from, &Arc::parent) > 0) parents.insert(from);
    }
    return parents.size() > 1;
}

Preference preferenceAt(const Network& network, SpeciesId hybrid, const std::vector<ParentStanding>& standings) {
    const std::vector<Arc>& arcs = network[hybrid].arcs;
    std::vector<double> merits(arcs.size()); // the parent in use has no margin listed, as it is 0
    bool weighs = false;
    for (const ParentStanding& standing : standings) {
        if (standing.hybrid != hybrid) continue;
        const auto arc = std::ranges::find(arcs, standing.parent, &Arc::parent) - arcs.begin();
        merits[arc] = standing.probability.value_or(-static_cast<double>(standing.margin) / unitCost);
        weighs = standing.probability.has_value();
    }

    const auto best = static_cast<int>(std::ranges::max_element(merits) - merits.begin());
    std::ranges::sort(merits, std::greater{});
    const double lead = merits[0] - merits[1];
    const double leastLead = weighs ? 1e-3 : 0; // a smaller one would not show in the digits
    return {lead > leastLead ? Preference::One : Preference::Either, best, weighs ? merits[0] : std::abs(lead)};
}

std::vector<ParentStanding> standingsOf(const Answer& answer, const Progress& progress) {
    if (answer.network().isTree()) return {};
    if (answer.model().switching) return answer.parents(progress);
    // A preference is a switching model's question, so a whole-network model asks its twin.
    Request twin = answer.request();
    twin.settings.model = &switchingTwinOf(answer.model());
    return reconcile(twin, progress)->parents(progress);
}

FamilyTable::Cell numberCell(double number, int decimals) { return {decimal(number, decimals), number}; }

} // namespace

FamilyRow familyRowOf(const Answer& answer, const ChosenHistory& chosen, const Progress& progress) {
    FamilyRow row{answer.family().name, sizeOf(*answer.family().genes), answer.score(), chosen.history.counts()};
    const Network& network = answer.network();
    const std::vector<ParentStanding> standings = standingsOf(answer, progress);
    row.preferences.reserve(network.reticulations().size());
    const Network& shared = answer.request().species->sharedNetwork();
    const std::vector<SpeciesId> empty = emptyHybrids(network, answer.family());
    std::vector<std::string> notes;
    for (const SpeciesId column : shared.reticulations()) {
        const SpeciesId hybrid = network.find(shared[column].name);
        const bool takesBoth = !answer.model().switching && takesBothParents(chosen.history, network, hybrid);
        row.preferences.push_back(takesBoth ? Preference{Preference::Both} : preferenceAt(network, hybrid, standings));
        if (row.preferences.back().kind == Preference::One && std::ranges::count(empty, hybrid) > 0)
            notes.push_back(concat("no gene below ", network[hybrid].name));
    }

    if (!answer.request().pins.empty()) notes.emplace_back("pinned");
    if (!row.score.exact) notes.emplace_back("score not exact");
    if (!std::ranges::all_of(standings, &ParentStanding::exact)) notes.emplace_back("parents not exact");
    for (const Caveat& caveat : answer.account(chosen).caveats)
        if (caveat.kind->warns) notes.emplace_back(caveat.kind->phrase);
    row.note = joined(notes, "; ");
    return row;
}

FamilyTable::FamilyTable(const Settings& settings, const Network& network) {
    const bool weighs = settings.method == Method::Probability;
    const std::string strength = weighs ? "probability" : "margin";
    columns_.push_back({Column::Name, "family", "Family"});
    columns_.push_back({Column::Total, weighs ? "log_likelihood" : "cost", std::string(scoreName(settings))});
    for (const SpeciesId hybrid : network.reticulations()) {
        const int index = sizeOf(parents_);
        const std::string& name = network[hybrid].name;
        std::vector<std::string>& parents = parents_.emplace_back();
        parents.reserve(network[hybrid].arcs.size());
        for (const Arc& arc : network[hybrid].arcs) parents.push_back(parentName(network, hybrid, arc.parent));
        columns_.push_back({Column::Parent, name + "_parent", name + " parent",
                            concat("The parent that the family prefers. Click to rank the families, from the keenest "
                                   "for ",
                                   parents.front(), " to the keenest for ", parents.back(), "."),
                            index});
        columns_.push_back({Column::Strength, concat(name, '_', strength), concat(name, ' ', strength),
                            weighs ? "The probability of that parent" : "How much more the next best parent costs",
                            index});
    }

    columns_.push_back({Column::Genes, "genes", settings.vocabulary == Vocabulary::Parasites ? "Tips" : "Genes"});
    for (int i = 0; i < sizeOf(chargeableEvents); ++i) {
        if (!settings.model->has(chargeableEvents[i])) continue;
        const std::string events(pluralOf(chargeableEvents[i]));
        columns_.push_back({Column::Events, events, capitalised(worded(events, settings.vocabulary)),
                            "In the history that is shown first", i});
    }
    columns_.push_back({Column::Note, "note", "Note"});
}

FamilyTable::Cell FamilyTable::cell(const FamilyRow& row, const Column& column) const {
    switch (column.kind) {
    case Column::Name: return {row.name};
    case Column::Total: return row.score.text.empty() ? Cell() : numberCell(row.score.value, 6);
    case Column::Genes: return row.genes ? numberCell(*row.genes, 0) : Cell();
    case Column::Events: return row.events ? numberCell(row.events->of(chargeableEvents[column.index]), 0) : Cell();
    case Column::Note: return {row.note};
    case Column::Parent:
    case Column::Strength: break;
    }
    if (row.preferences.empty()) return {};
    const Preference& preference = row.preferences[column.index];
    if (column.kind == Column::Strength) return preference.strength ? numberCell(*preference.strength, 4) : Cell();
    if (preference.kind == Preference::One) return {parentsOf(column)[preference.arc]};
    return {preference.kind == Preference::Both ? "both" : "either"};
}

std::string FamilyTable::tsv(const std::vector<FamilyRow>& rows) const {
    std::string out;
    for (const Column& column : columns_) out += tsvCell(column.id) + '\t';
    out.back() = '\n';
    for (const FamilyRow& row : rows) {
        for (const Column& column : columns_) {
            const Cell each = cell(row, column);
            out += each.number ? each.text : tsvCell(each.text); // a negative number is no formula
            out += '\t';
        }
        out.back() = '\n';
    }
    return out;
}

std::int64_t rankOf(const Preference& preference) {
    if (preference.kind != Preference::One) return preference.kind == Preference::Both ? 1 : 0;
    constexpr std::int64_t span = std::int64_t{1} << 50U; // of one parent's ranks
    const std::int64_t strength = 2 + std::llround(std::min(preference.strength.value_or(0), 1e9) * 1e6);
    return preference.arc == 0 ? -strength : (preference.arc - 1) * span + strength;
}

} // namespace reticule
