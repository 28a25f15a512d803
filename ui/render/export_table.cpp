#include "ui/render/export_table.h"

#include "core/analyses/event_trust.h"
#include "core/analyses/family_table.h"
#include "core/base/text.h"
#include "core/io/graph_writer.h"
#include "core/io/newick_writer.h"
#include "core/io/recphyloxml.h"
#include "core/io/result_json.h"
#include "core/io/tables.h"
#include "core/phylo/displayed_tree.h"
#include "ui/render/figures.h"
#include "ui/render/html_page.h"
#include "ui/render/painter.h"

#include <utility>

namespace reticule {

namespace {

using Part = std::string (*)(const ExportSubject&, const Progress&);

std::string noHeader(const Settings& /*settings*/) { return {}; }

/// Each family's text after the last one's.
template <Part partOf, std::string (*header)(const Settings&) = noHeader> class Parts final : public Collector {
public:
    explicit Parts(int families) : parts_(families) {}

    void add(int slot, const ExportSubject& subject, const Progress& progress) override {
        parts_[slot] = partOf(subject, progress);
    }

    void flush(int slot, const ExportSubject& run, const Sink& write) override {
        const std::optional<std::string> part = std::exchange(parts_[slot], std::nullopt);
        if (!part) return;
        if (!std::exchange(started_, true)) write(header(run.settings));
        write(*part);
    }

    bool finish(const ExportSubject& /*run*/, const Sink& /*write*/, std::vector<std::string>& /*warnings*/) override {
        return started_;
    }

private:
    std::vector<std::optional<std::string>> parts_;
    bool started_ = false;
};

class JsonFamilies final : public Collector {
public:
    explicit JsonFamilies(int families) : families_(families) {}

    void add(int slot, const ExportSubject& subject, const Progress& /*progress*/) override {
        families_[slot] = familyJson(*subject.answer, *subject.chosen, subject.samples);
    }
    void addFailure(int slot, const std::string& name, const std::string& message, bool skipped) override {
        families_[slot] = failureJson(name, message, skipped);
    }
    void flush(int slot, const ExportSubject& run, const Sink& write) override {
        const std::string family = std::move(families_[slot]);
        if (slot == 0) write(resultJsonHead(run.settings, *run.data));
        else write(resultJsonComma);
        write(family);
    }
    bool finish(const ExportSubject& /*run*/, const Sink& write, std::vector<std::string>& /*warnings*/) override {
        write(resultJsonEnd);
        return true;
    }

private:
    std::vector<std::string> families_;
};

class FamilyRows final : public Collector {
public:
    explicit FamilyRows(int families) : rows_(families) {}

    void add(int slot, const ExportSubject& subject, const Progress& progress) override {
        try {
            rows_[slot] = familyRowOf(*subject.answer, *subject.chosen, progress);
        } catch (const Refusal& refusal) {
            addFailure(slot, subject.answer->family().name, refusal.what(), false);
            throw;
        }
    }
    void addFailure(int slot, const std::string& name, const std::string& message, bool /*skipped*/) override {
        rows_[slot] = {.name = name, .note = message, .failed = true};
    }
    void flush(int /*slot*/, const ExportSubject& /*run*/, const Sink& /*write*/) override {}
    bool finish(const ExportSubject& run, const Sink& write, std::vector<std::string>& /*warnings*/) override {
        write(FamilyTable(run.settings, run.data->species->network).tsv(rows_));
        return true;
    }

private:
    std::vector<FamilyRow> rows_;
};

/// The format holds one species tree, so it takes the families on the first one's switching.
class RecPhyloXmlFamilies final : public Collector {
public:
    explicit RecPhyloXmlFamilies(int families) : families_(families) {}

    void add(int slot, const ExportSubject& subject, const Progress& /*progress*/) override {
        const Answer& answer = *subject.answer;
        const History& history = subject.chosen->history;
        families_[slot] =
            Member{recPhyloXmlFamily(answer.network(), answer.switching(), {answer.family().name, history}),
                   recPhyloXmlChanges(history), answer.switching(), answer.request().species};
    }

    void flush(int slot, const ExportSubject& /*run*/, const Sink& write) override {
        const std::optional<Member> member = std::exchange(families_[slot], std::nullopt);
        if (!member) return;
        if (!species_) {
            species_ = member->species;
            switching_ = member->switching;
            write(recPhyloXmlHead(species_->network, switching_));
        }
        if (member->switching != switching_ || !haveOneShape(member->species->network, species_->network)) {
            ++leftOut_;
            return;
        }
        for (const std::string& change : member->changes)
            if (std::ranges::count(changes_, change) == 0) changes_.push_back(change);
        write(member->text);
    }

