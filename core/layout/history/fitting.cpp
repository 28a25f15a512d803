#include "core/layout/history/fitting.h"
#include "core/layout/history/gene_names.h"

#include <algorithm>
#include <memory>
#include <set>
#include <utility>

namespace reticule {

namespace {

constexpr double safety = 3;             // for the width of outlines
constexpr double longestScroll = 2000;   // beyond it, the summary of a family with many copies is the better start
constexpr double scrollingSpacing = 0.3; // across a figure that has to scroll anyway
constexpr double datedShare = 0.6;       // of the length that a dated figure should need, so that time keeps its scale

constexpr double filledShare = 0.85; // of a pane's height
constexpr double mostSpare = 48;

/// One rung of the ladder: what is given up, and the tightest spacing that is worth it before the next rung.
struct Terms {
    FigureOptions options;
    std::vector<std::string> liberties{};
    double tightest = 0;
    bool smallHandles = false;
};

FigureOptions inLeastText(FigureOptions options) {
    options.geneSize = std::min(options.geneSize, Room::leastText);
    options.speciesSize = std::min(options.speciesSize, options.room.onScreen ? 11 : Room::leastText);
    return options;
}

FigureOptions scaled(FigureOptions options, double scale) {
    if (!options.room.onScreen) options.room = options.room.at(scale);
    return options;
}

/// How many genes are named after their species, and how many species hold those.
std::pair<int, int> repeatsIn(const HistorySubject& subject) {
    int genes = 0;
    std::set<SpeciesId> species;
    for (const HistoryNode& node : subject.history.nodes) {
        if (node.gene == noGene) continue;
        if (!repeatsSpecies((*subject.history.genes)[node.gene].name, subject.species.network[node.at].name)) continue;
        ++genes;
        species.insert(node.at);
    }
    return {genes, sizeOf(species)};
}

Terms withoutRepeats(Terms terms) {
    terms.options.repeatedNames = false;
    terms.liberties = {"Gene names that only repeat their species are left out for lack of room."};
    return terms;
}

std::vector<Terms> ladderOf(const Lineages& lineages, const FigureOptions& options) {
    std::vector<Terms> ladder{{options, {}, 0.25}};
    const auto [repeats, repeated] = repeatsIn(lineages.subject);
    const bool canDropRepeats = options.geneNames && options.repeatedNames && repeats > 0;
    // Where they do not even tell copies apart, nothing is lost with them.
    const bool dropsEarly = canDropRepeats && repeats == repeated;
    if (dropsEarly) ladder.push_back(withoutRepeats(ladder.back()));

    const Terms unscaled = ladder.back();
    if (!options.room.onScreen && std::min(options.geneSize, options.speciesSize) >= Room::leastText) {
        ladder.push_back({scaled(unscaled.options, 0.9), unscaled.liberties, 0.15});
        ladder.push_back({scaled(unscaled.options, Room::leastScale), unscaled.liberties, 0.1});
    }
    Terms least{ladder.back().options, unscaled.liberties};
    // Text that the user enlarged is the user's to shrink.
    const FigureOptions usual;
    if (options.geneSize <= usual.geneSize && options.speciesSize <= usual.speciesSize)
        least.options = inLeastText(least.options);
    ladder.push_back(least);
    if (options.room.onScreen && !lineages.subject.switching.empty() && !lineages.subject.species.network.isTree()) {
        least.smallHandles = true;
        ladder.push_back(least);
    }
    if (canDropRepeats && !dropsEarly) ladder.push_back(withoutRepeats(least));

    // Unless lineages were asked for, the summary says more than a thicket of them without names.
    if (options.geneNames && !hasSummary(lineages, options)) {
        least.options.geneNames = false;
        least.liberties = {"Gene names are left out for lack of room."};
        ladder.push_back(least);
    }
    return ladder;
}

/// The spacing at which a size reaches a limit, from its tightest and its roomiest. Sizes are sums and maxima of
/// spacings, so they lie under the straight line between the two.
double spacingFor(double limit, double tight, double roomy) {
    if (roomy <= limit) return 1;
    return roomy > tight ? (limit - tight) / (roomy - tight) : -1;
}

class Fitting {
public:
    Fitting(const Lineages& lineages, const MeasureText& measure, const Progress& progress)
        : lineages_(lineages), measure_(measure), progress_(progress) {}

    std::optional<HistoryFigure> on(const Terms& terms) const {
        // A label or a stub may stick out further than the plan tells. Then the figure is laid out for that much less.
        const Room& room = terms.options.room;
        Point excess;
        for (int attempt = 0; attempt < 3; ++attempt) {
            std::optional<HistoryFigure> figure = within(terms, excess);
            if (!figure) break;
            const Box& page = figure->drawing.page;
            const Point over{std::max(0.0, page.width() - room.width),
                             room.onScreen ? 0 : std::max(0.0, page.height() - room.height)};
            if (over.length() < 0.01) return figure;
            excess = excess + over * 1.5;
        }
        return {};
    }

