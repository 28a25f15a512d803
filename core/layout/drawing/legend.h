#pragma once

#include "core/histories/wording.h"
#include "core/layout/drawing/glyphs.h"

#include <functional>

namespace reticule {

/// The words around a figure. The layout does not know what model they describe.
struct Caption {
    std::string title{};   ///< Above the figure, if any.
    std::string heading{}; ///< Starts the legend.
    std::string details{};
    std::vector<std::string> notes{};
    SupportWords supports{};
    bool withKeys = true;
    Vocabulary vocabulary = Vocabulary::Genes; ///< For the keys.
};

struct FigureOptions;
/// With the user's title, and the user's words in place of its own.
Caption editedBy(Caption caption, const FigureOptions& options);

/// Keys and notes, wrapped under a drawing.
class Legend {
public:
    using DrawKey = std::function<void(Sheet&, Point centre)>;

    void add(std::string label, double width, DrawKey draw) {
        keys_.push_back({std::move(label), width, std::move(draw)});
    }
    void addMark(std::string label, Event event, Strength strength = Strength::Full);
    void addLine(std::string label, const Style& style);
    void addSwatch(std::string label, const Style& style);

    /// Draws the legend and the title, as wide as the sheet's room if it has one, and finishes the sheet.
    Drawing finish(Sheet& sheet, const Caption& caption, double textSize = 11.5, double leastWidth = 440) const;

    /// What `finish` would add under a drawing in that room, with the title above it.
    double heightIn(const MeasureText& measure, const Room& room, const Caption& caption, double textSize = 11.5) const;

private:
    struct Key {
        std::string label;
        double width;
        DrawKey draw;
    };
    std::vector<Key> keys_;
};

} // namespace reticule
