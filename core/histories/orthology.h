#pragma once

#include "core/histories/history.h"

#include <functional>

namespace reticule {

/// Fitch 2000, Trends in Genetics 16:227: a transfer anywhere between two genes makes them xenologs.
/// Otherwise the event that parted them decides. Genes of two families that are drawn together are unrelated.
enum class Relation : std::uint8_t { Self, Ortholog, Paralog, Xenolog, Unrelated };

std::string_view nameOf(Relation relation);

/// By gene, how it is related to one gene.
std::vector<Relation> relationsTo(const History& history, GeneId gene);

/// By gene, the share of some histories in which it is related to one gene as `relations` says.
std::vector<double> sharesOf(const std::vector<Relation>& relations, GeneId gene,
                             const std::vector<History>& histories);

} // namespace reticule
