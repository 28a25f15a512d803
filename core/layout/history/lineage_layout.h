#pragma once

#include "core/layout/history/lineage_looks.h"
#include "core/layout/history/plan.h"

#include <optional>

namespace reticule {

/// A history, or a part of one, with all that stays the same from one attempt at a layout to the next.
struct Lineages {
    HistorySubject subject;
    LineageLooks looks;
    std::set<std::string> rotated;
    bool isPart = false;
};

/// One attempt at a figure of lineages. It knows its size before anything is painted.
class LineageLayout {
public:
    /// `liberties` say how the options differ from the user's.
    LineageLayout(const Lineages& lineages, FigureOptions options, plan::Spacing spacing,
                  std::vector<std::string> liberties, const MeasureText& measure, const Progress& progress);
    LineageLayout(const LineageLayout&) = delete;
    LineageLayout& operator=(const LineageLayout&) = delete;

    /// The least that it takes from the root to the end of the names.
    double length() const { return leastTips_ + names_; }
    /// And from its first species to its last, with any axis.
    double breadth() const;
    /// What the legend and the caption take under it.
    double wordsHeight() const;
    int forks() const;

    /// As long as asked, or else as suits its breadth. It can be painted only once.
    HistoryFigure paint(std::optional<double> length);

private:
    Caption caption() const;
    double textSize() const { return (options_.geneSize + options_.speciesSize) / 2; }

    const Lineages& lineages_;
    const MeasureText& measure_;
    FigureOptions options_;
    std::vector<std::string> liberties_;
    std::map<int, std::string> notes_; ///< Cut to fit beside their events.
    Sheet sheet_;
    plan::Plan plan_;
    double leastTips_ = 0;
    double names_ = 0;
};

} // namespace reticule
