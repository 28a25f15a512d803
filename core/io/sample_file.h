#pragma once

#include "core/io/tree_file.h"
#include "core/phylo/sampled_family.h"

namespace reticule {

/// Many trees of one family, before its genes have species.
struct SampleFile {
    /// Its leaves, in file order, are the leaves that the sample numbers. Its shape means nothing.
    ParsedTree leaves;
    RawSample sample;
    bool cutOff = false; ///< An unfinished last tree was left out.
};

/// Bootstrap or posterior trees in any format, less the first `burnIn`.
SampleFile readReplicates(const SourceFile& file, int burnIn);

/// Whether it is ALE's file of clade counts.
bool isAle(const SourceFile& file);
SampleFile readAle(const SourceFile& file);
/// The tree of greatest weight that a sample from `readAle` can make, with its supports.
ParsedTree amalgamationOf(const SampleFile& ale);

} // namespace reticule
