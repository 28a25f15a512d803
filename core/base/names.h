#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace reticule {

/// In one Unicode form (NFC), and with every kind of dash as a hyphen.
std::string composed(std::string_view name);
/// A composed name as programs mangle it: folded, with dots and hyphens as underscores. It keeps its length.
std::string loosened(std::string_view name);
/// Equal for the spellings of one name.
inline std::string comparable(std::string_view name) { return loosened(composed(name)); }

/// Without what a program added to a species: Open Tree's `_ott123`, or the mark of TreeBeST or GRAMPA.
std::string_view withoutAdditions(std::string_view name);

/// The support in an inner label: "95", the last of IQ-TREE's "87.8/90", or the first part of "95:g__Name".
std::optional<double> supportIn(std::string_view label);
/// The part of an inner label that names a clade. Supports, annotations and serial numbers name none.
std::string_view cladeNameIn(std::string_view label);

} // namespace reticule
