#pragma once

#include "ui/study/study.h"
#include "ui/views/canvas.h"

#include <QPoint>

namespace reticule {

/// Selects an item of the history figure, and opens the menu of what can be done with it.
void showHistoryMenu(Study& study, Canvas& figure, const Item& item, QPoint position);

} // namespace reticule
