#include "core/layout/analyses/overview_figure.h"

#include "core/base/text.h"
#include "core/layout/analyses/arrow_router.h"
#include "core/layout/analyses/fitting.h"
#include "core/layout/analyses/plain_tree.h"
#include "core/layout/drawing/legend.h"
#include "core/layout/history/species_order.h"
#include "core/models/wording/settings.h"

#include <algorithm>
#include <array>
#include <map>

namespace reticule {
namespace {

constexpr Font numberFont{10.5};
constexpr Font titleFont{10.5, false, true};
constexpr Font smallFont{Room::leastText};
constexpr double naturalBar = 58;
constexpr double leastBar = 10;
constexpr double barGap = 4;
constexpr double columnGap = 10;
constexpr double thinnestBranch = 1.5;
constexpr int mostArrows = 8;
constexpr std::array measureTitles{"Origins",       "Duplications", "Losses", "Transfers in",
                                   "Transfers out", "Conversions",  "Copies", "Extra lineages"};
constexpr std::array measureInks{Ink::Text,     Ink::Duplication, Ink::Muted, Ink::Transfer,
                                 Ink::Transfer, Ink::Conversion,  Ink::Text,  Ink::Conversion};

std::string amount(double value) { return value > 0 && value < 0.05 ? "<0.1" : decimal(value, value < 100 ? 1 : 0); }

/// "ancestor of Danio rerio and Homo sapiens" as "anc. of D. rerio, H. sapiens".
std::string withInitials(const std::string& name) {
    constexpr std::string_view lead = "ancestor of ";
    const std::size_t joint = name.find(" and ");
    if (!name.starts_with(lead) || joint == std::string::npos) return name;
    std::vector<std::string> parts{name.substr(lead.size(), joint - lead.size()), name.substr(joint + 5)};
    for (std::string& part : parts) {
        const std::size_t space = part.find(' ');
        const bool isGenus =
            space != std::string::npos && space > 2 && part[0] >= 'A' && part[0] <= 'Z' && part[space + 1] != '(';
        if (isGenus) part.replace(1, space - 1, ".");
    }
    return concat("anc. of ", joined(parts, ", "));
}

/// The most used routes, heaviest first. One along a reticulation arc has that arc for its arrow.
std::vector<PlainTree::Branches> mainRoutes(const Overview& overview, const Network& network) {
    std::vector<PlainTree::Branches> routes;
    for (const auto& [ends, tally] : overview.transfers) {
        const auto isDonor = [donor = ends.first](const Arc& arc) { return arc.parent == donor; };
        if (std::ranges::none_of(network[ends.second].arcs, isDonor)) routes.push_back(ends);
    }
    std::ranges::stable_sort(routes, std::greater{},
                             [&](const auto& ends) { return overview.transfers.at(ends).total; });
    if (sizeOf(routes) > mostArrows) routes.resize(mostArrows);
    return routes;
}

/// One measure's numbers, by the node that owns each row.
struct Column {
    std::size_t measure;
    std::map<SpeciesId, Tally> rows{};
    double most = 0;
};

std::vector<Column> columnsOf(const Overview& overview, const PlainTree& tree) {
    std::vector<Column> columns;
    for (std::size_t index = 0; index < measureIds.size(); ++index) {
        const auto measure = static_cast<Measure>(index);
        // A row stands for a straight run of branches, and its copies are those at the lower end.
        Column column{index};
        std::map<SpeciesId, std::map<int, double>> shares;
        for (const SpeciesId x : tree.network.upwards()) {
            const Tally& own = overview.at(x, measure);
            if (own.total <= 0 || (measure == Measure::Copies && tree.rowOf[x] != x)) continue;
            column.rows[tree.rowOf[x]].total += own.total;
            for (const auto& [family, share] : own.families) shares[tree.rowOf[x]][family] += share;
        }
        for (auto& [x, tally] : column.rows) {
            tally.families.assign(shares[x].begin(), shares[x].end());
            column.most = std::max(column.most, tally.total);
        }
        if (!column.rows.empty()) columns.push_back(std::move(column));
    }
    return columns;
}

class OverviewPainter {
public:
    OverviewPainter(const Overview& overview, const Species& species, const FigureOptions& options,
                    const std::vector<Column>& columns, Sheet sheet, double pitch)
        : overview_(overview), network_(species.network), options_(options), columns_(columns),
          sheet_(std::move(sheet)), pitch_(pitch), nameFont_(speciesFont(options, pitch)),
          routes_(mainRoutes(overview, network_)), widths_(shareWidth()),
          tree_(species, options, pitch, true, routes_, widths_.tree) {}

