#pragma once

#include "core/analyses/overview.h"
#include "core/io/dataset.h"
#include "core/layout/figure_options.h"
#include "core/models/answer.h"
#include "ui/render/export.h"
#include "ui/render/output_file.h"

#include <span>

namespace reticule {

/// What exports are made from: one family's answer, or the overview of all.
struct ExportSubject {
    std::shared_ptr<const Dataset> data;
    Settings settings;
    FigureOptions figure{};
    double leastProbability = usualLeastProbability; ///< In a graph.
    AnswerPtr answer{};
    std::shared_ptr<const ChosenHistory> chosen{};
    std::vector<History> samples{};
    std::shared_ptr<const Overview> overview{};
    GeneId gene = noGene; ///< If one is chosen, a table of pairs keeps to its own.
};

/// Gathers families into one text, in the order of their slots. Threads may fill different slots at once.
class Collector {
public:
    Collector() = default;
    Collector(const Collector&) = delete;
    Collector& operator=(const Collector&) = delete;
    virtual ~Collector() = default;

    virtual void add(int slot, const ExportSubject& subject, const Progress& progress) = 0;
    /// For a family with no answer.
    virtual void addFailure(int /*slot*/, const std::string& /*name*/, const std::string& /*message*/,
                            bool /*skipped*/) {}
    /// Writes what it can of a slot, and forgets that. Call it for each in order, on one thread at a time.
    virtual void flush(int slot, const ExportSubject& run, const Sink& write) = 0;
    /// Writes the rest, and may add warnings. False if no family gave anything.
    virtual bool finish(const ExportSubject& run, const Sink& write, std::vector<std::string>& warnings) = 0;
};

/// One thing in one format. It is a figure or a text.
struct Export {
    enum Scope : std::uint8_t { EachFamily, AllFamilies };

    std::string_view title;
    std::string_view format;
    std::string_view suffix;
    std::string_view flag; ///< Rows that share a flag are told apart by the suffix of the path.
    std::string_view help;
    Drawing (*figure)(const ExportSubject&, const Progress&) = nullptr;
    FigureFormat figureFormat = FigureFormat::Svg;
    std::unique_ptr<Collector> (*collector)(int families) = nullptr;
    /// Why no family can be exported so under some settings. Empty if it can.
    std::string (*whyNot)(const Settings&, const Network&) = nullptr;
    bool misuse = false; ///< Asking all the same is wrong usage, and not a refusal.
    Scope scope = EachFamily;
    bool isOfOneFamily = false; ///< A text that cannot hold several, as no figure can.
    bool listsFamilies = false; ///< It compares families, so the window gives it all, and not the one that is shown.
    bool takesGene = false;     ///< It can keep to one gene.
    bool holdsFigures = false;  ///< A text that needs fonts, as a figure does.

    /// The text of one subject alone. `warnings` gets what the format cannot hold.
    std::string text(const ExportSubject& subject, const Progress& progress,
                     std::vector<std::string>* warnings = nullptr) const;
};

/// Every export, for the window's dialog and for the command line's flags.
std::span<const Export> exportTable();

} // namespace reticule
