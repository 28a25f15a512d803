#include "core/layout/analyses/fitting.h"

namespace reticule {

Drawing fitInto(const Room& room, const Stretch& stretch, const DrawIn& draw) {
    if (!room.hasWidth()) return draw(room, stretch.mostPitch);
    // A little above the least, which rounding must not cross.
    constexpr double smallest = Room::leastScale + 0.005;
    constexpr double slack = 2;
    Room used = room;
    double spare = 0;
    for (const double scale : {1.0, 0.9, smallest}) {
        used = room.at(scale);
        const Drawing tight = draw(used, stretch.leastPitch);
        spare = used.height - tight.page.height() - slack;
        const bool fits = spare >= 0 && tight.page.width() <= used.width + slack && tight.liberties.empty();
        if (fits || room.onScreen) break;
    }
    const double pitch = stretch.leastPitch + std::max(0.0, spare) / std::max(1, stretch.steps);
    Drawing drawing = draw(used, std::min(pitch, stretch.mostPitch));
    drawing.room = room;
    return drawing;
}

} // namespace reticule
