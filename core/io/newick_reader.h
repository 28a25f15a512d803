#pragma once

#include "core/io/scanner.h"
#include "core/io/tree_file.h"

namespace reticule {

/// One tree, from the scanner's place. It may lack its semicolon.
ParsedTree readNewickTree(Scanner& in);

/// Whether the comments before a tree have Nexus's [&U].
bool hasUnrootedMark(std::string_view before);

} // namespace reticule
