#pragma once

#include "core/base/names.h"
#include "core/base/text.h"
#include "core/histories/event_key.h"
#include "core/layout/drawing/drawing.h"

#include <array>
#include <map>
#include <optional>
#include <set>

namespace reticule {

inline constexpr double leastTextSize = 6;
inline constexpr double mostTextSize = 36;

enum class Form : std::uint8_t {
    Automatic, ///< Lineages, unless they cannot be read on the screen, or cannot fit the height of the page.
    Lineages,
    Summary
};
inline constexpr std::array formIds{"automatic", "lineages", "summary"};

/// What the user set for one family's figure. A set of genes is known by its signature.
struct FamilyFigure {
    int subfamily = 0;  ///< From 1, the only one to draw.
    Signature part = 0; ///< Or else the genes of the only lineage to draw.
    std::map<Signature, std::string> subfamilyNames{};
    std::map<Signature, int> lineageColours{}; ///< For `familyInk`. It holds for all that descends from the lineage.
    std::map<EventKey, std::string> notes{};

    bool operator==(const FamilyFigure&) const = default;
};

/// How the user wants the history figure. Species nodes are known by name.
struct FigureOptions {
    std::string title{};
    std::string fontFamily{defaultFontFamily};
    double geneSize = 10.5;
    double speciesSize = 12.5;
    std::optional<bool> colourSubfamilies{}; ///< By default they are, on a screen.
    bool greyscale = false;
    bool rootAtTop = false;
    bool asTree = false; ///< Only the tree that the switching displays.
    bool hideEmpty = false;
    bool geneNames = true; ///< Even so, those that only repeat their species are left out, unless `repeatedNames`.
    bool innerLabels = false;
    bool supports = false;
    bool timeToScale = true;
    bool repeatedNames = true;
    bool linearTime = false; ///< Crowded stretches are not widened, and a dated tree has its axis under any model.
    std::string timeUnit{};
    Form form = Form::Automatic;
    double lineWeight = 1; ///< A factor on the width of lineages and arrows.
    bool legend = true;
    std::optional<std::string> caption{};       ///< In place of the answer's own. An empty one is none.
    std::map<std::string, int> branchColours{}; ///< For `familyInk`.
    std::map<std::string, int> cladeColours{};
    /// The forks whose children are swapped. If missing, they are chosen to keep bands and arrows short.
    std::optional<std::set<std::string>> rotated{};
    std::set<std::string> folded{};
    std::map<std::string, std::string> displayNames{}; ///< For genes and species alike.

    // Filled in for each drawing. A study keeps the first by family, and the second not at all.
    FamilyFigure family{};
    Room room{};

    /// Species lose their underscores.
    std::string shownName(const std::string& name, bool isSpecies) const {
        const auto renamed = displayNames.find(name);
        return renamed != displayNames.end() ? renamed->second : isSpecies ? spaced(name) : name;
    }
    /// What is printed at an ancestor, if anything. A support or an annotation is no name.
    std::string innerLabel(const std::string& name) const {
        if (displayNames.contains(name)) return shownName(name, true);
        return innerLabels ? spaced(cladeNameIn(name)) : "";
    }
    bool operator==(const FigureOptions&) const = default;
};

} // namespace reticule
