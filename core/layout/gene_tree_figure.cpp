#include "core/layout/gene_tree_figure.h"

#include "core/base/text.h"
#include "core/histories/orthology.h"
#include "core/histories/spread.h"
#include "core/io/newick_writer.h"
#include "core/layout/analyses/fitting.h"
#include "core/phylo/parasites.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

namespace reticule {
namespace {

constexpr Font supportFont{Room::leastText};
constexpr double rootStub = 14;
constexpr double nameGap = 8;
constexpr double columnGap = 14;

Ink inkOf(Relation relation) {
    return relation == Relation::Ortholog  ? familyInk(2)
           : relation == Relation::Paralog ? Ink::Duplication
           : relation == Relation::Xenolog ? Ink::Transfer
                                           : Ink::Text;
}

/// The cheaper the root, the stronger the shade.
Colour shadeOf(double share) {
    return share <= 0 ? Colour(familyInk(2), 0.55) : Colour(Ink::Glow, 0.08 + 0.8 * (1 - share) * (1 - share));
}

class GeneTreePainter {
public:
    GeneTreePainter(const GeneTreeSubject& subject, const FigureOptions& options, Sheet sheet, double pitch)
        : subject_(subject), options_(options), sheet_(std::move(sheet)),
          nameSize_(std::max(Room::leastText, options.geneSize)), embedded_(embeddedTree(subject.chosen.history)),
          tree_(embedded_.tree), below_(tree_.signatures()), at_(tree_.size()), spread_(subject.chosen.history) {
        copyEdges(subject.answer.edgeLabelsFor(subject.chosen.history), embedded_.tree);
        writeNames();
        placeRows(pitch);
        placeDepths();
    }

    Drawing paint() {
        if (tree_.size() > 0) {
            if (subject_.rootCosts != nullptr && !subject_.rootCosts->empty()) paintRootCosts();
            if (spread_.any()) paintSpread();
            paintEdges();
            paintMarks();
            paintNames();
        }
        sheet_.drawing.fontFamily = options_.fontFamily;
        sheet_.drawing.grey = options_.greyscale;
        Caption caption = subject_.caption;
        caption.notes.insert(caption.notes.end(), sheet_.drawing.liberties.begin(), sheet_.drawing.liberties.end());
        return legend_.finish(sheet_, caption);
    }

private:
    /// Beside the tips, with a text for each gene.
    struct Column {
        Font font;
        bool isMuted;
        std::vector<std::string> texts{};
        double width = 0;
    };

    void writeNames() {
        if (tree_.size() == 0) return;
        const std::vector<Gene>& genes = *subject_.chosen.history.genes;
        const auto addColumn = [&](Column column, const auto& textOf) {
            constexpr double mostShare = 0.3;
            const double most = mostShare * sheet_.drawing.room.innerWidth();
            column.texts.resize(genes.size());
            for (int v = 0; v < tree_.size(); ++v) {
                const GeneId gene = tree_[v].gene;
                if (gene == noGene) continue;
                column.texts[gene] = sheet_.fitted(textOf(gene), column.font, most);
                column.width = std::max(column.width, sheet_.widthOf(column.texts[gene], column.font));
            }
            columns_.push_back(std::move(column));
        };
        const bool areParasites = vocabularyOf(genes) == Vocabulary::Parasites;
        addColumn({{nameSize_, areParasites}, false},
                  [&](GeneId gene) { return options_.shownName(genes[gene].name, areParasites); });
        addColumn({{nameSize_, true}, true}, [&](GeneId gene) {
            return options_.shownName(subject_.answer.network()[genes[gene].species].name, true);
        });
        if (subject_.selected == noGene || areParasites) return; // those have no orthologs
        relations_ = relationsTo(subject_.chosen.history, subject_.selected);
        addColumn({{nameSize_, false, true}, false}, [&](GeneId gene) {
            if (gene == subject_.selected) return std::string("selected");
            if (subject_.relationShares.empty()) return std::string(nameOf(relations_[gene]));
            return concat(nameOf(relations_[gene]), ' ', percentage(subject_.relationShares[gene], false));
        });
    }

    void placeRows(double pitch) {
        std::vector<int> leaves(tree_.size(), 1);
        for (int v = 0; v < tree_.size(); ++v)
            if (const std::vector<int>& children = tree_[v].children; !children.empty())
                leaves[v] = leaves[children[0]] + leaves[children[1]];
        std::vector<int> firstRow(tree_.size());
        for (int v = tree_.root(); v >= 0; --v)
            for (int row = firstRow[v]; const int child : tree_[v].children)
                firstRow[child] = std::exchange(row, row + leaves[child]);
        for (int v = 0; v < tree_.size(); ++v) {
            const std::vector<int>& children = tree_[v].children;
            at_[v].y = children.empty() ? pitch * firstRow[v] : (at_[children[0]].y + at_[children[1]].y) / 2;
        }
    }

