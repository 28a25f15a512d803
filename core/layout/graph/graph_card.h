#pragma once

#include "core/layout/drawing/glyphs.h"
#include "core/layout/graph/graph_outline.h"

namespace reticule {

/// No card is wider than this, since a long line is hard to read.
inline constexpr double widestCard = 310;

/// A node's words, wrapped to a width, and the box that they need.
struct Card {
    Card(const GraphNode& node, const GraphOutline& outline, const Sheet& sheet, double mostWidth = widestCard);

    std::vector<std::string> title;
    std::vector<std::string> detail;
    std::string share;
    int shareLine = 0; ///< The line that ends with the share or the tick, from 0.
    Point size;
};

/// The narrowest card in which no name has to be broken.
double unbrokenWidthOf(const GraphNode& node, const Sheet& sheet);

void drawCard(Sheet& sheet, const GraphNode& node, const Card& card, const Box& box, Item item);

// The parts of a card that the legend shows too.
Style cardFrame(bool shown, bool disputed, double corner);
void drawChoice(Sheet& sheet, const Box& box, bool shown, Item item);
void drawPlus(Sheet& sheet, Point at);

} // namespace reticule
