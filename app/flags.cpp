// Every flag of every subcommand. CLI11 is slow to compile, so no other file includes it.
#include "app/flags.h"

#include "app/console.h"
#include "core/base/text.h"
#include "core/models/questions.h"
#include "ui/render/export_table.h"
#include "ui/render/print.h"

#include <CLI/CLI.hpp>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <functional>
#include <map>

namespace reticule::cli {
namespace {

/// Checks a numeric flag and rewrites it plainly. On its own, CLI11 reads 010 as octal and lets nan into any range.
template <class Number> CLI::Validator within(Number least, Number most) {
    const auto rewrite = [least, most](std::string& text) {
        constexpr bool isWhole = std::is_integral_v<Number>;
        const std::optional<double> number = parseNumber(text);
        if (!number || *number < least || *number > most || (isWhole && *number != std::floor(*number)))
            return concat(inQuotes(text), " cannot be used. Give a ", isWhole ? "whole number" : "number", " from ",
                          decimal(least, 2), " to ", decimal(most, 2), ".");
        text = concat(static_cast<Number>(*number));
        return std::string();
    };
    return {rewrite, ""};
}

/// The same for a seed, which may have more digits than a double keeps.
CLI::Validator anySeed() {
    const auto rewrite = [](std::string& text) {
        const std::size_t first = text.find_first_of("+-") == 0 ? 1 : 0;
        if (text.size() == first || text.find_first_not_of("0123456789", first) != std::string::npos)
            return concat(inQuotes(text), " cannot be used. Give a whole number.");
        const std::size_t firstKept = std::min(text.find_first_not_of('0', first), text.size() - 1);
        text.erase(first, firstKept - first);
        return std::string();
    };
    return {rewrite, ""};
}

CLI::Option* addPath(CLI::App& app, const std::string& name, std::string& path, const std::string& help) {
    return app.add_option(name, path, help)->type_name("FILE")->group("Output");
}

void addInputFlags(CLI::App& app, InputFlags& flags, bool withModel = true) {
    app.option_defaults()->group("Input");
    app.add_option("--species", flags.species, "The species tree or network")->type_name("FILE")->required();
    app.add_option("--genes", flags.genes, "Gene trees: files, or a folder")->type_name("FILE")->required();
    app.add_option("--family", flags.family, "Only these gene trees, counted from 1, as in 3 or 10-20, or by name")
        ->type_name("RANGE");
    CLI::Option* replicates = app.add_flag("--replicates", flags.replicates,
                                           "Each gene file holds bootstrap or posterior trees of one family");
    app.add_option("--burn-in", flags.burnIn, "Leave out this many of those, from the first")
        ->type_name("N")
        ->transform(within(0, 1'000'000'000))
        ->needs(replicates);
    app.add_option("--map", flags.maps,
                   "A table of genes and their species, or one for each family: files, or a folder")
        ->type_name("FILE");
    app.add_flag("--cophylogeny", flags.cophylogeny,
                 "The genes are parasites, and the map may give each several hosts");
    app.add_option("--name-rule", flags.nameRule, "Where a gene's name has its species")
        ->check(CLI::IsMember(std::vector<std::string>(nameRuleIds.begin(), nameRuleIds.end() - 1)));
    app.add_option("--pattern", flags.matching.pattern, "Or a pattern for that, as in '*_{species}_*'");
    app.add_flag("--prune-unknown", flags.matching.pruneUnknown, "Drop genes of no known species");
    app.add_flag("--prune-species", flags.pruneSpecies, "Drop species that have no gene in any family");
    app.add_option("--species-tree", flags.speciesTree, "Which phylogeny of the species file, counted from 1")
        ->transform(within(1, 1'000'000'000));
    app.add_option("--outgroup", flags.speciesOptions.outgroup, "Root the species phylogeny on these species")
        ->delimiter(',')
        ->type_name("A,B");
    app.add_flag("--resolve-species", flags.speciesOptions.resolvePolytomies,
                 "Resolve species polytomies in file order, and not at least cost for each family");
    app.add_option("--dates", flags.dates, "With ranks, inner labels give the order in time")
        ->check(CLI::IsMember({"lengths", "ranks"}));
    app.add_option("--principal", flags.principal, "Make this parent a reticulation's principal one")
        ->type_name("NAME=PARENT");

    app.option_defaults()->group("Model");
    std::string modelHelp = "By default, the network's switching model, or the first of these on a tree";
    for (const Question& question : questions()) {
        modelHelp += concat('\n', question.words);
        for (const Model* model : question.models) modelHelp += concat("\n  ", model->id, ": ", model->title);
    }
    if (withModel) app.add_option("--model", flags.model, modelHelp)->type_name("MODEL");
    if (withModel) {
        app.add_option("--method", flags.method, "The cheapest histories (parsimony), or all by their probability")
            ->check(CLI::IsMember(std::vector<std::string>(methodIds.begin(), methodIds.end())));
        app.add_option("--rates", flags.rates,
                       "Fix the rates of duplication, transfer and loss. By default each family's are estimated")
            ->type_name("D,T,L");
    }
    for (const Parameter& parameter : parameters) {
        std::string help =
            concat("The cost of a ", nameOf(parameter.event), " (", formatCost(Costs().*parameter.cost), ")");
        if (!withModel && parameter.event == Event::Transfer) help += "; 3,4,6 repeats the table at each";
        app.add_option(std::string(parameter.flag), flags.costs[parameter.flag], help)->type_name("COST");
    }
    app.add_option("--root", flags.root, "The gene root. By default a root of two children is kept")
        ->check(CLI::IsMember({"keep", "best"}));
    app.add_option("--origin", flags.origin,
                   "With root, a family starts at the species root and pays for the losses below")
        ->check(CLI::IsMember(std::vector<std::string>(originIds.begin(), originIds.end())));
    app.add_option("--gene-outgroup", flags.settings.geneOutgroup,
                   "Root gene trees on these species, and skip those without")
        ->delimiter(',')
        ->type_name("A,B");
    app.add_option("--collapse", flags.settings.collapse,
                   "Collapse gene edges with support below this percentage, or fraction if under 1")
        ->transform(within(0.0, 101.0));
    if (withModel)
        app.add_option("--time-limit", flags.settings.timeLimit,
                       "Stop a switching search after so many seconds a family")
            ->transform(within(0.0, 1e9));
    app.add_option("--jobs", flags.jobs, "Threads to work on (all cores)")->transform(within(1, 1024));
}

void addPaperFlags(CLI::App& app, FigureFlags& flags) {
    app.add_option("--width", flags.widthMm, "Its width in millimetres, which it is laid out for")
        ->group("Output")
        ->type_name("MM")
        ->transform(within(10.0, 5000.0));
    app.add_option("--height", flags.heightMm, "The most that its height may be. Alone, it implies --width 170")
        ->group("Output")
        ->type_name("MM")
        ->transform(within(10.0, 5000.0));
}

void addFigureFlags(CLI::App& app, FigureFlags& flags, const std::string& what) {
    addPath(app, "--svg", flags.svg, what);
    addPath(app, "--pdf", flags.pdf, "The same as PDF");
    addPath(app, "--png", flags.png, "The same as PNG");
    addPaperFlags(app, flags);
}

void addExportFlags(CLI::App& app, ExportPaths& paths, FigureFlags& figure, Export::Scope scope) {
    for (const Export& row : exportTable())
        if (row.scope == scope && !paths.contains(row.flag))
            addPath(app, std::string(row.flag), paths[row.flag], std::string(row.help));
    addPaperFlags(app, figure);
}

/// An option whose value goes into the figure's options.
template <class Value, class Set>
CLI::Option* addEdit(CLI::App& app, FigureFlags& flags, const std::string& name, const std::string& help, Set set) {
    const auto remember = [&flags, set](const Value& value) {
        flags.edits.emplace_back([set, value](FigureOptions& options) { set(options, value); });
    };
    return app.add_option_function<Value>(name, remember, help);
}

void addFormFlags(CLI::App& app, FigureFlags& flags) {
    const auto setForm = [](FigureOptions& options, const std::string& id) {
        options.form = static_cast<Form>(std::ranges::find(formIds, id) - formIds.begin());
    };
    addEdit<std::string>(app, flags, "--form", "By default lineages, unless they cannot fit --height", setForm)
        ->check(CLI::IsMember(std::vector<std::string>(formIds.begin() + 1, formIds.end())));
    const auto setSubfamily = [](FigureOptions& options, int number) {
        options.family.subfamily = number;
        options.family.part = 0;
    };
    addEdit<int>(app, flags, "--subfamily", "Only this subfamily, counted from 1", setSubfamily)
        ->type_name("N")
        ->transform(within(1, 1'000'000'000));
}

void addHistoryFigureFlags(CLI::App& app, FigureFlags& flags) {
    app.option_defaults()->group("Figure");
    const auto addSwitch = [&](const std::string& name, bool FigureOptions::*field, const std::string& help,
                               bool value = true) {
        app.add_flag_callback(
            name,
            [&flags, field, value] {
                flags.edits.emplace_back([=](FigureOptions& options) { options.*field = value; });
            },
            help);
    };
    const auto addText = [&](const std::string& name, std::string FigureOptions::*field, const std::string& help) {
        const auto set = [field](FigureOptions& options, const std::string& value) { options.*field = value; };
        addEdit<std::string>(app, flags, name, help, set);
    };
    addFormFlags(app, flags);
    addText("--title", &FigureOptions::title, "A title above the figure");
    addText("--font", &FigureOptions::fontFamily, "The font's family");
    addSwitch("--supports", &FigureOptions::supports, "Print supports below 100%");
    app.add_flag_callback(
        "--subfamilies",
        [&flags] { flags.edits.emplace_back([](FigureOptions& options) { options.colourSubfamilies = true; }); },
        "Give each subfamily a colour");
    addSwitch("--greyscale", &FigureOptions::greyscale, "No colour");
    addSwitch("--root-at-top", &FigureOptions::rootAtTop, "Time runs downwards");
    addSwitch("--as-tree", &FigureOptions::asTree, "Only the tree that the switching displays");
    addSwitch("--hide-empty", &FigureOptions::hideEmpty, "Leave out species that have no gene");
    addSwitch("--no-gene-names", &FigureOptions::geneNames, "Name only the species", false);
    addSwitch("--inner-labels", &FigureOptions::innerLabels, "Name the ancestral species");
    addSwitch("--time-by-rank", &FigureOptions::timeToScale, "Space dates evenly, not to scale", false);
    addSwitch("--linear-time", &FigureOptions::linearTime, "A strictly linear time axis, for a dated tree");
    addText("--time-unit", &FigureOptions::timeUnit, "The unit on the time axis, such as Ma");
    addSwitch("--no-repeated-names", &FigureOptions::repeatedNames, "Leave out gene names that only repeat the species",
              false);
    addSwitch("--no-legend", &FigureOptions::legend, "Leave out the legend", false);
    const auto setCaption = [](FigureOptions& options, const std::string& words) { options.caption = words; };
    addEdit<std::string>(app, flags, "--caption", "Your own caption; '' leaves it out", setCaption);
    const auto setWeight = [](FigureOptions& options, double weight) { options.lineWeight = weight; };
    addEdit<double>(app, flags, "--line-weight", "A factor on the width of lineages and arrows (1)", setWeight)
        ->transform(within(leastLineWeight, mostLineWeight));
}

class Commands {
public:
    explicit Commands(CLI::App& app) : app_(app) {
        addReconcile();
        CLI::App& inspect =
            add("inspect", "Say what a file holds", "network.enwk", [this] { return runInspect(file_, json_); });
        inspect.add_option("file", file_, "A file of trees")->required();
        addPath(inspect, "--json", json_, "The same as JSON; - is standard output");

        CLI::App& draw = add("draw", "Draw a saved study, or another program's recPhyloXML",
                             "study.reticule --svg figure.svg", [this] { return runDraw(files_, family_, figure_); });
        draw.add_option("file", files_, "A .reticule file; or recPhyloXML files of one run, or their folder")
            ->required();
        draw.add_option("--family", family_, "Only this family, counted from 1")->transform(within(1, 1'000'000'000));
        addFigureFlags(draw, figure_, "The history figure");
        addHistoryFigureFlags(draw, figure_);
        addHighways();

        CLI::App& overview = addAnalysis("overview", "Sum up all families on each branch",
                                         "--svg overview.svg --tsv overview.tsv", runOverview);
        addExportFlags(overview, analysis_.paths, analysis_.figure, Export::AllFamilies);
        CLI::App& costs = addAnalysis("costs", "Divide the plane of costs into regions with the same optimal counts",
                                      "--limit 10 --svg costs.svg", runCosts);
        costs.add_option("--limit", analysis_.limit, "The highest cost, in losses (6)")->transform(within(1, 1000));
        addFigureFlags(costs, analysis_.figure, "The figure");
        addPath(costs, "--json", analysis_.json, "The regions; - is standard output");
        CLI::App& shuffle = addAnalysis("shuffle", "Test a family's cost against shuffles of its genes' species",
                                        "--shuffles 1000 --seed 1", runShuffle);
        shuffle.add_option("--shuffles", analysis_.shuffles, "How many (1000)")->transform(within(1, 10'000'000));
        shuffle.add_option("--seed", analysis_.seed, "The same seed gives the same shuffles (1)")->transform(anySeed());
        addFigureFlags(shuffle, analysis_.figure, "The figure");
        addPath(shuffle, "--json", analysis_.json, "The costs and the p-value; - is standard output");
    }

    int runChosen() const { return runs_.at(app_.get_subcommands().front())(); }

private:
    CLI::App& add(const std::string& name, const std::string& summary, const std::string& example,
                  std::function<int()> run) {
        CLI::App* command =
            app_.add_subcommand(name, summary)->footer(concat("Example:\n  reticule ", name, ' ', example));
        runs_[command] = std::move(run);
        return *command;
    }

    CLI::App& addAnalysis(const std::string& name, const std::string& summary, const std::string& example,
                          int (*run)(const AnalysisFlags&)) {
        CLI::App& app = add(name, summary, "--species species.nwk --genes genes.nwk " + example,
                            [this, run] { return run(analysis_); });
        addInputFlags(app, analysis_.input);

        return app;
    }

    void addReconcile() {
        ReconcileFlags& flags = reconcile_;
        CLI::App& app = add("reconcile", "Reconcile gene trees with a species tree or network",
                            "--species network.enwk --genes genes.nwk --json result.json --svg 'family-{family}.svg'",
                            [this] { return runReconcile(reconcile_); });
        addInputFlags(app, flags.input);
        app.add_option("--gene", flags.input.gene, "Only this gene's family, and in --orthologs only its pairs")
            ->type_name("NAME")
            ->group("Input");
        app.add_option("--switch", flags.pins, "Pin a reticulation to a parent; the others are optimised")
            ->type_name("NAME=PARENT");
        app.add_option("--samples", flags.samples, "Also draw so many histories, into the JSON")
            ->transform(within(0, 10'000'000));
        app.add_option("--least-probability", flags.leastProbability, "Of the events in a graph (0.2)")
            ->transform(within(0.01, 1.0));
        app.add_option("--seed", flags.seed, "The same seed gives the same samples (1)")->transform(anySeed());
        addExportFlags(app, flags.paths, flags.figure, Export::EachFamily);
        addHistoryFigureFlags(app, flags.figure);
    }

    void addHighways() {
        CLI::App& app = add("highways", "Score transfer highways by the mean cost of all families",
                            "--species species.nwk --genes genes.nwk --candidate A,B --candidate C,D+E",
                            [this] { return runHighways(highways_); });
        addInputFlags(app, highways_.input, false);
        app.option_defaults()->group("Highways");
        app.add_option("--candidate", highways_.candidates,
                       "Two branches: species, inner labels, or A+B for their ancestor")
            ->type_name("A,B");
        app.add_option("--combine", highways_.combine, "Combine up to so many candidates (2)")
            ->transform(within(1, 100));
        app.add_option("--search", highways_.search, "Add the best of all highways, so many times")
            ->transform(within(1, 100));
        addPath(app, "--json", highways_.json, "The rows; - is standard output");
        addPath(app, "--network", highways_.network, "The best network, as extended Newick");
        addFigureFlags(app, highways_.figure, "The best network's figure");
    }

    CLI::App& app_;
    std::map<const CLI::App*, std::function<int()>> runs_;
    ReconcileFlags reconcile_;
    HighwayFlags highways_;
    AnalysisFlags analysis_;
    FigureFlags figure_;
    std::string file_;
    std::vector<std::string> files_;
    std::string json_;
    int family_ = 0;
};

} // namespace

bool isForCommandLine(int argc, char** argv) {
    if (argc < 2) return false;
    const std::string first = argv[1];
    if (first.starts_with("--") || first == "-h") return true;
    CLI::App app;
    const Commands commands(app);
    std::error_code error;
    // A bare word that names no file is a mistyped subcommand.
    return !app.get_subcommands([&](CLI::App* command) { return command->get_name() == first; }).empty() ||
           (first.find_first_of("./\\-") == std::string::npos && !std::filesystem::exists(first, error));
}

int runCommandLine(int argc, char** argv) {
    CLI::App app("Reticule shows a gene family's history inside a species tree or network.\nWith no subcommand it "
                 "opens the window, on any files that are named.",
                 "reticule");
    app.footer("Examples:\n  reticule network.enwk genes.nwk\n  reticule reconcile --help");
    app.set_version_flag("--version", "Reticule " RETICULE_VERSION);
    app.require_subcommand(1);
    app.get_formatter()->column_width(34);
    const Commands commands(app);
    try {
        app.parse(argc, argv);
        return commands.runChosen();
    } catch (const CLI::ParseError& error) {
        return app.exit(error) == 0 ? done : wrongUsage;
    } catch (const WrongUsage& error) {
        say(concat("Error: ", error.what()));
        return wrongUsage;
    } catch (const Refusal& refusal) {
        say("Error: " + refusal.withFlags());
    } catch (const std::bad_alloc&) {
        say("Error: There is not enough memory for this input. Split it, or use fewer --jobs.");
    } catch (const std::logic_error& error) {
        say(concat("Error: Reticule met a fault of its own: ", error.what(), ". Please report this."));
    }
    return refused;
}

} // namespace reticule::cli
