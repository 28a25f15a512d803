#pragma once

#include "core/models/answer.h"

namespace reticule {

/// A student's own reconciliation, as far as it has got.
struct Attempt {
    /// An inner node of the gene tree. The student knows it by its place in `forks`, from 1.
    struct Fork {
        int node;
        Signature genes;
        SpeciesId place = noSpecies;
        SpeciesId best = noSpecies; ///< In the best history.
    };

    GeneTree tree; ///< In the order of the file, which gives nothing away.
    std::vector<Fork> forks{};
    int stuck = -1;             ///< The fork that cannot be where it was put.
    std::optional<Trial> own{}; ///< Once all are placed, and can be.
    Trial best{};               ///< Of the optimal histories, one that moves the fewest forks.
    std::string verdict{};      ///< It does not give the best away.
    std::string comparison{};
};

} // namespace reticule