    /// The length of edge that a node's support needs, with the marks at its two ends.
    double supportLength(int v) const {
        constexpr double marks = 13;
        const std::optional<double> support = tree_[v].support;
        return support ? sheet_.widthOf(decimal(*support, 0), supportFont) + marks : 0;
    }

    /// By node, how far it is from the tips if no edge is shorter than `step`.
    std::vector<double> depthsAt(double step, bool withSupports) const {
        std::vector<double> depth(tree_.size());
        for (int v = 0; v < tree_.size(); ++v)
            for (const int child : tree_[v].children)
                depth[v] = std::max(depth[v], depth[child] + std::max(step, withSupports ? supportLength(child) : 0));
        return depth;
    }

    void placeDepths() {
        if (tree_.size() == 0) return;
        constexpr double leastStep = 9;
        const Room& room = sheet_.drawing.room;
        const double levels = std::max(1.0, depthsAt(1, false).back());
        double width = room.innerWidth() - rootStub - 1 - nameGap + columnGap;
        for (const Column& column : columns_) width -= column.width + columnGap;
        if (!room.hasWidth()) width = levels * std::clamp(460 / levels, 32.0, 80.0);
        width = std::max(width, 30.0);

        std::vector<double> depth = depthsAt(width / levels, true);
        if (depth.back() > width + 0.01) depth = depthsAt(leastStep, true);
        if (depth.back() > width + 0.01) depth = depthsAt(1, false);
        const double stretch = width / std::max(1.0, depth.back());
        for (int v = 0; v < tree_.size(); ++v) at_[v].x = -stretch * depth[v];
    }

    Path edgeAbove(int v) const { return {at_[tree_[v].parent], {at_[tree_[v].parent].x, at_[v].y}, at_[v]}; }

    void paintRootCosts() {
        sheet_.group("root-costs");
        const auto& costs = *subject_.rootCosts;
        const auto costAbove = [&](int v) { return costs.find(edgeName(below_[v], below_.back())); };
        const Cost least = std::ranges::min_element(costs, {}, &std::pair<const Signature, Cost>::second)->second;
        Cost most = least;
        for (int v = 0; v < tree_.root(); ++v)
            if (costAbove(v) != costs.end()) most = std::max(most, costAbove(v)->second);
        for (int v = 0; v < tree_.root(); ++v)
            if (costAbove(v) != costs.end())
                sheet_
                    .line(edgeAbove(v),
                          stroked(shadeOf(most == least ? 0
                                                        : static_cast<double>(costAbove(v)->second - least) /
                                                              static_cast<double>(most - least)),
                                  8, 4))
                    .as("root-cost");
        const auto tied = std::ranges::count(costs, least, &std::pair<const Signature, Cost>::second);
        legend_.addLine(concat(tied == 1 ? "The best root" : concat("One of ", tied, " best roots"), ", at cost ",
                               formatCost(least)),
                        stroked(shadeOf(0), 8));
        if (most == least) return;
        legend_.add("Costlier roots, fading up to " + formatCost(most), 30, [](Sheet& sheet, Point at) {
            for (const int i : {0, 1, 2})
                sheet.box(Box::around(at + Point{10.0 * (i - 1), 0}, 10, 8), {shadeOf(0.05 + 0.4 * i)});
        });
    }

    void paintSpread() {
        sheet_.group("spread");
        for (int v = 0; v < tree_.root(); ++v)
            if (spread_.covers(embedded_.historyNode[v])) sheet_.line(edgeAbove(v), spreadStyle()).as("spread-line");
        for (int v = 0; v < tree_.size(); ++v)
            if (spread_.joinsAt(embedded_.historyNode[v])) drawSpreadJoin(sheet_, at_[v]).as("spread");
        legend_.add("Spread of one parasite over its hosts", 22, drawSpreadKey);
    }

    /// The tips of one parasite are neighbours, and share a name. Returns where it goes, if this tip carries it.
    std::optional<double> heightOfName(int tip) {
        int top = tip;
        while (top != tree_.root() && spread_.joinsAt(embedded_.historyNode[tree_[top].parent])) {
            if (tree_[tree_[top].parent].children.front() != top) return std::nullopt;
            top = tree_[top].parent;
        }
        int last = top;
        while (tree_[last].gene == noGene) last = tree_[last].children.back();
        if (last != tip)
            sheet_.line({{nameGap / 2, at_[tip].y - 3}, {nameGap / 2, at_[last].y + 3}}, stroked(Ink::Muted, 1.2));
        return (at_[tip].y + at_[last].y) / 2;
    }

