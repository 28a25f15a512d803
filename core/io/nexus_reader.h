#pragma once

#include "core/io/tree_file.h"

namespace reticule {

/// The TREES and NETWORKS blocks of a Nexus file (Maddison, Swofford & Maddison 1997).
/// Also the HOST, PARASITE and DISTRIBUTION blocks of Jane and TreeMap. Other blocks are skipped.
TreeFile readNexus(const SourceFile& file, Nodes nodes);

} // namespace reticule
