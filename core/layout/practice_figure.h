// The pictures of an attempt. A numbered token stands for each inner gene node, and is an Item::Cell by its fork.
#pragma once

#include "core/layout/figure_options.h"
#include "core/models/attempt.h"

namespace reticule {

struct PracticeSubject {
    const Answer& answer;
    const Attempt& attempt;
    bool isCompared = false; ///< The tokens that the best history has elsewhere stand out.
};

/// The gene tree beside the species phylogeny, which holds the student's history once there is one.
Drawing drawAttempt(const PracticeSubject& subject, FigureOptions options, const MeasureText& measure,
                    const Progress& progress);
Drawing drawBest(const PracticeSubject& subject, const FigureOptions& options, const MeasureText& measure,
                 const Progress& progress);
/// One token, to carry about.
Drawing drawToken(int fork, Point at, const MeasureText& measure);

/// The branch under a point, or near it. `noSpecies` if there is none.
SpeciesId branchAt(const Drawing& drawing, Point point);
/// The parts of a branch's tube that are its alone.
std::vector<Box> boxesOf(const Drawing& drawing, SpeciesId branch);

} // namespace reticule
