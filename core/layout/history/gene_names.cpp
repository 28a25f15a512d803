#include "core/layout/history/gene_names.h"
#include "core/base/text.h"

#include <algorithm>
#include <string>

namespace reticule {

bool repeatsSpecies(std::string_view gene, std::string_view species) {
    const std::string name = folded(gene);
    const std::string prefix = folded(species);
    if (!name.starts_with(prefix)) return false;
    const std::string_view rest = std::string_view(name).substr(prefix.size());
    constexpr std::size_t longestNumber = 3; // with its separator; a longer one is an accession
    return rest.size() <= longestNumber && rest.find_first_not_of("_ .-0123456789") == std::string_view::npos;
}

} // namespace reticule
