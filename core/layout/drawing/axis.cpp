#include "core/layout/drawing/axis.h"

#include "core/base/text.h"

#include <algorithm>
#include <cmath>

namespace reticule {
namespace {

/// The least of 1, 2, 5 and 10 that is no smaller.
double roundFactor(double factor) {
    if (factor > 5) return 10;
    if (factor > 2) return 5;
    if (factor > 1) return 2;
    return 1;
}

} // namespace

std::vector<Tick> ticksUpTo(double most, double wanted, bool whole) {
    if (!(most > 0)) return {{0, "0"}};
    const double rough = most / std::max(1.0, wanted);
    const double power = std::pow(10, std::floor(std::log10(rough)));
    const double step = std::max(whole ? 1.0 : 0.0, power * roundFactor(rough / power));
    const int decimals = std::clamp(static_cast<int>(1 - std::log10(power)), 0, 30);
    std::vector<Tick> ticks;
    for (int i = 0; i * step <= most * (1 + 1e-9); ++i) ticks.push_back({i * step, decimal(i * step, decimals)});
    return ticks;
}

void Axes::draw(Sheet& sheet, const std::string& across, const std::string& up, bool wholeUp) const {
    sheet.group("axes");
    sheet.line({{frame.left, frame.top}, {frame.left, frame.bottom}, {frame.right, frame.bottom}}, stroked(Ink::Muted));
    for (const Tick& tick : ticksUpTo(right, 8 * right / (right - left))) {
        if (tick.value < left) continue;
        const Point at = toPage({tick.value, 0});
        sheet.line({at, at + Point{0, 4}}, stroked(Ink::Muted));
        sheet.text(at + Point{0, 13}, tick.label, axisFont, Ink::Muted, Align::Middle);
    }
    for (const Tick& tick : ticksUpTo(top, frame.height() / 60, wholeUp)) {
        const Point at = toPage({left, tick.value});
        sheet.line({at, at - Point{4, 0}}, stroked(Ink::Muted));
        sheet.text(at - Point{8, 0}, tick.label, axisFont, Ink::Muted, Align::End);
    }
    sheet.text({frame.centre().x, frame.bottom + 32}, across, {12}, Ink::Text, Align::Middle);
    sheet.text({frame.left - 16, frame.top - 18}, up, {12});
}

} // namespace reticule
