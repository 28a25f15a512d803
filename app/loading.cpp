#include "app/loading.h"

#include "app/console.h"
#include "core/base/parallel.h"
#include "core/io/gene_search.h"
#include "core/models/advice.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

namespace reticule::cli {
namespace {

constexpr int mostFailuresTold = 10;

const Model* modelOf(const std::string& id) {
    if (id.empty() || findModel(id) != nullptr) return findModel(id);
    std::vector<std::string> ids;
    for (const Model& model : models()) ids.emplace_back(model.id);
    throw WrongUsage(concat("--model: there is no model ", inQuotes(id), ". Choose one of ", joined(ids, ", "), "."));
}

Costs costsOf(const InputFlags& flags, const Model* model) {
    const auto isGiven = [&](const Parameter& parameter) {
        return flags.costs.contains(parameter.flag) && !flags.costs.at(parameter.flag).empty();
    };
    Costs costs;
    for (const Parameter& parameter : parameters)
        if (isGiven(parameter)) costs.*parameter.cost = costOfFlag(parameter.flag, flags.costs.at(parameter.flag));
    if (model == nullptr) return costs;

    // Of two costs that a model ties, either flag sets both.
    for (const Parameter& parameter : parameters) {
        const Parameter& leader = model->leaderOf(parameter);
        if (!isGiven(parameter)) costs.*parameter.cost = costs.*leader.cost;
        else if (!isGiven(leader)) costs.*leader.cost = costs.*parameter.cost;
    }
    return costs;
}

Rates ratesOf(const std::string& flag) {
    const std::vector<std::string> parts = splitAt(flag, ",");
    Rates rates;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
        const double rate = parts.size() == parameters.size() ? parseNumber(parts[i]).value_or(-1) : -1;
        if (!(rate >= 0 && rate <= maxRate))
            throw WrongUsage(concat("--rates: ", inQuotes(flag), " is not three rates from 0 to ", maxRate,
                                    ". Give those of duplication, transfer and loss, as in 0.1,0,0.2."));
        rates.*parameters[i].rate = rate;
    }
    return rates;
}

void setMethod(Settings& settings, const InputFlags& flags) {
    if (!flags.method.empty())
        settings.method = static_cast<Method>(std::ranges::find(methodIds, flags.method) - methodIds.begin());
    if (flags.rates.empty()) return;
    if (settings.method != Method::Probability)
        throw WrongUsage("--rates needs --method probability. Costs are set with --dup, --transfer and --loss.");
    settings.rates = ratesOf(flags.rates);
}

double percentageOf(double threshold) {
    if (threshold <= 0 || threshold >= 1) return threshold;
    const double percent = std::round(threshold * 1e8) / 1e6;
    say(concat("Read --collapse ", threshold, " as ", percent, "%."));
    return percent;
}

void trimEach(std::vector<std::string>& names) {
    for (std::string& name : names) name = std::string(trimmed(name));
    std::erase(names, "");
}

std::vector<int> selectionOf(const std::string& flag, const std::vector<FamilyEntry>& entries) {
    const int families = sizeOf(entries);
    std::vector<int> selected(flag.empty() ? families : 0);
    std::iota(selected.begin(), selected.end(), 0);
    for (const std::string& range : splitAt(flag, ",")) {
        const auto named = std::ranges::find(entries, range, &FamilyEntry::name);
        // Digits count families, even where one has them for its name.
        if (named != entries.end() && range.find_first_not_of("0123456789-") != std::string::npos) {
            selected.push_back(static_cast<int>(named - entries.begin()));
            continue;
        }
        const std::size_t dash = range.find('-');
        const double first = parseNumber(range.substr(0, dash)).value_or(0);
        const double last = dash == std::string::npos ? first : parseNumber(range.substr(dash + 1)).value_or(0);
        if (first < 1 || last < first || first != std::floor(first) || last != std::floor(last))
            throw WrongUsage(concat("--family: ", inQuotes(range),
                                    " is no number, range or family's name. Count from 1, as in 3 or 10-20."));
        if (last > families)
            throw Refusal(concat("There is no family ", decimal(last, 0), ": there ", families == 1 ? "is " : "are ",
                                 counted(families, "gene tree"), ". Give --family a number up to that."));
        for (int number = static_cast<int>(first); number <= last; ++number) selected.push_back(number - 1);
    }
    if (selected.empty()) throw Refusal("No gene tree was selected. Check --genes and --family.");
    return selected;
}

} // namespace

Cost costOfFlag(std::string_view flag, const std::string& value) {
    if (const auto cost = parseCost(value)) return *cost;
    throw WrongUsage(concat(flag, ": ", inQuotes(value), " is no cost. Give a positive decimal such as 1.5, up to ",
                            formatCost(maxEventCost), " and of at most six places."));
}

std::map<std::string, std::string> pairsOfFlag(std::string_view flag, const std::vector<std::string>& values) {
    std::map<std::string, std::string> pairs;
    for (const std::string& value : values) {
        const std::size_t equals = value.find('=');
        if (equals == std::string::npos)
            throw WrongUsage(concat(flag, ": ", inQuotes(value),
                                    " is not RETICULATION=PARENT. `reticule inspect` lists their names."));
        const auto [entry, fresh] = pairs.emplace(value.substr(0, equals), value.substr(equals + 1));
        if (entry->second != value.substr(equals + 1))
            throw WrongUsage(concat(flag, ": ", inQuotes(entry->first), " is given two parents. Give it one."));
    }
    return pairs;
}

