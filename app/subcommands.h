#pragma once

#include "core/analyses/batch.h"
#include "core/io/dataset.h"
#include "core/layout/figure_options.h"
#include "core/models/answer.h"

#include <functional>
#include <map>
#include <optional>

// What each subcommand is given, once its flags are parsed. Each returns its exit status.
namespace reticule::cli {

inline constexpr int done = 0;
inline constexpr int refused = 1;
inline constexpr int wrongUsage = 2;

struct WrongUsage : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// The input, cost and rooting flags.
struct InputFlags {
    std::string species;
    std::vector<std::string> genes;
    std::vector<std::string> maps;
    std::string model;
    std::string method;
    std::string rates;
    std::map<std::string_view, std::string> costs; ///< By flag.
    std::string family;
    std::string gene;
    std::string root;
    std::string origin;
    std::string dates;
    std::string nameRule;
    int speciesTree = 1;
    bool replicates = false;
    int burnIn = 0;
    bool pruneSpecies = false;
    bool cophylogeny = false;
    std::vector<std::string> principal;
    SpeciesOptions speciesOptions;
    MatchOptions matching;
    Settings settings;
    int jobs = 0;
};

struct FigureFlags {
    std::string svg;
    std::string pdf;
    std::string png;
    std::optional<double> widthMm;
    std::optional<double> heightMm;
    /// Each sets one option, over the defaults or over a study's.
    std::vector<std::function<void(FigureOptions&)>> edits;

    bool any() const { return !svg.empty() || !pdf.empty() || !png.empty(); }
    Room paper() const {
        constexpr double usualWidthMm = 170;
        if (!widthMm && !heightMm) return {};
        return Room::ofPaper(widthMm.value_or(usualWidthMm), heightMm.value_or(Room::any));
    }
    FigureOptions over(FigureOptions options) const {
        options.room = paper();
        for (const auto& edit : edits) edit(options);
        return options;
    }
};

/// By the flags of the table of exports. Empty where one was not given.
using ExportPaths = std::map<std::string_view, std::string>;

struct ReconcileFlags {
    InputFlags input;
    FigureFlags figure;
    std::vector<std::string> pins;
    int samples = 0;
    double leastProbability = usualLeastProbability;
    std::uint64_t seed = 1;
    ExportPaths paths;
};

struct HighwayFlags {
    InputFlags input;
    FigureFlags figure;
    std::vector<std::string> candidates;
    int combine = 2;
    int search = 0;
    std::string network;
    std::string json;
};

/// For `overview`, `costs` and `shuffle`.
struct AnalysisFlags {
    InputFlags input;
    FigureFlags figure;
    std::string json;
    ExportPaths paths;
    int limit = 0;
    int shuffles = 1000;
    std::uint64_t seed = 1;
};

int runReconcile(const ReconcileFlags& flags);
int runInspect(const std::string& path, const std::string& json);
int runDraw(const std::vector<std::string>& paths, int family, const FigureFlags& figure);
int runHighways(const HighwayFlags& flags);
int runOverview(const AnalysisFlags& flags);
int runCosts(const AnalysisFlags& flags);
int runShuffle(const AnalysisFlags& flags);
int runWindow(int argc, char** argv);

} // namespace reticule::cli