    OverviewFigure paint(Caption caption, Method method) {
        votesTitle_ = method == Method::Probability ? "Expected number of families from each parent of a reticulation"
                                                    : "Families that prefer each parent of a reticulation";
        vocabulary_ = caption.vocabulary;
        paintTree();
        paintReticulations();
        paintTransfers();
        sheet_.group("numbers");
        double left = PlainTree::nameGap + widths_.names;
        for (const Column& column : columns_) {
            paintColumn(column, left + columnGap);
            left += columnGap + numbersWidth(column) + barGap + widths_.bar;
        }
        paintVotes(left);
        caption.notes.emplace_back("Each column has its own scale, given below it.");
        if (!routes_.empty())
            caption.notes.back() += concat(" Arrows show the ", counted(sizeOf(routes_), "most used route"),
                                           worded(" of transfer.", vocabulary_));
        sheet_.drawing.fontFamily = options_.fontFamily;
        sheet_.drawing.grey = options_.greyscale;
        return {legend_.finish(sheet_, caption), std::move(cells_)};
    }

private:
    struct Widths {
        double tree;
        double names;
        double bar;
    };

    double numbersWidth(const Column& column) const {
        return std::max(sheet_.widthOf(amount(column.most), numberFont), sheet_.widthOf("<0.1", numberFont));
    }

    std::string ancestorName(SpeciesId x) const {
        const std::string& name = network_[x].name;
        return options_.displayNames.contains(name) ? options_.shownName(name, true)
                                                    : withInitials(branchName(network_, x));
    }

    Widths shareWidth() const {
        const double inner = sheet_.drawing.room.innerWidth();
        double names = speciesNamesWidth(sheet_, network_, options_, nameFont_);
        for (const SpeciesId x : network_.upwards())
            if (network_[x].children.size() == 2)
                names =
                    std::max(names, std::min(sheet_.widthOf(ancestorName(x), {Room::leastText, true}), 0.28 * inner));
        if (!sheet_.drawing.room.hasWidth()) return {Room::any, names, naturalBar};

        constexpr double overhang = 5; // of the root's stroke
        constexpr double leastTree = 50;
        double rest = inner - overhang - PlainTree::nameGap - names;
        for (const Column& column : columns_) rest -= columnGap + numbersWidth(column) + barGap;
        const double barsShare = routes_.empty() && network_.isTree() ? 0.55 : 0.42;
        const double bar = std::max(leastBar, barsShare * rest / std::max(1, sizeOf(columns_)));
        return {std::max(leastTree, rest - bar * sizeOf(columns_)), names, bar};
    }

    Item addCell(std::string title, Tally tally) {
        cells_.push_back({std::move(title), std::move(tally)});
        return {Item::Cell, sizeOf(cells_) - 1};
    }

    Item addCell(std::string title, Tally tally, const Box& box) {
        return sheet_.drawing.areas.emplace_back(box, addCell(std::move(title), std::move(tally))).second;
    }

    void paintTree() {
        const auto copies = [&](SpeciesId x) { return overview_.at(tree_.rowOf[x], Measure::Copies).total; };
        double most = 1e-9;
        for (const SpeciesId x : network_.upwards()) most = std::max(most, copies(x));
        const double thickest = std::min(8.5, 0.45 * pitch_);
        const auto styleOf = [&](SpeciesId x) {
            return stroked({Ink::TubeEdge, 0.75}, std::lerp(thinnestBranch, thickest, copies(x) / most), 5);
        };
        std::vector<double> ends = tree_.paint(sheet_, styleOf, nameFont_, widths_.names);
        legend_.addLine("No copies", stroked({Ink::TubeEdge, 0.75}, thinnestBranch));
        legend_.addLine(concat(amount(most), amount(most) == "1" ? " copy" : " copies"),
                        stroked({Ink::TubeEdge, 0.75}, thickest));

        const auto lead = [&](double from, double to, double y) {
            if (to - from > 6) sheet_.line({{from, y}, {to, y}}, stroked(Ink::TubeEdge, 1, 0, Dash::Dotted));
        };
        const Font font{Room::leastText, true};
        for (const SpeciesId x : network_.upwards()) {
            if (tree_.rowOf[x] != x) continue;
            const double y = tree_.at[x].y;
            if (!network_.isLeaf(x)) {
                lead(ends[x] + 7, PlainTree::nameGap - 4, y);
                Shape& name = sheet_.text({PlainTree::nameGap, y}, sheet_.fitted(ancestorName(x), font, widths_.names),
                                          font, Ink::Muted);
                ends[x] = name.as("ancestor-name").bounds.right;
            }
            lead(ends[x] + 5, PlainTree::nameGap + widths_.names + columnGap - 4, y);
        }
    }