Loaded load(const InputFlags& flags, const Progress& progress) {
    setDefaultJobs(flags.jobs);
    Loaded out{.settings = flags.settings};
    out.settings.model = modelOf(flags.model);
    setMethod(out.settings, flags);
    out.settings.costs = costsOf(flags, out.settings.model);
    out.settings.root = flags.root == "keep"   ? RootChoice::Keep
                        : flags.root == "best" ? RootChoice::Best
                                               : RootChoice::Default;
    if (flags.origin == "root") out.settings.origin = Origin::Root;
    out.settings.collapse = percentageOf(flags.settings.collapse);
    trimEach(out.settings.geneOutgroup);

    Inputs inputs{
        .speciesIndex = flags.speciesTree - 1, .speciesOptions = flags.speciesOptions, .matching = flags.matching};
    inputs.replicates = flags.replicates;
    inputs.burnIn = flags.burnIn;
    inputs.pruneSpecies = flags.pruneSpecies;
    trimEach(inputs.speciesOptions.outgroup);
    inputs.speciesOptions.datesAreRanks = flags.dates == "ranks";
    inputs.speciesOptions.principal = pairsOfFlag("--principal", flags.principal);
    if (!flags.nameRule.empty())
        inputs.matching.rule =
            static_cast<NameRule>(std::ranges::find(nameRuleIds, flags.nameRule) - nameRuleIds.begin());
    if (!flags.matching.pattern.empty()) inputs.matching.rule = NameRule::Pattern;
    if (inputs.matching.rule == NameRule::Pattern &&
        flags.matching.pattern.find(speciesPlaceholder) == std::string::npos)
        throw WrongUsage("--pattern: a pattern must hold {species}, as in '*_{species}_*'.");
    inputs.species = readFile(flags.species);
    for (const std::string& path : flags.genes) std::ranges::move(readFiles(path), std::back_inserter(inputs.genes));
    for (const std::string& path : flags.maps)
        if (!path.empty()) std::ranges::move(readFiles(path), std::back_inserter(inputs.maps));

    inputs.cophylogeny = flags.cophylogeny || (!inputs.genes.empty() && holdsParasites(inputs.genes[0]));
    out.settings.vocabulary = inputs.vocabulary();

    Dataset data = loadDataset(inputs, progress, Loading::ForOnePass);
    const Species& species = *data.species;
    pinnedSwitching(species.network, inputs.speciesOptions.principal); // refuses names that the network lacks
    if (out.settings.model == nullptr) out.settings.model = &defaultModel(species);
    checkSettings(species, out.settings);
    out.selected = selectionOf(flags.family, data.families);
    if (!flags.gene.empty()) {
        out.genes = genesNamed(data, out.selected, flags.gene);
        std::erase_if(out.selected, [&](int family) { return !out.genes.contains(family); });
    }
    if (const auto warning = timeWarning(*out.settings.model, species)) data.warnings.push_back(*warning);
    say(data.matchingSummary);
    for (const std::string& warning : data.warnings) say("Warning: " + warning);
    if (data.speciesTrees > 1 && flags.speciesTree == 1) say("Choose another with --species-tree N.");
    if (!species.rootNote.empty()) say("Root the species with --outgroup A,B.");
    if (data.mayBeReplicates)
        say("Several trees of one file have the same genes. If they are bootstrap or posterior trees of one family, "
            "add --replicates.");
    out.data = std::make_shared<const Dataset>(std::move(data));
    return out;
}

Batch Loaded::batch(int jobs, int& status) const {
    Batch out{data->species, {}, settings, jobs};
    Failures failures;
    for (const int family : selected) {
        out.members.push_back({data->families[family].family});
        if (const auto& refusal = data->families[family].refusal) failures.add(family, refusal->withFlags());
    }
    status = failures.finish();
    return out;
}

Request Loaded::request() const {
    const FamilyEntry& entry = data->families[selected[0]];
    if (entry.refusal) throw Refusal(*entry.refusal);
    if (selected.size() > 1) say(concat("Using family ", selected[0] + 1, ". Choose another with --family N."));
    return {data->species, entry.family, settings};
}

void Loaded::adviseOnModel(const Progress& progress) const {
    const auto requestOf = [&](int slot) {
        return Request{data->species, data->families[selected[slot]].family, settings};
    };
    for (const Advice& advice : reticule::adviceOnModel(sizeOf(selected), requestOf, progress))
        say(concat("Note: ", advice.finding, " Try --model ", advice.model->id, "."));
}

void Failures::add(int family, const std::string& message) {
    if (++count_ <= mostFailuresTold) say(concat("Error in family ", family + 1, ": ", message));
}

int Failures::finish() const {
    if (count_ > mostFailuresTold)
        say(concat("And ", counted(count_ - mostFailuresTold, "more family", "more families"), " failed."));
    return count_ > 0 ? refused : done;
}

} // namespace reticule::cli