    void paintEdges() {
        std::unordered_set<Signature> kept; // the edges that were not collapsed
        for (const Signature side : subject_.answer.givenEdges().signatures())
            kept.insert(edgeName(side, below_.back()));
        sheet_.group("edges");
        sheet_.line({at_.back() - Point{rootStub, 0}, at_.back()}, stroked(Ink::Text, 1.4));
        bool anyResolved = false;
        int unshown = 0;
        for (int v = 0; v < tree_.root(); ++v) {
            const bool resolved = !kept.empty() && !spread_.covers(embedded_.historyNode[v]) &&
                                  !kept.contains(edgeName(below_[v], below_.back()));
            anyResolved = anyResolved || resolved;
            sheet_.line(edgeAbove(v), resolved ? stroked(Ink::Accent, 2, 3, Dash::Dashed) : stroked(Ink::Text, 1.4, 3))
                .as(resolved ? "edge resolved" : "edge", {Item::Lineage, embedded_.historyNode[v]});
            if (supportLength(v) > at_[v].x - at_[tree_[v].parent].x + 0.1) ++unshown;
            else if (const auto support = tree_[v].support)
                sheet_.text(at_[v] - Point{7, 8}, decimal(*support, 0), supportFont, Ink::Muted, Align::End)
                    .as("edge-support");
        }
        if (unshown > 0)
            sheet_.drawing.liberties.push_back(concat("There is no room for ", counted(unshown, "support"), "."));
        if (anyResolved)
            legend_.addLine(std::string(subject_.caption.supports.newEdge), stroked(Ink::Accent, 2, 0, Dash::Dashed));
    }

    void paintMarks() {
        const std::vector<Signature>& convertible = subject_.chosen.convertible;
        sheet_.group("events");
        std::set<Event> seen;
        for (int v = 0; v < tree_.size(); ++v) {
            const HistoryNode& node = subject_.chosen.history[embedded_.historyNode[v]];
            if (node.event == Event::Leaf) continue;
            seen.insert(node.event);
            if (std::ranges::binary_search(convertible, below_[v])) drawConvertible(sheet_, at_[v]);
            drawMark(sheet_, node.event, at_[v], strengthOf(node.support, node.certain || node.sure))
                .as(nameOf(node.event), {Item::Node, embedded_.historyNode[v]});
        }
        for (const Event event : seen)
            legend_.addMark(capitalised(worded(nameOf(event), subject_.caption.vocabulary)), event);
        if (!convertible.empty()) legend_.add("A conversion in some optimal history", 16, drawConvertible);
        if (tree_.hasSupports())
            legend_.add(std::string(subject_.caption.supports.edgeNumber), 12,
                        [](Sheet& sheet, Point at) { sheet.text(at, "95", supportFont, Ink::Muted, Align::Middle); });
    }

    void paintNames() {
        sheet_.group("gene-names");
        double left = nameGap;
        for (const Column& column : columns_) {
            for (int v = 0; v < tree_.size(); ++v) {
                const GeneId gene = tree_[v].gene;
                if (gene == noGene) continue;
                const std::optional<double> y = &column == columns_.data() ? heightOfName(v) : at_[v].y;
                if (!y) continue;
                const Ink ink = relations_.empty() ? Ink::Text : inkOf(relations_[gene]);
                sheet_.text({left, *y}, column.texts[gene], column.font, column.isMuted ? Ink::Muted : ink)
                    .as("gene-name", {Item::Node, embedded_.historyNode[v]});
            }
            left += column.width + columnGap;
        }
    }

    const GeneTreeSubject& subject_;
    const FigureOptions& options_;
    Sheet sheet_;
    double nameSize_;
    Legend legend_;
    EmbeddedTree embedded_;
    const GeneTree& tree_;
    std::vector<Signature> below_;
    std::vector<Point> at_;
    Spread spread_;
    std::vector<Column> columns_;
    std::vector<Relation> relations_; ///< By gene, to the selected one.
};

} // namespace

Drawing drawGeneTree(const GeneTreeSubject& subject, const FigureOptions& options, const MeasureText& measure) {
    const History& history = subject.chosen.history;
    const int genes = history.genes ? sizeOf(*history.genes) : 0;
    const Stretch rows{genes - 1, std::max(14.5, 1.2 * options.geneSize), std::max(18.0, 1.5 * options.geneSize)};
    const auto drawIn = [&](const Room& room, double pitch) {
        return GeneTreePainter(subject, options, Sheet(measure, room), pitch).paint();
    };
    // A screen enlarges a small tree, as it does the history beside it.
    constexpr double leastWidth = 260;
    for (const double zoom : {2.0, 1.7, 1.4, 1.2}) {
        const Room room = options.room.at(zoom);
        const bool isWanted = room.onScreen && (zoom <= 1.4 || room.isProjected);
        if (!isWanted || room.width < leastWidth || genes * rows.mostPitch > room.height) continue;
        Drawing drawing = fitInto(room, rows, drawIn);
        drawing.zoom = zoom;
        const bool fits = drawing.page.height() <= room.height && drawing.page.width() <= room.width + 2;
        if (fits && drawing.liberties.empty()) return drawing;
    }
    return fitInto(options.room, rows, drawIn);
}

} // namespace reticule
