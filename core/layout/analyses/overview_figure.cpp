#include "core/layout/analyses/overview_figure.h"

#include "core/base/text.h"
#include "core/layout/analyses/plain_tree.h"
#include "core/layout/drawing/legend.h"
#include "core/models/wording/settings.h"

#include <algorithm>
#include <array>
#include <map>

namespace reticule {
namespace {

constexpr double rowPitch = 19;
constexpr double barWidth = 58;
constexpr Font numberFont{10.5};
constexpr std::array measureTitles{"Origins",       "Duplications", "Losses", "Transfers in",
                                   "Transfers out", "Conversions",  "Copies"};

std::string amount(double value) { return decimal(value, value < 100 ? 1 : 0); }

class OverviewPainter {
public:
    OverviewPainter(const Overview& overview, const Species& species, const FigureOptions& options,
                    const MeasureText& measure)
        : overview_(overview), network_(species.network), options_(options), sheet_(measure),
          tree_(species, options, std::max(rowPitch, 1.3 * options.speciesSize), true) {}

    OverviewFigure paint(const Caption& caption) {
        double left = paintTree();
        sheet_.group("numbers");
        for (std::size_t measure = 0; measure < measureIds.size(); ++measure)
            left += paintColumn(static_cast<Measure>(measure), left);
        paintVotes();
        Legend legend;
        legend.addLine("Branch, wider with more gene copies", stroked(Ink::TubeEdge, 6));
        if (!network_.isTree()) legend.addLine("Reticulation arc", stroked(Ink::BandEdge, 1.8));
        sheet_.drawing.fontFamily = options_.fontFamily;
        sheet_.drawing.grey = options_.greyscale;
        return {legend.finish(sheet_, caption), std::move(cells_)};
    }

private:
    Item addCell(std::string title, Tally tally, const Box& box) {
        cells_.push_back({std::move(title), std::move(tally)});
        return sheet_.drawing.areas.emplace_back(box, Item{Item::Cell, sizeOf(cells_) - 1}).second;
    }

    /// Returns where the table starts.
    double paintTree() {
        const auto copies = [&](SpeciesId x) { return overview_.at(tree_.rowOf[x], Measure::Copies).total; };
        double most = 1e-9;
        for (const SpeciesId x : network_.upwards()) most = std::max(most, copies(x));
        const std::vector<double> ends =
            tree_.paint(sheet_, [&](SpeciesId x) { return stroked(Ink::TubeEdge, 1.5 + 7 * copies(x) / most, 5); });
        const double left = std::ranges::max(ends) + 24;
        for (const SpeciesId x : network_.upwards())
            if (tree_.rowOf[x] == x)
                sheet_.line({{ends[x] + 7, tree_.at[x].y}, {left - 8, tree_.at[x].y}},
                            stroked(Ink::TubeEdge, 1, 0, Dash::Dotted));
        for (const SpeciesId hybrid : network_.reticulations()) {
            const Point to = tree_.at[hybrid];
            for (std::size_t i = 1; i < network_[hybrid].arcs.size(); ++i) {
                const Point from = tree_.at[network_[hybrid].arcs[i].parent];
                sheet_.line({from, to}, stroked(Ink::BandEdge, 1.8)).as("arc");
                if (from != to) drawArrowhead(sheet_, to, (to - from) * (1 / (to - from).length()), Ink::BandEdge);
            }
        }
        return left;
    }

