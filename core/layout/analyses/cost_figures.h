#pragma once

#include "core/analyses/cost_regions.h"
#include "core/analyses/shuffle_test.h"
#include "core/layout/drawing/axis.h"
#include "core/layout/drawing/legend.h"

#include <optional>

namespace reticule {

Point relativeToLoss(const Costs& costs);
/// Where `drawCostMap` put the plane.
Axes costAxes(const Drawing& drawing, int limit);

void drawCurrentCosts(Sheet& sheet, Point at);

/// With an event, the regions where it is in some optimal history are shaded.
Drawing drawCostMap(const CostMap& map, const Settings& settings, const std::optional<EventKey>& event,
                    const std::string& eventName, const MeasureText& measure, const Room& room = {});
/// "3 duplications, 1 transfer, 4 losses".
std::string describe(const EventCounts& counts, bool withTransfers);

Drawing drawShuffleTest(const ShuffleTest& test, const Settings& settings, const MeasureText& measure,
                        const Room& room = {});

} // namespace reticule
