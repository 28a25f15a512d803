#include "core/layout/history/handles.h"

#include "core/layout/history/plan.h"

#include <algorithm>

namespace reticule {
namespace {

constexpr Font nameFont{Room::leastText};
constexpr Font priceFont{10.5, false, true};
constexpr double knobStep = 10;
constexpr double priceRoom = 24;

double trackWidth(int positions) { return 12 + knobStep * (positions - 1); }

void drawPin(Sheet& sheet, Point head) {
    sheet.line({head, head + Point{3.5, 6.5}}, stroked(Ink::Text, 1.4));
    sheet.circle(head, 3.4, {Ink::Transfer, Ink::Paper, 0.8});
}

/// It is filled while an arc other than the first is in use.
void drawSmallHandle(Sheet& sheet, const HandleSpot& spot, const HandleState& state) {
    const double width = plan::handleWidth(sheet, spot.name, state.positions, true);
    const Box chip = Box::around(spot.at - Point{width / 2, 0}, width, plan::handleHeight - 2);
    const Ink unpinned = state.position > 0 ? Ink::Band : Ink::Paper;
    sheet.box(chip, {state.pinned ? Ink::Accent : unpinned, state.pinned ? Ink::Accent : Ink::Muted, 1, 8})
        .as("handle", {Item::Handle, spot.hybrid});
    sheet.text(chip.centre(), spot.name, nameFont, state.pinned ? Ink::Paper : Ink::Text, Align::Middle);
    if (state.pinned) drawPin(sheet, {chip.left + 1, chip.top});
}

} // namespace

double plan::handleWidth(const Sheet& sheet, const std::string& name, int parents, bool isSmall) {
    if (isSmall) return sheet.widthOf(name, nameFont) + 10;
    return 7 + sheet.widthOf(name, nameFont) + 4 + trackWidth(parents) + 3 + priceRoom + 3;
}

Drawing drawHandles(const HistoryFigure& figure, const std::function<HandleState(SpeciesId)>& stateOf,
                    const MeasureText& measure) {
    Sheet sheet(measure);
    sheet.group("handles");
    for (const HandleSpot& spot : figure.handles) {
        const HandleState state = stateOf(spot.hybrid);
        if (spot.isSmall) {
            drawSmallHandle(sheet, spot, state);
            continue;
        }
        const double room = std::max(priceRoom, sheet.widthOf(state.price, priceFont) + 3);
        const double width = plan::handleWidth(sheet, spot.name, state.positions) + room - priceRoom;
        const Box chip = Box::around(spot.at - Point{width / 2, 0}, width, plan::handleHeight - 1);
        const Ink ink = state.pinned ? Ink::Paper : Ink::Text;
        sheet.box(chip, {state.pinned ? Ink::Accent : Ink::Paper, state.pinned ? Ink::Accent : Ink::Muted, 1, 9})
            .as("handle", {Item::Handle, spot.hybrid});
        const double left = sheet.text({chip.left + 7, spot.at.y}, spot.name, nameFont, ink).bounds.right + 4;
        const Box track{left, spot.at.y - 6, left + trackWidth(state.positions), spot.at.y + 6};
        sheet.box(track, {state.pinned         ? Colour(Ink::Accent, 0.3)
                          : state.position > 0 ? Colour(Ink::BandEdge, 0.6)
                                               : Colour(Ink::TubeEdge, 0.6),
                          {},
                          0,
                          6});
        sheet.circle({left + 6 + knobStep * state.position, spot.at.y}, 4.4, {state.pinned ? Ink::Accent : Ink::Text});
        sheet.text({track.right + 2 + room / 2, spot.at.y}, state.price, priceFont, ink, Align::Middle);
        if (state.pinned) drawPin(sheet, {chip.left + 1, chip.top});
    }
    if (figure.turned) sheet.drawing.turn();
    sheet.drawing.fontFamily = figure.drawing.fontFamily;
    return sheet.finish();
}

} // namespace reticule
