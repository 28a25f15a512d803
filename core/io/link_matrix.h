#pragma once

#include "core/io/name_rules.h"
#include "core/io/source_file.h"

#include <optional>
#include <unordered_set>

namespace reticule {

/// A map as a matrix: a row of names, and then rows of a name and numbers, of which any above 0 is a link.
struct LinkMatrix {
    struct Link {
        std::string gene;
        std::string species;
        int line;
    };

    std::vector<Link> links{};      ///< Of the genes that the trees have.
    int known = 0;                  ///< How many of them are to species of the phylogeny.
    std::optional<Refusal> fault{}; ///< The first, for if the file is taken as a matrix.
};

/// In whichever orientation names the most links. It has none if the file is no matrix. `genes` are comparable names.
LinkMatrix readLinkMatrix(const SourceFile& file, const SpeciesNames& species,
                          const std::unordered_set<std::string>& genes);

} // namespace reticule
