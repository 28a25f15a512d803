#pragma once

#include "core/base/progress.h"
#include "core/histories/history.h"
#include "core/layout/figure_options.h"
#include "core/layout/history/spacing.h"
#include "core/phylo/species.h"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

// The history figure before it is shapes. Time runs from left to right, y grows downwards, and all indices are into
// the plan's arrays.
//
//                     +--------------------------------+
//                     | .--x                           |
//     +---------------+ |.-----------o---------------- |  a1    the upper kid
//     |        .--------o|           |                 |
//     | O------D         |  +--------|-----------------+
//     |        '---------o  |        | a link
//     +---------------+ ||  +--------|-----------------+
//                     | |'-----------|---------------- |  b1    the lower kid
//        a tube       | '------------|---------------- |  b2
//                     |              v---------------- |  b3
//                     +--------------------------------+
//     ^ ^      ^        ^  ^         ^                 ^        columns
//     start             |  entry     two in one step   tips
//                       fork
//
//     marks:  O origin   D duplication   o speciation or transfer   x loss   v arrival
//
// tube      A straight run of species branches. It is laid out around a level line, its axis.
// fork      Where a tube splits into its two kids. A tube's clade is itself and all that descends from it.
// mark      A point of a gene lineage: an event, a gene, an origin, an arrival, or a mere corner.
// bundle    One mark for all that a lineage does inside a folded clade.
// root      The first mark of a lineage in a tube. It enters from the fork, arrives by a link, or is an origin.
// lane      The level line that one gene copy runs along. Lanes are one pitch apart.
// seat      A root's place among those of its tube, from the top.
// column    Things that must share one x. Columns are ordered in time long before they get their x.
// station   A column that the species phylogeny fixes on a tube: its start, its end, and each band that meets it.
// stub      The short line to a loss. Its column goes as far left as it can.
// entry     The column of the losses that directly follow a fork. After it the other lanes close up.
// step      The columns that get their x together: the two ends of a vertical link, or else just one.
// channel   The vertical line that one lineage has to itself at a fork or in a band.
// link      A way from a donor's tube to a recipient's. It is bent if no dating lets its ends share a step.
// band      A link that is an arc of the network, drawn wide. Its mouth is where it opens into a tube.
// on, off   Whether the switching uses a branch or a band. One that is off is drawn as a dashed ghost.
// envelope  A tube's outline: a row of boxes around the lanes in use.
namespace reticule::plan {

// The sides of a tube, as signs of y.
inline constexpr int upperSide = -1;
inline constexpr int lowerSide = 1;

/// Things that share one x: an event, a fork, one end of a link, a date, the tips.
struct Column {
    enum Kind : std::uint8_t {
        Stub,
        Event,
        Station
    } kind = Event;      ///< Of the ready columns, the lowest kind goes first.
    double half = 4;     ///< Of its width.
    double roomLeft = 0; ///< For a label or a handle.
    double roomRight = 0;
    int link = -1;
    int date = -1;             ///< The slice whose foot it is.
    std::vector<int> before{}; ///< The columns that must be to its left.
    std::vector<int> marks{};
    std::vector<int> tubes{}; ///< Those that end or meet a band here.
    int step = -1;
    double x = 0;
};

struct Station {
    int column;
    bool on; ///< Whether the stretch before it is switched on.
};

/// A straight run of principal branches, from one fork to the next.
struct Tube {
    enum End : std::uint8_t { Fork, Tip, Folded, Blind } end = Blind;
    int parent = -1;
    SpeciesId last = noSpecies;
    std::vector<Station> stations{};
    std::vector<int> kids{};  ///< Upper first.
    std::vector<int> roots{}; ///< The first mark of each lineage that enters it.
    std::vector<int> links{};
    int cladeEnd = 0; ///< Tubes are in preorder, and its clade runs up to here.
    int row = 0;      ///< Orders unrelated tubes from the top.
    int entry = -1;   ///< A column, if any lineage is lost as it enters.
    std::string label{};
    bool hasLabels = false; ///< Supports or notes, above its lanes.
    int foldedSpecies = 0;
    double top = 0; ///< Of all its lanes, from its axis.
    double bottom = 0;
    double y = 0;
    std::vector<Box> boxes{}; ///< Its envelope, from left to right, without gaps.

    int upperKid() const { return kids[0]; }
    int lowerKid() const { return kids[1]; }
    bool isNamedFork() const { return end == Fork && !label.empty(); }
    const Box& boxAt(double x) const {
        return *std::ranges::lower_bound(boxes.begin(), boxes.end() - 1, x, {}, &Box::right);
    }
};

/// A point of a gene lineage.
struct Mark {
    enum Kind : std::uint8_t { Node, Origin, Arrival, Corner, Bundle } kind = Node;
    int node = -1; ///< Of the history: its own, or the one that it leads to.
    int tube = -1;
    int column = -1;
    int from = -1;           ///< The mark before it in its tube, or at its tube's fork.
    std::vector<int> lane{}; ///< What follows in this tube.
    std::vector<int> fork{}; ///< What follows in the child tubes.
    int sent = -1;           ///< The far end of its link.
    int sender = -1;         ///< And the near end, for an arrival.
    int lostInBand = -1;     ///< A history node, drawn as a stub in the band's mouth.
    int root = -1;           ///< The first mark of its lineage in this tube.
    int firstLane = 0;       ///< Of those that it leads to, counted from its root's top lane.
    int laneCount = 1;
    int rank = 0;        ///< Among the marks of its root, parents first.
    int seat = 0;        ///< Orders a tube's roots from the top.
    double dx = 0;       ///< From the middle of its column.
    double dy = 0;       ///< From its tube's axis.
    double entryDy = 0;  ///< Of a root that comes from a fork, before the lanes close up.
    std::string label{}; ///< A gene's name, or a support, and any note.
    bool isNoted = false;

