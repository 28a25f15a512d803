#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace reticule {

/// The same models fit genes in species and parasites in hosts, and each field has its own words for them.
enum class Vocabulary : std::uint8_t { Genes, Parasites };

/// The program's own words as a field says them, such as "host switch" for "transfer". They must hold no user's name.
std::string worded(std::string_view words, Vocabulary vocabulary);

} // namespace reticule
