#include "core/layout/gene_tree_figure.h"

#include "core/base/text.h"
#include "core/histories/orthology.h"
#include "core/io/newick_writer.h"

#include <algorithm>
#include <set>
#include <unordered_set>
#include <utility>

namespace reticule {
namespace {

constexpr Font supportFont{9};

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
    GeneTreePainter(const GeneTreeSubject& subject, const FigureOptions& options, const MeasureText& measure)
        : subject_(subject), options_(options), sheet_(measure), embedded_(embeddedTree(subject.chosen.history)),
          tree_(embedded_.tree), below_(tree_.signatures()), at_(tree_.size()) {
        copyEdges(subject.answer.edgeLabelsFor(subject.chosen.history), embedded_.tree);
        place();
    }

    Drawing paint() {
        if (tree_.size() > 0) {
            if (subject_.rootCosts != nullptr && !subject_.rootCosts->empty()) paintRootCosts();
            paintEdges();
            paintMarks();
            paintNames();
        }
        sheet_.drawing.fontFamily = options_.fontFamily;
        sheet_.drawing.grey = options_.greyscale;
        return legend_.finish(sheet_, subject_.caption);
    }

private:
    void place() {
        const double pitch = std::max(18.0, 1.5 * options_.geneSize);
        std::vector<int> height(tree_.size());
        std::vector<int> leaves(tree_.size(), 1);
        for (int v = 0; v < tree_.size(); ++v)
            if (const std::vector<int>& children = tree_[v].children; !children.empty()) {
                height[v] = 1 + std::max(height[children[0]], height[children[1]]);
                leaves[v] = leaves[children[0]] + leaves[children[1]];
            }
        std::vector<int> firstRow(tree_.size());
        for (int v = tree_.root(); v >= 0; --v)
            for (int row = firstRow[v]; const int child : tree_[v].children)
                firstRow[child] = std::exchange(row, row + leaves[child]);
        const double step = std::clamp(460.0 / std::max(1, height.empty() ? 0 : height.back()), 32.0, 80.0);
        for (int v = 0; v < tree_.size(); ++v)
            at_[v] = {-step * height[v], height[v] == 0
                                             ? pitch * firstRow[v]
                                             : (at_[tree_[v].children[0]].y + at_[tree_[v].children[1]].y) / 2};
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

    void paintEdges() {
        std::unordered_set<Signature> kept; // the edges that were not collapsed
        for (const Signature side : subject_.answer.givenEdges().signatures())
            kept.insert(edgeName(side, below_.back()));
        sheet_.group("edges");
        sheet_.line({at_.back() - Point{14, 0}, at_.back()}, stroked(Ink::Text, 1.4));
        bool anyResolved = false;
        for (int v = 0; v < tree_.root(); ++v) {
            const bool resolved = !kept.empty() && !kept.contains(edgeName(below_[v], below_.back()));
            anyResolved = anyResolved || resolved;
            sheet_.line(edgeAbove(v), resolved ? stroked(Ink::Accent, 2, 3, Dash::Dashed) : stroked(Ink::Text, 1.4, 3))
                .as(resolved ? "edge resolved" : "edge", {Item::Lineage, embedded_.historyNode[v]});
            if (const auto support = tree_[v].support)
                sheet_.text(at_[v] - Point{7, 9.2}, decimal(*support, 0), supportFont, Ink::Muted, Align::End)
                    .as("edge-support");
        }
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
        for (const Event event : seen) legend_.addMark(capitalised(nameOf(event)), event);
        if (!convertible.empty()) legend_.add("A conversion in some optimal history", 16, drawConvertible);
        if (tree_.hasSupports())
            legend_.add(std::string(subject_.caption.supports.edgeNumber), 12,
                        [](Sheet& sheet, Point at) { sheet.text(at, "95", supportFont, Ink::Muted, Align::Middle); });
    }

    void paintNames() {
        const std::vector<Gene>& genes = *subject_.chosen.history.genes;
        const std::vector<Relation> relations = subject_.selected == noGene
                                                    ? std::vector<Relation>()
                                                    : relationsTo(subject_.chosen.history, subject_.selected);
        sheet_.group("gene-names");
        const auto column = [&](double left, const auto& write) {
            double right = left;
            for (int v = 0; v < tree_.size(); ++v)
                if (tree_[v].gene != noGene)
                    right = std::max(right, write(Point{left, at_[v].y}, tree_[v].gene)
                                                .as("gene-name", {Item::Node, embedded_.historyNode[v]})
                                                .bounds.right);
            return right + 14;
        };
        const auto ink = [&](GeneId gene) { return relations.empty() ? Ink::Text : inkOf(relations[gene]); };
        double left = column(8, [&](Point at, GeneId gene) -> Shape& {
            return sheet_.text(at, options_.shownName(genes[gene].name, false), {options_.geneSize}, ink(gene));
        });
        left = column(left, [&](Point at, GeneId gene) -> Shape& {
            return sheet_.text(at, options_.shownName(subject_.answer.network()[genes[gene].species].name, true),
                               {options_.geneSize, true}, Ink::Muted);
        });
        if (relations.empty()) return;
        column(left, [&](Point at, GeneId gene) -> Shape& {
            std::string words(nameOf(relations[gene]));
            if (!subject_.relationShares.empty()) words += " " + percentage(subject_.relationShares[gene], false);
            return sheet_.text(at, gene == subject_.selected ? "selected" : words, {options_.geneSize, false, true},
                               ink(gene));
        });
    }

    const GeneTreeSubject& subject_;
    const FigureOptions& options_;
    Sheet sheet_;
    Legend legend_;
    EmbeddedTree embedded_;
    const GeneTree& tree_;
    std::vector<Signature> below_;
    std::vector<Point> at_;
};

} // namespace

Drawing drawGeneTree(const GeneTreeSubject& subject, const FigureOptions& options, const MeasureText& measure) {
    return GeneTreePainter(subject, options, measure).paint();
}

} // namespace reticule
