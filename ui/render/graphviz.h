#pragma once

#include "core/base/progress.h"
#include "core/layout/graph/graph_figure.h"

#include <QStringList>

// Graphviz cannot be cancelled, is not thread-safe and crashes when out of memory. So it runs in a child process,
// which alone loads it.
namespace reticule {

/// The only argument of that child. Every program that lays out graphs must answer it with `serveLayout`.
inline constexpr std::string_view layoutArgument = "--layout-graph";

/// The child's exit status if it cannot load Graphviz.
inline constexpr int graphvizIsMissing = 3;

/// Reads a skeleton from standard input and writes its placement to standard output. Returns the exit status.
int serveLayout();

/// Kills the child if the work is cancelled, and refuses if the child dies. The command is this program by default.
GraphPlacement placeGraph(const GraphSkeleton& skeleton, const Progress& progress, QStringList command = {});

} // namespace reticule
