#pragma once

#include "core/histories/branch_means.h"
#include "core/layout/history/history_figure.h"

namespace reticule::summary {

inline constexpr Font numberFont{Room::leastText};
inline constexpr Font boldFont{Room::leastText, false, true};

/// What the tree shows. Each needs less width than the one before.
enum class Detail : std::uint8_t {
    InStep,        ///< Everything, with nodes moved back in time so that no arrow points backwards.
    Full,          ///< Everything.
    NoInnerCopies, ///< Ancestors' copies only as the width of their branches.
    TipsOnly
};

/// A number in a circle, or in a pill if it is too long for one.
Box badgeAround(const Sheet& sheet, Point at, int number, double radius);
Shape& drawBadge(Sheet& sheet, Point at, int number, double radius, const Style& style, Ink ink);

/// The species phylogeny with its numbers. A run is a straight line of branches with no fork on it. Its lowest node
/// owns it, and shows the events of all of it.
class Tree {
public:
    Tree(const HistorySubject& subject, const FigureOptions& options, const std::set<std::string>& rotated,
         const Sheet& ruler);

    /// From the top down.
    const std::vector<SpeciesId>& rows() const { return rows_; }
    bool isFork(SpeciesId x) const { return children_[x].size() == 2; }
    /// A dense tree has its numbers on its branches and not above them.
    double leastPitch(bool dense) const;
    /// Returns the least width.
    double arrange(Detail detail, bool dense);
    /// From x = 0 to `width`, with the first row at y = 0.
    void place(double width, double pitch);
    void paint(Sheet& sheet, std::vector<HandleSpot>& handles) const;
    void addKeys(Legend& legend) const;
    std::vector<std::string> liberties() const;

private:
    struct Label {
        std::string text;
        Font font;
        Ink ink;
        std::string_view classes;
        double width;
    };
    struct Transfer {
        SpeciesId donor;
        SpeciesId recipient;
        double count;
    };

    void chooseNodes(const std::set<std::string>& rotated);
    void writeLabels();
    void chooseTransfers();
    bool pushBack();

    int copies(SpeciesId x) const { return static_cast<int>(means_.at(x, Measure::Copies)); }
    double radius() const { return dense_ ? 6 : 8; }
    bool hasBadge(SpeciesId x) const;
    bool hasLabels(SpeciesId x) const;
    /// Half the width of what is drawn at a node.
    double reach(SpeciesId x) const;
    double labelsWidth(SpeciesId x) const;
    double handleRoom(SpeciesId x) const;
    double thickness(SpeciesId x) const;
    double labelY(SpeciesId x) const;
    Box handleBox(SpeciesId x) const;
    std::vector<Box> labelBoxes(SpeciesId x) const;

    void paintBranches(Sheet& sheet) const;
    /// Returns the lines drawn.
    std::vector<Path> paintArrows(Sheet& sheet) const;
    void paintNumbers(Sheet& sheet, const std::vector<Path>& arrows) const;

    const HistorySubject& subject_;
    const Network& network_;
    const FigureOptions& options_;
    const Sheet& ruler_;
    BranchMeans means_;
    std::vector<bool> shown_;
    std::vector<std::vector<SpeciesId>> children_;
    std::vector<SpeciesId> owner_; ///< For a hidden node, that of the run that it hangs from.
    std::vector<SpeciesId> rows_;
    std::vector<std::vector<Label>> labels_;
    std::vector<Transfer> transfers_;
    int unshownTransfers_ = 0;
    int mostCopies_ = 1;

    Detail detail_ = Detail::Full;
    bool dense_ = false;
    double tipReach_ = 0;
    std::vector<double> length_; ///< The least, of the branch above a node.
    std::vector<double> depth_;  ///< From the tips.
    std::vector<Point> at_;
    double pitch_ = 0;
};

} // namespace reticule::summary
