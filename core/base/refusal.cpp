#include "core/base/refusal.h"

#include "core/base/text.h"

namespace reticule {
namespace {

std::string prefix(const Position& position) {
    std::string out = position.file;
    if (position.line > 0) out += concat(", line ", position.line);
    if (position.column > 0) out += concat(", column ", position.column);
    return out + ": ";
}

std::string_view flagsFor(Cure cure) {
    switch (cure) {
    case Cure::Outgroup: return " Root it with --outgroup A,B.";
    case Cure::ResolveSpecies: return " Resolve it in the file, or in file order with --resolve-species.";
    case Cure::MatchGenes:
        return " Give each gene's species with --map FILE, or drop unknown genes with --prune-unknown.";
    case Cure::MapGenes: return " Give each gene's species with --map FILE.";
    case Cure::SeveralHosts: return " If it is a parasite with several hosts, add --cophylogeny.";
    case Cure::EqualCosts: return " Give --dup and --loss the same value, or leave both out.";
    case Cure::NameRule:
    case Cure::UndatedModel:
    case Cure::NetworkModel:
    case Cure::None: break;
    }
    return "";
}

} // namespace

Refusal::Refusal(const Position& position, const std::string& message, Cure cure)
    : std::runtime_error(prefix(position) + message), cure_(cure), position_(position) {}

std::string Refusal::withFlags() const { return concat(what(), flagsFor(cure_), flags_ ? *flags_ : ""); }

} // namespace reticule
