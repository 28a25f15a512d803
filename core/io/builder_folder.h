#pragma once

#include "core/io/source_file.h"

namespace reticule {

/// What a file is among those that IQ-TREE or RAxML left in a folder.
struct BuilderRole {
    std::string alignment; ///< Its name, or empty for a file of no such run.
    bool isChosen = false; ///< It stands for the alignment's family.

    bool isSideFile() const { return !alignment.empty() && !isChosen; }
};

/// By file. Each run is one family: its best tree with supports, or else its bootstrap trees if `replicates` are
/// wanted.
std::vector<BuilderRole> builderRoles(const std::vector<SourceFile>& files, bool replicates);

} // namespace reticule