    /// Returns its width, which is nothing for a measure that the model does not have.
    double paintColumn(Measure measure, double left) {
        static constexpr std::array inks{Ink::Text,     Ink::Duplication, Ink::Muted, Ink::Transfer,
                                         Ink::Transfer, Ink::Conversion,  Ink::Text};
        const auto index = static_cast<std::size_t>(measure);
        // A row stands for a straight run of branches, and its copies are those at the lower end.
        std::map<SpeciesId, std::map<int, double>> rows;
        std::map<SpeciesId, double> totals;
        for (const SpeciesId x : network_.upwards())
            for (const auto& [family, share] : overview_.at(x, measure).families)
                if (measure != Measure::Copies || tree_.rowOf[x] == x) {
                    rows[tree_.rowOf[x]][family] += share;
                    totals[tree_.rowOf[x]] += share;
                }
        if (rows.empty()) return 0;
        const double most = std::ranges::max_element(totals, {}, &std::pair<const SpeciesId, double>::second)->second;
        const double numbers = std::max(sheet_.widthOf(amount(most), numberFont), sheet_.widthOf("99.9", numberFont));
        sheet_.text({left, -22}, measureTitles[index], {11.5, false, true}, inks[index]);
        for (const auto& [x, families] : rows) {
            const double y = tree_.at[x].y;
            const Item item = addCell(concat(measureTitles[index], ": ", branchName(network_, x)),
                                      {totals[x], {families.begin(), families.end()}},
                                      {left - 2, y - rowPitch / 2, left + numbers + barWidth + 6, y + rowPitch / 2});
            sheet_
                .text({left + numbers, y}, totals[x] < 0.05 ? "<0.1" : amount(totals[x]), numberFont, Ink::Text,
                      Align::End)
                .as(measureIds[index], item);
            sheet_
                .box({left + numbers + 4, y - 5, left + numbers + 4.5 + barWidth * totals[x] / most, y + 5},
                     {{inks[index], inks[index] == Ink::Text ? 0.45 : 0.75}})
                .as("bar");
        }
        return numbers + barWidth + 24;
    }

    void paintVotes() {
        if (network_.isTree()) return;
        sheet_.group("reticulations");
        const double left = tree_.startOf(network_.root());
        double y = tree_.height + 42;
        sheet_.text({left, y}, "Families that prefer each parent of a reticulation", {11.5, false, true});
        for (const SpeciesId hybrid : network_.reticulations()) {
            const std::vector<Tally>& votes = overview_.votes[hybrid];
            const std::string name =
                concat(network_[hybrid].name, ", above ", branchName(network_, network_[hybrid].children[0]));
            sheet_.text({left, y += 26}, name, {11.5}, Ink::Text);
            for (int i = 0; i < sizeOf(votes); ++i) {
                const bool indifferent = i + 1 == sizeOf(votes);
                const std::string choice =
                    indifferent ? "either parent"
                                : "from the side of " + parentName(network_, hybrid, network_[hybrid].arcs[i].parent);
                const double right = left + 48.5 + 160 * votes[i].total / std::max(1, overview_.families);
                y += 17;
                sheet_
                    .box({left + 48, y - 5, right, y + 5}, {indifferent ? Ink::Rule
                                                            : i == 0    ? Ink::TubeEdge
                                                                        : Ink::BandEdge})
                    .as("bar");
                const double end = sheet_.text({right + 6, y}, choice, numberFont).bounds.right;
                const Item item = addCell(concat(name, ": ", choice), votes[i], {left, y - 8.5, end, y + 8.5});
                sheet_.text({left + 43, y}, amount(votes[i].total), numberFont, Ink::Text, Align::End)
                    .as("votes", item);
            }
        }
    }

    const Overview& overview_;
    const Network& network_;
    const FigureOptions& options_;
    Sheet sheet_;
    PlainTree tree_;
    std::vector<OverviewFigure::Cell> cells_;
};

} // namespace

OverviewFigure drawOverview(const Overview& overview, const Species& species, const Settings& settings,
                            const FigureOptions& options, const MeasureText& measure) {
    Caption caption{options.title, std::string(settings.model->title),
                    concat(counted(overview.families, "family", "families"),
                           settings.model->charges.empty()
                               ? "."
                               : concat(" (", parametersInWords(settings), "). Each event counts with its ",
                                        settings.method == Method::Probability ? "probability." : "support."))};
    if (settings.model->switching && !species.network.isTree())
        caption.notes.emplace_back("Each family is on its own best switchings, with no pins.");
    std::vector<std::string> caveats;
    for (const auto& [phrase, families] : overview.caveats)
        caveats.push_back(concat(readable(std::to_string(families)), " with ", phrase));
    if (!caveats.empty()) caption.notes.push_back(concat("Families: ", joined(caveats, "; "), "."));
    if (overview.failed > 0)
        caption.notes.push_back(
            concat("Without ", counted(overview.failed, "family", "families"), " that could not be reconciled."));
    return OverviewPainter(overview, species, options, measure).paint(caption);
}

} // namespace reticule
