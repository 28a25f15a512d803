#pragma once

#include "core/base/progress.h"
#include "core/models/request.h"
#include "core/phylo/clades.h"

#include <vector>

namespace reticule {

/// Polytomies of up to this many children are solved over all their subsets.
inline constexpr int maxExactDegree = 10;

/// How a solver takes the polytomies of a gene tree.
enum class Polytomies : std::uint8_t {
    BySubsets, ///< It tries every resolution, up to a degree.
    Weighed,   ///< It adds up every resolution, up to a degree, so that no one resolution stands for them.
    Beforehand ///< It needs a binary tree.
};

/// A family's tree after rooting and collapsing, with its polytomies narrowed to what the model can take.
struct PreparedTree {
    enum Narrowing : std::uint8_t {
        None,
        OneOptimum, ///< To one of perhaps many resolutions of least cost.
        Heuristic   ///< A cheaper resolution may exist.
    };

    GeneTree collapsed; ///< Before any narrowing.
    GeneTree tree;
    bool searchRoot = false;
    bool outgroupIsSplit = false; ///< No edge sets it apart.
    bool lacksSupports = false;   ///< There were none to collapse by.
    int collapsedEdges = 0;
    int flatEdges = 0;        ///< Those of them that had neither support nor length.
    int unsupportedEdges = 0; ///< They were kept.

    Narrowing narrowing = None;
    int widest = 2;                   ///< Of the polytomies, before narrowing.
    int degree = 2;                   ///< What they were narrowed to.
    std::vector<Signature> arbitrary; ///< Sorted. Clades that the solver chose, whose support is unknown.
    bool arbitraryRoot = false;

    bool isExact() const { return narrowing != Heuristic; }
    bool isCountable() const { return narrowing != OneOptimum; }
    Clades clades(const Family& family) const {
        return {tree, family.genes, searchRoot ? RootSearch::Anywhere : RootSearch::Keep};
    }
};

PreparedTree prepareTree(const Request& request, Polytomies polytomies, const Progress& progress);
/// The prepared tree without any root, whatever the request says of that.
GeneTree treeToRoot(Request request, Polytomies polytomies, const Progress& progress);

} // namespace reticule
