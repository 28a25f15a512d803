#pragma once

#include "core/layout/history/history_figure.h"

namespace reticule::summary {

/// The copies of each subfamily in each species, under the duplications that made the subfamilies. A history of
/// several families has a column for each family.
class Columns {
public:
    Columns(const HistorySubject& subject, const FigureOptions& options, const Sheet& ruler);

    /// Pools the last columns if they do not all fit in `most`. Returns the least width.
    double arrange(double most);
    /// What more they could use.
    double spareWidth() const;
    double headHeight() const;
    /// With the first row at y = 0.
    void paint(Sheet& sheet, double left, double width, const std::vector<SpeciesId>& rows, double pitch) const;
    void addKeys(Legend& legend) const;
    std::vector<std::string> liberties() const;

private:
    struct Column {
        std::string name;
        int root; ///< Its first node, or -1 if it does not hang from the duplications.
        std::map<SpeciesId, int> copies{};
    };
    /// Two columns or earlier joins, and the history node that parts them. Places are counted in columns.
    struct Join {
        int node;
        int level;
        std::array<double, 2> places;
        std::array<int, 2> levels;
    };

    void joinColumns();
    bool isPool(int column) const { return column + 1 == sizeOf(shown_) && shown_.size() < all_.size(); }
    double namesHeight() const;
    double levelHeight() const;
    void paintJoins(Sheet& sheet, double left, double step, double bottom) const;

    const HistorySubject& subject_;
    const Sheet& ruler_;
    bool areFamilies_;
    std::vector<Column> all_;
    std::vector<Column> shown_;
    std::vector<Join> joins_;
    int levels_ = 0;
    double step_ = 0; ///< The least, from one column to the next.
    double longestName_ = 0;
};

} // namespace reticule::summary
