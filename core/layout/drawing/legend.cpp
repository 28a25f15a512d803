#include "core/layout/drawing/legend.h"

#include "core/base/text.h"
#include "core/layout/figure_options.h"

#include <algorithm>
#include <span>

namespace reticule {
namespace {

/// Sets things from left to right, and starts a new line where the next would not fit.
struct Flow {
    Box within;
    double pitch;
    Point at;

    Point take(double width, double gap) {
        if (at.x > within.left && at.x + width > within.right) newLine();
        const Point start = at;
        at.x += width + gap;
        return start;
    }
    void newLine() {
        if (at.x > within.left) at = {within.left, at.y + pitch};
    }
};

void setParagraph(Sheet& sheet, Flow& flow, const std::string& text, const Font& font, Ink ink) {
    std::string line;
    const auto flush = [&] {
        if (!line.empty()) sheet.text(flow.take(sheet.widthOf(line, font), 12), line, font, ink);
    };
    for (const std::string& word : splitAt(text, " ")) {
        const std::string longer = line.empty() ? word : concat(line, ' ', word);
        const bool fits = sheet.widthOf(longer, font) <= flow.within.width();
        if (!fits) flush();
        line = fits ? longer : word;
    }
    flush();
}

} // namespace

Caption editedBy(Caption caption, const FigureOptions& options) {
    caption.title = options.title;
    caption.withKeys = options.legend;
    if (!options.caption) return caption;
    caption.heading.clear();
    caption.details = *options.caption;
    caption.notes.clear();
    return caption;
}

double Legend::heightIn(const MeasureText& measure, const Room& room, const Caption& caption, double textSize) const {
    Sheet sheet(measure, room);
    sheet.line({{0, 0}, {1, 0}}, {});
    return finish(sheet, caption, textSize).bounds().height();
}

void Legend::addMark(std::string label, Event event, Strength strength) {
    add(std::move(label), 10, [=](Sheet& sheet, Point at) { drawMark(sheet, event, at, strength); });
}

void Legend::addLine(std::string label, const Style& style) {
    add(std::move(label), 20, [=](Sheet& sheet, Point at) {
        sheet.line({at - Point{10, 0}, at + Point{10, 0}}, style);
    });
}

void Legend::addSwatch(std::string label, const Style& style) {
    add(std::move(label), 16, [=](Sheet& sheet, Point at) { sheet.box(Box::around(at, 16, 10), style); });
}

Drawing Legend::finish(Sheet& sheet, const Caption& caption, double textSize, double leastWidth) const {
    Box body = sheet.drawing.bounds();
    const Room& room = sheet.drawing.room;
    const double width = room.hasWidth() ? std::max(room.innerWidth(), body.width())
                                         : std::max(leastWidth, std::min(body.width(), 110 * textSize));
    body.right = body.left + width;
    if (room.hasWidth()) textSize = std::min(textSize, std::max(10.5, textSize - 1));
    const Font font{textSize};
    Flow flow{body, 1.5 * textSize, {body.left, body.bottom + 1.8 * textSize}};
    sheet.group("legend");
    const std::size_t firstKey = sheet.drawing.shapes.size();
    for (const Key& key : std::span(keys_).first(caption.withKeys ? keys_.size() : 0)) {
        const double scale = std::max(1.0, textSize / 13); // or the keys would be specks beside large text
        const Point at = flow.take((key.width + 6) * scale + sheet.widthOf(key.label, font), 1.2 * textSize);
        const std::size_t first = sheet.drawing.shapes.size();
        key.draw(sheet, at + Point{key.width / 2, 0});
        for (Shape& shape : std::span(sheet.drawing.shapes).subspan(first)) shape.scale(at, scale);
        sheet.text(at + Point{(key.width + 6) * scale, 0},
                   sheet.fitted(key.label, font, width - (key.width + 6) * scale), font);
    }
    for (const Shape& shape : std::span(sheet.drawing.shapes).subspan(firstKey))
        sheet.drawing.keys.include(shape.bounds);
    flow.newLine();
    flow.pitch = 1.35 * textSize;
    setParagraph(sheet, flow, caption.heading, {textSize, false, true}, Ink::Text);
    setParagraph(sheet, flow, caption.details, font, Ink::Text);
    for (const std::string& note : caption.notes) {
        flow.newLine();
        setParagraph(sheet, flow, note, font, Ink::Muted);
    }
    if (!caption.title.empty()) {
        sheet.group("title");
        sheet.text({body.left, body.top - 2 * textSize},
                   sheet.fitted(caption.title, {1.4 * textSize, false, true}, width), {1.4 * textSize, false, true});
    }
    sheet.drawing.title = caption.title.empty() ? caption.heading : caption.title;
    return sheet.finish();
}

} // namespace reticule