    void paintReticulations() {
        if (network_.isTree()) return;
        const Style style = stroked(Ink::BandEdge, 1.6);
        for (const SpeciesId hybrid : network_.reticulations())
            for (std::size_t i = 1; i < network_[hybrid].arcs.size(); ++i)
                drawArrow(sheet_, {tree_.at[network_[hybrid].arcs[i].parent], tree_.at[hybrid]}, style).as("arc");
        legend_.addLine("Reticulation arc", style);
        for (const SpeciesId hybrid : network_.reticulations()) nameReticulation(hybrid);
    }

    /// Beside its node, on the side that its arc does not come from if that is free.
    void nameReticulation(SpeciesId hybrid) {
        const std::string name = sheet_.fitted(network_[hybrid].name, titleFont, 80);
        const double width = sheet_.widthOf(name, titleFont);
        const Point node = tree_.at[hybrid];
        const double away = tree_.at[network_[hybrid].arcs[1].parent].y < node.y ? 10 : -10;
        const double middle = std::min(node.x, -width / 2);
        for (double shift = 0;; shift += 6)
            for (const double side : {away, -away}) {
                const Box box = Box::around({middle - shift, node.y + side}, width + 2, 12);
                if (std::ranges::any_of(labels_, [&](const Box& other) { return other.meets(box); })) continue;
                labels_.push_back(box);
                sheet_.box(box.grown(-1), {Ink::Paper});
                sheet_.text(box.centre(), name, titleFont, Ink::Text, Align::Middle).as("reticulation-name");
                return;
            }
    }

    void paintTransfers() {
        if (routes_.empty()) return;
        sheet_.group("transfers");
        std::vector<Box> obstacles = labels_;
        for (const SpeciesId x : network_.upwards())
            obstacles.push_back({0, tree_.at[x].y - pitch_ / 2, widths_.names, tree_.at[x].y + pitch_ / 2});
        ArrowRouter router(std::move(obstacles));
        const auto span = [&](SpeciesId x) {
            const double inset = std::min(7.0, (tree_.at[x].x - tree_.startOf(x)) / 2);
            return ArrowRouter::Span{tree_.startOf(x) + inset, tree_.at[x].x - inset, tree_.at[x].y};
        };
        const double most = overview_.transfers.at(routes_.front()).total;
        const auto styleOf = [&](double total) {
            return stroked(Ink::Transfer, std::max(0.7, std::min(3.0, 1 + most / 2) * total / most));
        };
        for (const auto& [donor, recipient] : routes_) {
            const Tally& tally = overview_.transfers.at({donor, recipient});
            const Item item = addCell(concat(worded("Transfers: ", vocabulary_), branchName(network_, donor), " → ",
                                             branchName(network_, recipient)),
                                      tally);
            const Path path = router.route(span(donor), span(recipient), 2);
            drawArrow(sheet_, path, styleOf(tally.total)).as("transfer-arrow", item);
            sheet_.circle(path.front(), 2.4, {Ink::Transfer});
        }
        const std::string number = amount(most);
        legend_.add(number + worded(number == "1" ? " transfer" : " transfers", vocabulary_), 24,
                    [style = styleOf(most)](Sheet& sheet, Point at) {
                        drawArrow(sheet, {at - Point{11, 0}, at + Point{12, 0}}, style);
                    });
    }

    std::string titleOf(const Column& column) const { return worded(measureTitles[column.measure], vocabulary_); }

