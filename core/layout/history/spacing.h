#pragma once

#include <cmath>

namespace reticule::plan {

/// The distances that give way when a figure is short of room. Text, marks and lines keep their sizes.
struct Spacing {
    double along = 1;          ///< In time: 1 is roomy, and 0 the tightest that can be read.
    double across = 1;         ///< And from lane to lane.
    double spare = 0;          ///< Added between the two clades of each fork, to fill a wide room.
    bool smallHandles = false; ///< Only a name, without a switch or a price.

    /// Between the vertical lines at a fork or in a band.
    double channel() const { return std::lerp(3.8, 9.0, along); }
    /// From a channel to the edge of its fork.
    double forkPad() const { return std::lerp(3.4, 8.0, along); }
    double bandPad() const { return std::lerp(3.0, 6.5, along); }
    /// Half the width of a fork or a band without genes.
    double upright() const { return std::lerp(2.6, 4.5, along); }
    /// How far a tube keeps its width on either side of a band.
    double mouth() const { return std::lerp(1.5, 7.0, along); }
    /// Between two columns.
    double clearance() const { return std::lerp(1.5, 5.0, along); }
    /// And more between two stations.
    double stationClearance() const { return std::lerp(0.5, 6.0, along); }
    /// The length of the slope on which lanes close up by a height.
    double slope(double height) const { return std::lerp(4 + height / 5, 8 + height, along); }

    /// Between lanes that end in no name.
    double pitch() const { return std::lerp(5.5, 13.0, across); }
    /// Between lanes that end in names of a size.
    double namePitch(double size) const { return size * std::lerp(1.1, 1.25, across); }
    /// Beside the stub of a loss.
    double lossPitch() const { return std::lerp(6.0, 10.0, across); }
    /// From a lane to its tube's edge.
    double pad() const { return std::lerp(3.2, 8.0, across); }
    /// Half the height of a tube without genes.
    double thin() const { return std::lerp(2.6, 4.5, across); }
    /// Between the clades of two tubes.
    double gap() const { return std::lerp(2.0, 9.0, across); }
};

} // namespace reticule::plan
