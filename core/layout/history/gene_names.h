#pragma once

#include <string_view>

namespace reticule {

/// Whether a gene's name says nothing but its species: the same words, perhaps with a copy's number after them.
bool repeatsSpecies(std::string_view gene, std::string_view species);

} // namespace reticule