    bool titlesFit() const {
        return std::ranges::all_of(columns_, [&](const Column& column) {
            const double room =
                numbersWidth(column) + barGap + widths_.bar + (&column == &columns_.back() ? 0 : columnGap - 4);
            return sheet_.widthOf(std::ranges::max(splitAt(titleOf(column), " "), {}, &std::string::size), titleFont) <=
                   room;
        });
    }

    void paintTitle(const Column& column, double left) {
        const std::string title = titleOf(column);
        const Ink ink = measureInks[column.measure];
        constexpr double bottom = -12;
        if (!titlesFit()) {
            Shape& shape = sheet_.text({left + numbersWidth(column), bottom}, title, titleFont, ink, Align::End);
            shape.turned = true;
            return shape.updateBounds();
        }
        const bool fitsOneLine = sheet_.widthOf(title, titleFont) <= numbersWidth(column) + barGap + widths_.bar;
        const std::vector<std::string> lines = fitsOneLine ? std::vector{title} : splitAt(title, " ");
        for (int i = 0; i < sizeOf(lines); ++i)
            sheet_.text({left, bottom - 6 - 12.5 * (sizeOf(lines) - 1 - i)}, lines[i], titleFont, ink);
    }

    void paintColumn(const Column& column, double left) {
        paintTitle(column, left);
        const Ink ink = measureInks[column.measure];
        const double start = left + numbersWidth(column) + barGap;
        const double end = start + widths_.bar;
        const double half = std::min(5.0, 0.32 * pitch_);
        for (const auto& [x, tally] : column.rows) {
            const double y = tree_.at[x].y;
            const Item item = addCell(concat(titleOf(column), ": ", branchName(network_, x)), tally,
                                      {left - 2, y - pitch_ / 2, end + 2, y + pitch_ / 2});
            sheet_.text({start - barGap, y}, amount(tally.total), numberFont, Ink::Text, Align::End)
                .as(measureIds[column.measure], item);
            const double length = std::max(0.6, widths_.bar * tally.total / column.most);
            sheet_.box({start, y - half, start + length, y + half}, {{ink, ink == Ink::Text ? 0.45 : 0.75}}).as("bar");
        }

        const double y = tree_.height + 11;
        sheet_.line({{start, y + 3}, {start, y}, {end - 0.4, y}, {end - 0.4, y + 3}}, stroked(Ink::Muted, 0.8))
            .as("scale");
        const Box last = sheet_.text({end, y + 10}, amount(column.most), smallFont, Ink::Muted, Align::End).bounds;
        if (last.left > start + 7) sheet_.text({start, y + 10}, "0", smallFont, Ink::Muted, Align::Middle);
    }

    /// Returns where it ends below.
    double paintVote(SpeciesId hybrid, Point corner, double width) {
        constexpr double numbers = 34;
        constexpr double linePitch = 14;
        const double longest = std::min(0.2 * width, 64.0);
        const std::vector<Tally>& votes = overview_.votes[hybrid];
        const std::string below = branchName(network_, network_[hybrid].children[0]);
        const std::string name = concat(network_[hybrid].name, ", above ", below);
        const std::string heading = concat(network_[hybrid].name, ", above ", withInitials(below));
        sheet_.text(corner, sheet_.fitted(heading, numberFont, width), numberFont);
        double y = corner.y;
        for (int i = 0; i < sizeOf(votes); ++i) {
            const bool indifferent = i + 1 == sizeOf(votes);
            const std::string parent = indifferent ? "" : parentName(network_, hybrid, network_[hybrid].arcs[i].parent);
            const auto choice = [&](const std::string& side) {
                return indifferent ? "either parent" : concat("from the side of ", side);
            };
            const double start = corner.x + numbers + barGap;
            const double end = start + 0.6 + longest * votes[i].total / std::max(1, overview_.families);
            const Ink arcInk = i == 0 ? Ink::TubeEdge : Ink::BandEdge;
            y += linePitch;
            sheet_.box({start, y - 4.5, end, y + 4.5}, {indifferent ? Ink::Rule : arcInk}).as("bar");
            const std::string words =
                sheet_.fitted(choice(withInitials(parent)), smallFont, corner.x + width - end - 5);
            const double right = sheet_.text({end + 5, y}, words, smallFont, Ink::Muted).bounds.right;
            const Item item = addCell(concat(name, ": ", choice(parent)), votes[i],
                                      {corner.x, y - linePitch / 2, right, y + linePitch / 2});
            sheet_.text({start - barGap, y}, amount(votes[i].total), numberFont, Ink::Text, Align::End)
                .as("votes", item);
        }
        return y;
    }