    bool finish(const ExportSubject& /*run*/, const Sink& write, std::vector<std::string>& warnings) override {
        if (!species_) return false;
        if (leftOut_ > 0)
            warnings.push_back(concat("a recPhyloXML file holds one species tree, so ",
                                      counted(leftOut_, "family", "families"),
                                      " with another switching or resolution than the first were left out. Put "
                                      "{family} in the path for a file each."));
        warnings.insert(warnings.end(), changes_.begin(), changes_.end());
        write(recPhyloXmlEnd);
        return true;
    }

private:
    struct Member {
        std::string text;
        std::vector<std::string> changes;
        Switching switching;
        std::shared_ptr<const Species> species;
    };

    static bool haveOneShape(const Network& a, const Network& b) {
        const auto same = [](const SpeciesNode& x, const SpeciesNode& y) {
            return x.name == y.name && x.children == y.children;
        };
        return &a == &b || std::ranges::equal(a.nodes(), b.nodes(), same);
    }

    std::vector<std::optional<Member>> families_;
    std::shared_ptr<const Species> species_;
    Switching switching_;
    std::vector<std::string> changes_;
    int leftOut_ = 0;
};

template <class Made> std::unique_ptr<Collector> make(int families) { return std::make_unique<Made>(families); }

Drawing historyFigure(const ExportSubject& of, const Progress& progress) {
    return historyFigureOf(*of.answer, *of.chosen, of.figure, progress).drawing;
}

Drawing graphFigure(const ExportSubject& of, const Progress& progress) {
    return compactGraphOf(*of.answer, *of.chosen, of.leastProbability, of.figure.room, progress);
}

Drawing geneTreeFigure(const ExportSubject& of, const Progress& progress) {
    return geneTreeFigureOf({*of.answer, *of.chosen}, of.figure, progress);
}

Drawing overviewFigure(const ExportSubject& of, const Progress& /*progress*/) {
    return drawOverview(*of.overview, *of.data->species, of.settings, of.figure, measureIn(of.figure.fontFamily))
        .drawing;
}

template <std::string (*write)(const Graph&, const Network&)>
std::string wholeGraph(const ExportSubject& of, const Progress& progress) {
    const HistoryGraph graph = of.answer->graph({}, progress);
    return write(graph.parts[0].histories->graph(), of.answer->network());
}

std::string geneTree(const ExportSubject& of, const Progress& /*progress*/) {
    return writeGeneTree(of.chosen->history, of.answer->edgeLabelsFor(of.chosen->history));
}

std::string nhx(const ExportSubject& of, const Progress& /*progress*/) {
    return writeNhx(of.chosen->history, of.answer->edgeLabelsFor(of.chosen->history), of.answer->network());
}

std::string page(const ExportSubject& of, const Progress& progress) {
    return htmlPageOf(of.answer, *of.chosen, of.figure, progress);
}

std::string displayed(const ExportSubject& of, const Progress& /*progress*/) {
    return writeNetwork(displayedTree(of.answer->network(), of.answer->switching()).tree);
}

std::string events(const ExportSubject& of, const Progress& /*progress*/) {
    return eventsRows(*of.answer, of.chosen->history);
}

std::string orthologs(const ExportSubject& of, const Progress& progress) {
    if (of.gene != noGene) return relativesRows(*of.answer, of.chosen->history, of.gene, progress);
    return orthologsRows(*of.answer, of.chosen->history, progress);
}

std::string overviewRows(const ExportSubject& of, const Progress& /*progress*/) {
    return overviewTable(*of.overview, of.data->species->network, of.settings.model->has(Event::Coalescence));
}

std::string nearbyEvents(const ExportSubject& of, const Progress& progress) {
    return nearbyEventsRows(*of.answer, of.chosen->history, progress);
}

std::string needsFreeCosts(const Settings& settings, const Network& /*network*/) {
    return hasNearbyCosts(settings) ? "" : "This answer has no costs to vary. Export the events without nearby costs.";
}

std::string needsTransfers(const Settings& settings, const Network& /*network*/) {
    return settings.model->transfers != Transfers::None
               ? ""
               : "This model has no transfers, and so no donors. Choose one that has.";
}

std::string transferRows(const ExportSubject& of, const Progress& /*progress*/) {
    const Network& network = of.data->species->network;
    if (const std::string obstacle = needsTransfers(of.settings, network); !obstacle.empty()) throw Refusal(obstacle);
    return transfersTable(*of.overview, network);
}

std::string needsOneTree(const Settings& settings, const Network& network) {

    if (network.isTree() || settings.model->switching) return {};
    return concat(
        "It holds one species tree, and this model uses both parents of a reticulation. Use a switching model: ",
        idsWhere([](const Model& model) { return model.switching; }), ".");
}

std::string needsRecPhyloXmlEvents(const Settings& settings, const Network& network) {
    if (settings.model->has(Event::Coalescence))
        return "recPhyloXML has no lineage sorting. Export the history as JSON or as a figure.";
    return needsOneTree(settings, network);
}

std::string needsCosts(const Settings& settings, const Network& /*network*/) {
    return settings.method == Method::Parsimony ? ""
                                                : "It holds the graph of all cheapest histories. Export the graph of "
                                                  "probable events as a figure, or their list as TSV.";
}

std::vector<Export> makeTable() {
    std::vector<Export> table;
    // With no flag, each format has its own, named after it.
    const auto addFigure = [&](std::string_view title, std::string_view flag, std::string_view help, auto* figure,
                               Export::Scope scope = Export::EachFamily) {
        for (Export row : {Export{title, "SVG", "svg", "--svg", help, figure, FigureFormat::Svg},
                           Export{title, "PDF", "pdf", "--pdf", "The same as PDF", figure, FigureFormat::Pdf},
                           Export{title, "PNG", "png", "--png", "The same as PNG", figure, FigureFormat::Png}}) {
            if (!flag.empty()) row.flag = flag;
            row.scope = scope;
            table.push_back(row);
        }
    };
    const auto addText = [&](Export row, auto* collector) -> Export& {
        row.collector = collector;
        return table.emplace_back(row);
    };

    addFigure("History", {}, "The history figure. {family} in a path gives a file for each family", historyFigure);
    addText({"History", "recPhyloXML", "xml", "--recphyloxml", "The history as recPhyloXML"}, make<RecPhyloXmlFamilies>)
        .whyNot = needsRecPhyloXmlEvents;
    addText({"History", "JSON", "json", "--json", "The result; - is standard output"}, make<JsonFamilies>);
    addText({"History", "Interactive page", "html", "--html", "A page with working toggles, for any browser"},
            make<Parts<page>>)
        .isOfOneFamily = true;
    table.back().holdsFigures = true;

    addFigure("Reconciliation graph", "--graph", "The reconciliation graph, as .svg, .pdf, .png, .dot or .sif",
              graphFigure);
    addText({"Reconciliation graph", "DOT, the whole graph", "dot", "--graph"}, make<Parts<wholeGraph<writeDot>>>)
        .isOfOneFamily = true;
    table.back().whyNot = needsCosts;
    addText({"Reconciliation graph", "SIF, the whole graph", "sif", "--graph"}, make<Parts<wholeGraph<writeSif>>>)
        .isOfOneFamily = true;
    table.back().whyNot = needsCosts;

    addFigure("Gene tree", "--gene-tree-figure", "The gene tree with its events, as .svg, .pdf or .png",
              geneTreeFigure);
    addText({"Gene tree", "Newick", "nwk", "--gene-tree", "The rooted, resolved gene tree, as Newick"},
            make<Parts<geneTree>>);
    addText({"Gene tree", "NHX", "nhx", "--nhx", "The same with S, D and H tags"}, make<Parts<nhx>>);

    addText({"Displayed tree", "Newick", "nwk", "--displayed-tree", "The tree that the switching displays, as Newick"},
            make<Parts<displayed>>)
        .whyNot = needsOneTree;
    table.back().misuse = true;
    addText({"Events", "TSV", "tsv", "--events", "Every event with its support, as TSV"},
            make<Parts<events, eventsHeader>>);
    addText({"Events", "TSV, with nearby costs", "tsv", "--events-nearby",
             "The same with the share of nearby costs at which each holds; slower"},
            make<Parts<nearbyEvents, nearbyEventsHeader>>)
        .whyNot = needsFreeCosts;
    addText({"Orthologs", "TSV", "tsv", "--orthologs", "How each pair of genes is related, as TSV"},
            make<Parts<orthologs, orthologsHeader>>)
        .takesGene = true;
    addText({"Families", "TSV", "tsv", "--table", "A row for each family: cost, parents and events, as TSV"},
            make<FamilyRows>)
        .listsFamilies = true;

    addFigure("Overview", {}, "The figure", overviewFigure, Export::AllFamilies);
    addText({"Overview", "TSV", "tsv", "--tsv", "A row for each branch (standard output)"}, make<Parts<overviewRows>>)
        .scope = Export::AllFamilies;
    addText({"Donors and recipients", "TSV", "tsv", "--transfers",
             "The transfers from each donor to each recipient, as TSV"},
            make<Parts<transferRows>>)
        .scope = Export::AllFamilies;
    table.back().whyNot = needsTransfers;
    return table;
}

} // namespace

std::string Export::text(const ExportSubject& subject, const Progress& progress,
                         std::vector<std::string>* warnings) const {
    const std::unique_ptr<Collector> one = collector(1);
    one->add(0, subject, progress);
    std::vector<std::string> unheard;
    std::string whole;
    const Sink write = [&](std::string_view part) { whole += part; };
    one->flush(0, subject, write);
    one->finish(subject, write, warnings != nullptr ? *warnings : unheard);
    return whole;
}

std::span<const Export> exportTable() {
    static const std::vector<Export> table = makeTable();
    return table;
}

} // namespace reticule
