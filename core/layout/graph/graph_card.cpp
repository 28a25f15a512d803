#include "core/layout/graph/graph_card.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace reticule {
namespace {

constexpr Font titleFont{10.5};
constexpr Font detailFont{Room::leastText};
constexpr Font shareFont{Room::leastText, false, true};
constexpr Point choiceSize{30, 22};
constexpr double linePitch = 12.5;
constexpr double sidePadding = 6;
constexpr double endPadding = 3.5;
constexpr double markRoom = 20;
constexpr double tickWidth = 10;

bool isPlain(const GraphNode& node) { return node.kind == GraphNode::Mapping || node.kind == GraphNode::Split; }
bool isPass(const GraphNode& node) { return node.kind == GraphNode::Step && node.key.move == Move::Pass; }
double indentOf(const GraphNode& node) { return isPlain(node) || isPass(node) ? sidePadding + 2 : markRoom; }

/// The length in bytes of the longest start that fits, which is at least one character.
std::size_t fittingStart(std::string_view text, const Sheet& sheet, const Font& font, double width) {
    std::size_t fitting = 0;
    for (std::size_t end = 1; end <= text.size(); ++end) {
        const bool isInCharacter = end < text.size() && (static_cast<unsigned char>(text[end]) & 0xC0U) == 0x80U;
        if (isInCharacter) continue;
        if (fitting > 0 && sheet.widthOf(text.substr(0, end), font) > width) break;
        fitting = end;
    }
    return fitting;
}

/// Where the first line ends: between names if it can, else between words, else inside a word.
std::size_t lineEnd(std::string_view text, const Sheet& sheet, const Font& font, double width) {
    if (sheet.widthOf(text, font) <= width) return text.size();
    std::size_t betweenWords = 0;
    std::size_t betweenNames = 0;
    const auto isRestOneLine = [&](std::size_t end) { return sheet.widthOf(text.substr(end + 1), font) <= width; };
    for (std::size_t end = text.find(' ', 1); end != std::string_view::npos; end = text.find(' ', end + 1)) {
        const std::string_view line = text.substr(0, end);
        if (sheet.widthOf(line, font) > width) break;
        if (!text.substr(end).starts_with(" genes)")) betweenWords = end;
        if (line.ends_with(',') && isRestOneLine(end)) return end;
        for (const std::string_view joint : {"…", "→", " at", " in"})
            if (line.ends_with(joint)) betweenNames = end;
    }
    if (betweenNames > 0 && isRestOneLine(betweenNames)) return betweenNames;
    return betweenWords > 0 ? betweenWords : fittingStart(text, sheet, font, width);
}

std::vector<std::string> wrapped(std::string_view text, const Sheet& sheet, const Font& font, double width) {
    std::vector<std::string> lines;
    while (!text.empty()) {
        const std::size_t end = lineEnd(text, sheet, font, width);
        lines.emplace_back(text.substr(0, end));
        text.remove_prefix(end);
        if (text.starts_with(' ')) text.remove_prefix(1);
    }
    return lines;
}

std::string shareOf(const GraphNode& node, const GraphOutline& outline) {
    const bool hasSupport = !isPlain(node) && (node.kind != GraphNode::Step || node.support > 0);
    if (!hasSupport || node.certain) return {};
    const std::string percent = percentage(node.support, false);
    return outline.switchings > 1 ? concat(node.switchings, " of ", outline.switchings, " · ", percent) : percent;
}

void drawFrame(Sheet& sheet, const GraphNode& node, const Box& box, Item item) {
    const bool isMapping = node.kind == GraphNode::Mapping;
    const bool isDisputed = !node.certain && !node.sure && !isPass(node);
    const double corner = node.kind == GraphNode::Step ? 10 : 5;
    Style frame = cardFrame(node.shown, isDisputed, isMapping ? 1 : corner);
    if (isPlain(node)) frame.fill = Ink::Paper;
    if (node.source > 0) frame.dash = Dash::Dashed;
    if (node.kind == GraphNode::Fold) {
        const Box behind = Box::around(box.centre() + Point{2.5, 2.5}, box.width(), box.height());
        sheet.box(behind, {frame.fill, Ink::TubeEdge, 1, frame.corner});
    }
    if (node.start && isMapping) sheet.box(box.grown(3), stroked(Ink::Text, 1, 2));
    Shape& shape = sheet.box(box, frame);
    if (node.kind == GraphNode::Split) shape.as("split");
    else if (isMapping) shape.as("mapping", item);
    else shape.as(node.kind == GraphNode::Fold ? "fold" : "event", item);
}

void drawSign(Sheet& sheet, const GraphNode& node, Point at) {
    if (node.kind == GraphNode::Fold) drawPlus(sheet, at);
    else if (isPlain(node) || isPass(node)) return;
    else if (node.key.move == Move::Leaf)
        sheet.line({at - Point{4, 0}, at + Point{4, 0}}, stroked(Ink::Text, lineageWidth));
    else drawMark(sheet, markOf(node.key.move), at, strengthOf(node.support, node.certain || node.sure));
}

} // namespace

