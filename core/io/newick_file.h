#pragma once

#include "core/io/tree_file.h"

namespace reticule {

/// Every tree of a text, among titles, prose and log lines.
TreeFile readNewick(const SourceFile& file, Nodes nodes);

} // namespace reticule
