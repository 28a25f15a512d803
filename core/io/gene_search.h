#pragma once

#include "core/io/dataset.h"

#include <map>

// Finding genes by name in all families. Letter case does not count.
namespace reticule {

/// The families with a gene whose name holds some text.
std::vector<int> familiesMentioning(const Dataset& data, std::string_view text, const Progress& progress);

/// By family, among some, the gene of a name, which may leave off its species. Refuses one that fits no gene, or
/// leaves a choice.
std::map<int, GeneId> genesNamed(const Dataset& data, const std::vector<int>& families, std::string_view name);

} // namespace reticule