    int lastLane() const { return firstLane + laneCount - 1; }
};

/// A band, a free transfer or a conversion. It is vertical, unless no dating lets its ends share an x.
struct Link {
    enum End : int { Donor, Recipient };

    std::array<int, 2> tubes{}; ///< By end.
    std::array<int, 2> ends{};  ///< Their columns.
    bool isBand = false;
    bool on = true;
    SpeciesId hybrid = noSpecies; ///< On the band that carries its name and handle.
    int bentFrom = -1; ///< The end that comes first, if it is bent. A band then runs beside that tube's clade.
    double runDy = 0;  ///< From that tube's axis to the level run.

    bool isBent() const { return bentFrom >= 0; }
    /// Whether it has a level run. A bent arrow goes straight across instead.
    bool hasRun() const { return isBand && isBent(); }
    static int opposite(int end) { return end == Donor ? Recipient : Donor; }
};

struct Plan {
    const Species& species;
    const History& history;
    const Switching& switching;
    const FigureOptions& options;
    const Sheet& sheet;
    const Progress& progress;
    bool dated;
    Spacing spacing;
    const std::map<int, std::string>& notes; ///< By history node.

    std::vector<Column> columns{};
    std::vector<Tube> tubes{};
    std::vector<Mark> marks{};
    std::vector<Link> links{};
    std::vector<std::vector<int>> steps{}; ///< Columns that share an x, in an order that respects time.
    int start = -1;
    int tips = -1;
    std::vector<int> dates{}; ///< By slice.
    bool exactDates = true;   ///< No slice is wider than its share of the axis.
    double height = 0;

    struct Place {
        int tube = -1;
        int above = 0;   ///< The last station before its branch.
        int arrived = 0; ///< And after the bands that arrive at it.
        bool folded = false;
        bool foldable = false;
    };
    std::vector<Place> places{};                            ///< By species node.
    std::map<std::pair<SpeciesId, SpeciesId>, int> bands{}; ///< Links, by the parent and child of their arc.

    int addColumn(Column column) {
        columns.push_back(std::move(column));
        return sizeOf(columns) - 1;
    }
    int addLink(int donor, int recipient, bool isBand);
    /// For supports, inner labels and the axis. They grow with the names, so that no text is left too small to print.
    Font noteFont() const { return {std::max(0.95 * options.geneSize, std::min(options.geneSize, Room::leastText))}; }
    /// What a label takes across the lanes. With the root at the top a support stays upright, and takes its width.
    double labelHeight() const { return (options.rootAtTop && options.supports ? 1.8 : 1) * noteFont().size; }
    /// The least between two lanes of a tube.
    double labelPitch(const Tube& tube) const { return tube.hasLabels ? 1.2 * labelHeight() + 8 : 0; }
    /// A label is printed above its lane, and inside the tube.
    double padAbove(const Tube& tube) const { return tube.hasLabels ? labelHeight() + 5 : spacing.pad(); }
    /// Handles are for the screen, and need no room on paper.
    bool hasHandles() const { return !switching.empty() && (options.room.onScreen || !options.room.hasWidth()); }
    /// A reticulation's name, with the share of its genes that the file gives its first band.
    std::string reticulationLabel(SpeciesId hybrid) const;
    Point pointOf(const Mark& mark) const { return {columns[mark.column].x + mark.dx, tubes[mark.tube].y + mark.dy}; }
    bool isEntryLoss(const Mark& mark) const { return mark.column == tubes[mark.tube].entry; }
    /// The side on which a lineage turns at a fork, from one mark to the next.
    int sideOfTurn(const Mark& from, const Mark& to) const {
        return to.tube == tubes[from.tube].upperKid() ? upperSide : lowerSide;
    }
    /// The height of a bent link's level run.
    double runY(const Link& link) const { return tubes[link.tubes[link.bentFrom]].y + link.runDy; }
    /// By tube, where its genes end, from its axis.
    std::vector<Box> tipHeights() const;

    /// A root and all that follows it in its tube, parents first.
    std::vector<int> marksFrom(int root) const;
    /// The side on which a link meets the tube at one of its ends.
    int sideAt(const Link& link, int end) const;
};

// The passes of the layout, in order.
void buildTubes(Plan& plan, const std::set<std::string>& rotated);
void buildMarks(Plan& plan);
void sweep(Plan& plan);
void assignLanes(Plan& plan);
void stackTubes(Plan& plan);
/// The least x of the tips.
double leastLength(Plan& plan);
/// Puts the tips at `length`, if they can come that early. Without one, it picks a length that suits the height.
void placeColumns(Plan& plan, std::optional<double> length);
void shapeTubes(Plan& plan);

/// How far a folded clade's wedge opens beyond its tube, on either side.
double wedgeFlare(const Tube& tube);

/// The room that a reticulation's handle takes beside its band.
double handleWidth(const Sheet& sheet, const std::string& name, int parents, bool isSmall = false);
inline constexpr double handleHeight = 19;

} // namespace reticule::plan
