#include "core/layout/analyses/highway_figure.h"

#include "core/base/text.h"
#include "core/layout/analyses/fitting.h"
#include "core/layout/analyses/plain_tree.h"

#include <algorithm>
#include <cmath>

namespace reticule {

namespace {

Drawing paintHighways(const Species& tree, const HighwayRow& row, const std::vector<Highway>& candidates,
                      const FigureOptions& options, const MeasureText& measure, const Room& room, double pitch) {
    const std::vector<Highway>& shown = row.network.highways();
    Sheet sheet(measure, room);
    std::vector<PlainTree::Branches> linked;
    linked.reserve(shown.size());
    for (const Highway& highway : shown) linked.emplace_back(highway.donor, highway.recipient);
    constexpr double branchWidth = 5;
    const Font font = speciesFont(options, pitch);
    const double names = speciesNamesWidth(sheet, tree.network, options, font);
    const double width = room.innerWidth() - names - PlainTree::nameGap - branchWidth / 2;
    const PlainTree plain(tree, options, pitch, false, linked, width);
    plain.paint(
        sheet, [](SpeciesId) { return stroked(Ink::TubeEdge, branchWidth, 7); }, font, names);
    sheet.group("highways");

    // Upright where the two branches overlap, and spread out so that no two share a line.
    const auto endsOf = [&](const Highway& highway, double share) {
        const double left = std::max(plain.startOf(highway.donor), plain.startOf(highway.recipient));
        const double right = std::min(plain.at[highway.donor].x, plain.at[highway.recipient].x);
        const auto on = [&](SpeciesId x) {
            return Point{left < right ? std::lerp(left, right, share)
                                      : std::lerp(plain.startOf(x), plain.at[x].x, share),
                         plain.at[x].y};
        };
        return std::pair(on(highway.donor), on(highway.recipient));
    };
    std::vector<Highway> all = candidates;
    const auto isSame = [](const Highway& a, const Highway& b) { return a == b || a == Highway{b.recipient, b.donor}; };
    for (const Highway& highway : shown) {
        const auto found = std::ranges::find_if(all, [&](const Highway& each) {
            return isSame(each, highway) && (each == highway || std::ranges::find(shown, each) == shown.end());
        });
        if (found == all.end()) all.push_back(highway);
        else *found = highway;
    }
    for (int i = 0; i < sizeOf(all); ++i) {
        const auto [from, to] = endsOf(all[i], (i + 1.5) / (sizeOf(all) + 2));
        if (std::ranges::find(shown, all[i]) == shown.end() || from == to) {
            sheet.line({from, to}, stroked(Ink::Muted, 1.2, 0, Dash::Dashed)).as("candidate");
            continue;
        }
        const Point direction = (to - from) * (1 / (to - from).length());
        sheet.line({from, to - direction * arrowheadLength}, stroked(Ink::Transfer, 2.2)).as("highway");
        sheet.circle(from, 3, {Ink::Transfer});
        drawArrowhead(sheet, to - direction, direction, Ink::Transfer);
    }
    Legend legend;
    if (!shown.empty()) legend.addLine("Highway", stroked(Ink::Transfer, 2.2));
    if (all.size() > shown.size()) legend.addLine("Another candidate", stroked(Ink::Muted, 1.2, 0, Dash::Dashed));
    sheet.drawing.fontFamily = options.fontFamily;
    sheet.drawing.grey = options.greyscale;
    return legend.finish(sheet, {options.title, "Transfer highways",
                                 concat("Mean cost ", decimal(row.onNetwork, 3), " along the network, and ",
                                        decimal(row.onSwitching, 3), " on each family's best tree.")});
}

} // namespace

Drawing drawHighways(const Species& tree, const HighwayRow& row, const std::vector<Highway>& candidates,
                     const FigureOptions& options, const MeasureText& measure) {
    const Stretch rows{sizeOf(tree.network.leaves()) - 1, 16, std::max(26.0, 1.6 * options.speciesSize)};
    return fitInto(options.room, rows, [&](const Room& room, double pitch) {
        return paintHighways(tree, row, candidates, options, measure, room, pitch);
    });
}

std::string describe(const std::vector<Highway>& highways, const Network& tree) {

    std::vector<std::string> parts;
    parts.reserve(highways.size());
    for (const Highway& highway : highways)
        parts.push_back(concat(branchName(tree, highway.donor), " → ", branchName(tree, highway.recipient)));
    return parts.empty() ? "No highway" : joined(parts, "; ");
}

} // namespace reticule