Card::Card(const GraphNode& node, const GraphOutline& outline, const Sheet& sheet, double mostWidth)
    : size(choiceSize) {
    if (node.kind == GraphNode::Choice) return;
    const double borders = indentOf(node) + sidePadding;
    const double textRoom = mostWidth - borders;
    title = wrapped(node.title, sheet, titleFont, textRoom);
    detail = wrapped(node.detail, sheet, detailFont, textRoom);
    share = shareOf(node, outline);

    std::vector<double> widths;
    widths.reserve(title.size() + detail.size() + 1);
    for (const std::string& line : title) widths.push_back(sheet.widthOf(line, titleFont));
    for (const std::string& line : detail) widths.push_back(sheet.widthOf(line, detailFont));

    // The share ends the first line that has room for it, or else takes a line of its own.
    const double shareWidth = node.certain ? tickWidth : sheet.widthOf(share, shareFont);
    const double needed = shareWidth > 0 ? sidePadding + shareWidth : 0;
    const auto hasRoom = [&](int line) {
        const bool endsInArrow = line < sizeOf(title) && title[line].ends_with("→"); // which would point at the share
        return needed == 0 || (!endsInArrow && widths[line] + needed <= textRoom);
    };
    while (shareLine < sizeOf(widths) && !hasRoom(shareLine)) ++shareLine;
    if (shareLine == sizeOf(widths)) widths.push_back(0);
    widths[shareLine] += needed;
    size = {std::ceil(std::ranges::max(widths) + borders), sizeOf(widths) * linePitch + 2 * endPadding};
}

double unbrokenWidthOf(const GraphNode& node, const Sheet& sheet) {
    double widest = 0;
    for (const std::string& word : splitAt(node.detail, " "))
        widest = std::max(widest, sheet.widthOf(word, detailFont));
    return indentOf(node) + widest + sheet.widthOf(" …", detailFont) + sidePadding;
}

void drawCard(Sheet& sheet, const GraphNode& node, const Card& card, const Box& box, Item item) {
    if (node.more) sheet.text({box.right - 12, box.bottom + 4}, "…", shareFont, Ink::Muted);
    if (node.kind == GraphNode::Choice) return drawChoice(sheet, box, node.shown, item);
    drawFrame(sheet, node, box, item);
    Point at{box.left + indentOf(node), box.top + endPadding + linePitch / 2};
    drawSign(sheet, node, {box.left + markRoom / 2 + 0.5, at.y});
    for (const std::string& line : card.title) {
        sheet.text(at, line, titleFont);
        at.y += linePitch;
    }
    for (const std::string& line : card.detail) {
        sheet.text(at, line, detailFont, Ink::Muted);
        at.y += linePitch;
    }
    const Point corner{box.right - sidePadding, box.top + endPadding + (card.shareLine + 0.5) * linePitch};
    if (node.certain) drawTick(sheet, corner - Point{tickWidth / 2, 0}, familyInk(2)).as("certain");
    if (!card.share.empty()) sheet.text(corner, card.share, shareFont, Ink::Text, Align::End).as("support");
}

Style cardFrame(bool shown, bool disputed, double corner) {
    return {disputed ? Ink::Band : Ink::Tube, shown ? Ink::Text : Ink::TubeEdge, shown ? 1.5 : 1, corner};
}

void drawChoice(Sheet& sheet, const Box& box, bool shown, Item item) {
    const Point at = box.centre();
    const Path diamond{{box.left, at.y}, {at.x, box.top}, {box.right, at.y}, {at.x, box.bottom}};
    sheet.polygon({diamond}, {Ink::Paper, shown ? Ink::Text : Ink::Muted, shown ? 1.5 : 1, 2}).as("choice", item);
    sheet.text(at - Point{0, 0.8}, "or", detailFont, Ink::Text, Align::Middle);
}

void drawPlus(Sheet& sheet, Point at) {
    sheet.lines({{at - Point{4, 0}, at + Point{4, 0}}, {at - Point{0, 4}, at + Point{0, 4}}}, stroked(Ink::Muted, 1.6));
}

} // namespace reticule
