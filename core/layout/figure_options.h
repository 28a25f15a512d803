#pragma once

#include "core/base/text.h"
#include "core/layout/drawing/drawing.h"

#include <map>
#include <optional>
#include <set>

namespace reticule {

inline constexpr double leastTextSize = 6;
inline constexpr double mostTextSize = 36;

/// How the user wants the history figure. Species nodes are known by name.
struct FigureOptions {
    std::string title{};
    std::string fontFamily{defaultFontFamily};
    double geneSize = 10.5;
    double speciesSize = 12.5;
    bool colourSubfamilies = false;
    bool greyscale = false;
    bool rootAtTop = false;
    bool asTree = false; ///< Only the tree that the switching displays.
    bool hideEmpty = false;
    bool geneNames = true;
    bool innerLabels = false;
    bool supports = false;
    bool timeToScale = true;
    /// The forks whose children are swapped. If missing, they are chosen to keep bands and arrows short.
    std::optional<std::set<std::string>> rotated{};
    std::set<std::string> folded{};
    std::map<std::string, std::string> displayNames{}; ///< For genes and species alike.

    /// Species lose their underscores.
    std::string shownName(const std::string& name, bool isSpecies) const {
        const auto renamed = displayNames.find(name);
        return renamed != displayNames.end() ? renamed->second : isSpecies ? spaced(name) : name;
    }
    bool operator==(const FigureOptions&) const = default;
};

} // namespace reticule
