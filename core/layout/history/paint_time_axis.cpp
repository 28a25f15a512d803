#include "core/base/text.h"
#include "core/layout/drawing/axis.h"
#include "core/layout/history/paint.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace reticule::plan {

namespace {

constexpr double tickSpacing = 50;
constexpr double tickLength = 3;

bool isToScale(const Plan& plan) { return plan.options.timeToScale && !plan.species.slices->ranks; }

std::string titleOf(const Plan& plan) {
    if (!isToScale(plan)) return "Time slices, not to scale";
    const std::string& unit = plan.options.timeUnit;
    return concat("Time before present", unit.empty() ? "" : ", ", unit,
                  plan.exactDates ? "" : " (crowded stretches are widened)");
}

/// From the tubes to the axis.
double gapOf(const Plan& plan) { return plan.spacing.gap() + 2; }

/// What the numbers take across the axis. They stay upright if the figure is turned.
double numbersHeight(const Plan& plan) { return (plan.options.rootAtTop ? 2.8 : 1.2) * plan.noteFont().size; }

double xOf(const Plan& plan, int slice) { return plan.columns[plan.dates[slice]].x; }

double xAt(const Plan& plan, double age) {
    if (!isToScale(plan)) return xOf(plan, static_cast<int>(age));
    const TimeSlices& slices = *plan.species.slices;
    const auto older = std::ranges::lower_bound(slices.dates, age);
    const int above = std::clamp(static_cast<int>(older - slices.dates.begin()), 1, slices.count() - 1);
    const double span = slices.dates[above] - slices.dates[above - 1];
    return std::lerp(xOf(plan, above - 1), xOf(plan, above), span > 0 ? (age - slices.dates[above - 1]) / span : 0);
}

} // namespace

double timeAxisHeight(const Plan& plan) {
    return plan.dates.size() < 2 ? 0 : gapOf(plan) + tickLength + numbersHeight(plan) + 1.2 * plan.noteFont().size;
}

void paintTimeAxis(const Plan& plan, Sheet& sheet) {
    if (plan.dates.size() < 2) return;
    const TimeSlices& slices = *plan.species.slices;
    const bool toScale = isToScale(plan);
    const Font font = plan.noteFont();
    const double y = plan.height + gapOf(plan);
    const double left = xOf(plan, slices.count() - 1);
    const double right = xOf(plan, 0);
    const auto rule = [&](double x) { sheet.line({{x, 0}, {x, y}}, stroked(Ink::Rule, 0.8)); };
    sheet.group("time-axis");
    for (int slice = 1; !toScale && slice < slices.count(); ++slice) rule(xOf(plan, slice));
    sheet.line({{left, y}, {right, y}}, stroked(Ink::Muted));

    double taken = std::numeric_limits<double>::infinity();
    for (const Tick& tick :
         ticksUpTo(toScale ? slices.dates.back() : slices.count() - 1, (right - left) / tickSpacing, !toScale)) {
        const double x = xAt(plan, tick.value);
        const double half = sheet.widthOf(tick.label, font) / 2;
        if (x + std::max(half, font.size / 2) + 6 > taken) continue;
        if (toScale && tick.value > 0) rule(x);
        sheet.line({{x, y}, {x, y + tickLength}}, stroked(Ink::Muted));
        Shape& number =
            sheet.text({x, y + tickLength + numbersHeight(plan) / 2}, tick.label, font, Ink::Muted, Align::Middle);
        if (plan.options.rootAtTop) number.keepUpright({x, y + tickLength + 2 + half});
        taken = x - half;
    }

    const std::string title = titleOf(plan);
    const double start = std::max(0.0, (left + right - sheet.widthOf(title, font)) / 2);
    sheet.text({start, plan.height + timeAxisHeight(plan) - 0.6 * font.size}, title, font, Ink::Muted);
}

} // namespace reticule::plan