    /// `excess` is taken off the room's width and height.
    std::optional<HistoryFigure> within(const Terms& terms, Point excess) const {
        const LineageLayout tight = layOut(terms, {0, 0});
        const Limits limits = limitsOf(terms.options, excess + Point{0, tight.wordsHeight()});
        const bool scrolls = terms.options.room.onScreen;
        const bool isTurned = terms.options.rootAtTop;
        const bool scrollsAlong = scrolls && isTurned;
        const bool scrollsAcross = scrolls && !isTurned;
        if ((!scrollsAlong && tight.length() > limits.length) || (!scrollsAcross && tight.breadth() > limits.breadth))
            return {};

        if (scrolls && tight.breadth() > longestScroll && hasSummary(lineages_, terms.options) && hasManyCopies())
            return {};

        const LineageLayout roomy = layOut(terms, {1, 1});
        plan::Spacing spacing{spacingFor(limits.length, tight.length(), roomy.length()),
                              spacingFor(limits.breadth, tight.breadth(), roomy.breadth())};
        if (scrollsAlong && spacing.along < 0) spacing.along = scrollingSpacing;
        if (scrollsAcross && spacing.across < 0) spacing.across = scrollingSpacing;
        if ((!scrollsAlong && spacing.along < terms.tightest) || (!scrollsAcross && spacing.across < terms.tightest))
            return {};
        if (lineages_.subject.history.isDated() && limits.length != Room::any)
            spacing.along = std::clamp(spacingFor(datedShare * limits.length, tight.length(), roomy.length()),
                                       std::min(spacing.along, terms.tightest), spacing.along);
        if (isTurned && spacing.across == 1)
            spacing.spare = (limits.breadth - roomy.breadth()) / std::max(1, roomy.forks());
        // On a screen, a few species in a high pane stand further apart.
        if (scrollsAcross && spacing.across == 1)
            spacing.spare = std::clamp((filledShare * limits.breadth - roomy.breadth()) / std::max(1, roomy.forks()),
                                       0.0, mostSpare);
        return paint(terms, spacing, limits);
    }

    HistoryFigure overflowing(const Terms& terms) const {
        const LineageLayout tight = layOut(terms, {0, 0});
        return paint(terms, {0, 0}, limitsOf(terms.options, {0, tight.wordsHeight()}));
    }

    /// How much a screen can enlarge a small figure.
    double zoomFor(const FigureOptions& options) const {
        const Room& room = options.room;
        const double leastLength = room.isProjected ? 400 : 480;
        const double largest = room.isProjected ? room.height / 240 : room.height / 420;
        const LineageLayout roomy = layOut({options}, {1, 1});
        const double length = options.rootAtTop ? roomy.length() : std::max(roomy.length(), leastLength);
        const double width = options.rootAtTop ? roomy.breadth() : length;
        const double height = options.rootAtTop ? length : roomy.breadth();
        const double most = std::min(room.innerWidth() / width, std::max(1.4, largest));
        // The words take more lines as the figure grows.
        for (double zoom = most; zoom > 1.05; zoom *= 0.93) {
            Terms terms{options};
            terms.options.room = room.at(zoom);
            if (height + layOut(terms, {1, 1}).wordsHeight() + safety <= terms.options.room.innerHeight()) return zoom;
            if (height * 1.05 > room.height) break;
        }
        return 1;
    }

private:
    struct Limits {
        double length;
        double breadth;
    };

    bool hasManyCopies() const {
        return lineages_.subject.history.genes->size() > 2 * lineages_.subject.species.network.leaves().size();
    }

    static Limits limitsOf(const FigureOptions& options, Point taken) {
        const double width = options.room.innerWidth() - taken.x - safety;
        const double height = options.room.innerHeight() - taken.y - safety;
        return options.rootAtTop ? Limits{height, width} : Limits{width, height};
    }

    LineageLayout layOut(const Terms& terms, plan::Spacing spacing) const {
        spacing.smallHandles = terms.smallHandles;
        return {lineages_, terms.options, spacing, terms.liberties, measure_, progress_};
    }

    HistoryFigure paint(const Terms& terms, plan::Spacing spacing, const Limits& limits) const {
        LineageLayout layout = layOut(terms, spacing);
        if (!terms.options.rootAtTop) return layout.paint(limits.length);
        // A turned figure fills the width with its species, and needs no more than a fair height.
        const double fair = std::max(1.2 * layout.length(), 0.7 * layout.breadth());
        return layout.paint(std::min(limits.length, fair));
    }

    const Lineages& lineages_;
    const MeasureText& measure_;
    const Progress& progress_;
};

} // namespace

bool hasSummary(const Lineages& lineages, const FigureOptions& options) {
    const bool isBounded = options.room.onScreen || options.room.height != Room::any;
    return options.form == Form::Automatic && isBounded && !lineages.isPart && lineages.subject.history.size() > 0;
}

std::optional<HistoryFigure> fitLineages(const Lineages& lineages, const FigureOptions& options,
                                         const MeasureText& measure, const Progress& progress) {
    if (!options.room.hasWidth()) return LineageLayout(lineages, options, {}, {}, measure, progress).paint({});
    const Fitting fitting(lineages, measure, progress);
    const double zoom = options.room.onScreen ? fitting.zoomFor(options) : 1;
    FigureOptions zoomed = options;
    zoomed.room = options.room.at(zoom);
    for (const Terms& terms : ladderOf(lineages, zoomed)) {
        std::optional<HistoryFigure> figure = fitting.on(terms);
        if (!figure) continue;
        figure->drawing.zoom = zoom;
        return figure;
    }
    return {};
}

HistoryFigure overflowLineages(const Lineages& lineages, const FigureOptions& options, const MeasureText& measure,
                               const Progress& progress) {
    return Fitting(lineages, measure, progress).overflowing({scaled(options, Room::leastScale)});
}

} // namespace reticule