    void paintVotes(double right) {
        if (network_.isTree()) return;
        sheet_.group("reticulations");
        // Parents often differ only at the ends of their names, so those get the room that they need.
        constexpr double besideName = 170;
        double leastWidth = 280;
        for (const SpeciesId hybrid : network_.reticulations())
            for (const Arc& arc : network_[hybrid].arcs)
                leastWidth = std::max(leastWidth,
                                      besideName + sheet_.widthOf(parentName(network_, hybrid, arc.parent), smallFont));
        const double left = tree_.startOf(network_.root());
        const int across = std::max(1, static_cast<int>((right - left) / leastWidth));
        const double step = (right - left) / across;
        double bottom = tree_.height + 44;
        sheet_.text({left, bottom}, votesTitle_, titleFont);
        double top = bottom;
        for (int i = 0; const SpeciesId hybrid : network_.reticulations()) {
            const int place = i++ % across;
            if (place == 0) top = bottom + 20;
            bottom = std::max(bottom, paintVote(hybrid, {left + step * place, top}, step - columnGap));
        }
    }

    const Overview& overview_;
    const Network& network_;
    const FigureOptions& options_;
    const std::vector<Column>& columns_;
    Sheet sheet_;
    double pitch_;
    Font nameFont_;
    std::vector<PlainTree::Branches> routes_;
    Widths widths_;
    PlainTree tree_;
    Vocabulary vocabulary_ = Vocabulary::Genes;
    std::string votesTitle_;
    Legend legend_;
    std::vector<Box> labels_; ///< Of the reticulations.
    std::vector<OverviewFigure::Cell> cells_;
};

} // namespace

OverviewFigure drawOverview(const Overview& overview, const Species& species, const Settings& settings,
                            const FigureOptions& options, const MeasureText& measure) {
    Caption caption{options.title, worded(settings.model->title, settings.vocabulary),
                    concat(counted(overview.families, "family", "families"),
                           settings.model->charges.empty()
                               ? "."
                               : concat(" (", parametersInWords(settings), "). Each event counts with its ",
                                        settings.method == Method::Probability ? "probability." : "support."))};
    caption.vocabulary = settings.vocabulary;
    if (settings.method == Method::Probability && !species.network.isTree())
        caption.notes.emplace_back("A family is shared among the parents by their probabilities, with no pins.");
    else if (settings.model->switching && !species.network.isTree())
        caption.notes.emplace_back("Each family is on its own best switchings, with no pins.");
    std::vector<std::string> caveats;
    caveats.reserve(overview.caveats.size());
    for (const auto& [phrase, families] : overview.caveats)
        caveats.push_back(concat(readable(std::to_string(families)), " with ", worded(phrase, settings.vocabulary)));
    if (!caveats.empty()) caption.notes.push_back(concat("Families: ", joined(caveats, "; "), "."));
    if (overview.failed > 0)
        caption.notes.push_back(
            concat("Without ", counted(overview.failed, "family", "families"), " that could not be reconciled."));

    FigureOptions ordered = options; // so that each attempt need not find the order again
    if (!ordered.rotated) ordered.rotated = shortestOrder(species, {});
    const PlainTree unit(species, ordered, 1, true);
    const std::vector<Column> columns = columnsOf(overview, unit);
    const Stretch rows{static_cast<int>(unit.height), options.room.onScreen ? 16.0 : 13.0,
                       std::max(19.0, 1.3 * options.speciesSize)};
    OverviewFigure figure;
    figure.drawing = fitInto(options.room, rows, [&](const Room& room, double pitch) {
        OverviewFigure attempt = OverviewPainter(overview, species, ordered, columns, Sheet(measure, room), pitch)
                                     .paint(caption, settings.method);
        figure.cells = std::move(attempt.cells);
        return std::move(attempt.drawing);
    });
    return figure;
}

} // namespace reticule
