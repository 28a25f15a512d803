#include "core/layout/history/history_legend.h"
#include "core/base/text.h"
#include "core/histories/branch_means.h"
#include "core/histories/spread.h"
#include "core/layout/history/polytomies.h"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

namespace reticule {

namespace {

void addEventKeys(const plan::Plan& plan, bool isPart, Legend& legend) {
    const History& history = plan.history;
    const bool hasArrows = std::ranges::any_of(plan.marks, [](const plan::Mark& mark) { return mark.sent >= 0; });
    const EventCounts counts = history.counts();
    const auto label = [&](std::string_view name, int count) {
        return concat(worded(name, vocabularyOf(history)), " (", readable(std::to_string(count)), ")");
    };
    const auto arrow = [](Event event) {
        return [=](Sheet& sheet, Point at) {
            sheet.line({at - Point{11, 0}, at + Point{8, 0}}, stroked(inkOf(event), lineageWidth));
            drawArrowhead(sheet, at + Point{15, 0}, {1, 0}, inkOf(event));
            drawArrowTail(sheet, event, at - Point{11, 0});
        };
    };
    legend.add(isPart ? "Start of this part" : "Origin", 10,
               [](Sheet& sheet, Point at) { drawOrigin(sheet, at, Ink::Text); });
    if (counts.speciations > 0) legend.addMark(label("Speciation", counts.speciations), Event::Speciation);
    if (counts.duplications > 0) legend.addMark(label("Duplication", counts.duplications), Event::Duplication);
    if (counts.transfers > 0 && !hasArrows) legend.addMark(label("Transfer", counts.transfers), Event::Transfer);
    if (counts.transfers > 0 && hasArrows) legend.add(label("Transfer", counts.transfers), 30, arrow(Event::Transfer));
    if (counts.conversions > 0) legend.add(label("Conversion", counts.conversions), 30, arrow(Event::Conversion));
    if (counts.coalescences > 0) legend.addMark(label("Coalescence", counts.coalescences), Event::Coalescence);
    if (counts.losses > 0) legend.addMark(label("Loss", counts.losses), Event::Loss);
}

void addSpeciesKeys(const plan::Plan& plan, Legend& legend) {
    const auto addPatch = [&](const std::string& label, const Style& style) {
        legend.add(label, 20, [style](Sheet& sheet, Point at) { sheet.box(Box::around(at, 20, 9), style); });
    };
    BranchMeans means;
    means.addExtraLineages(sortingEntriesOf(plan.history), [](SpeciesId) { return 1.0; });
    if (const auto extra = static_cast<int>(means.total(Measure::ExtraLineages)); extra > 0)
        addPatch(concat("Extra lineages (", readable(std::to_string(extra)), ")"),
                 tintOf(inkOf(Event::Coalescence), 0));
    if (!plan::polytomyForks(plan).empty())
        addPatch(plan.history.size() > 0 ? "Polytomy, with this family's resolution inside" : "Polytomy",
                 polytomyStyle(0));

    for (const bool on : {true, false}) {
        const bool anyBand =
            std::ranges::any_of(plan.links, [&](const plan::Link& link) { return link.isBand && link.on == on; });
        const bool anyGhost = std::ranges::any_of(
            plan.tubes, [](const plan::Tube& tube) { return !std::ranges::all_of(tube.stations, &plan::Station::on); });
        if (anyBand || (!on && anyGhost))
            legend.add(on ? "Reticulation arc" : "Switched off", 20, [=](Sheet& sheet, Point at) {
                drawBand(sheet, {{at - Point{10, 0}, at + Point{10, 0}}}, 8, on);
            });
    }
}

void addStrengthKeys(const History& history, const SupportWords& words, Legend& legend) {
    std::set<Strength> drawn;
    std::optional<Strength> unsureDonor; // of a transfer whose recipient is sure
    for (const HistoryNode& node : history.nodes) {
        if (!node.support || node.event == Event::Leaf) continue;
        const Strength strength = strengthOf(node.support, node.certain || node.sure);
        drawn.insert(strength);
        if (node.arrivesSurely && strength != Strength::Full) unsureDonor = strength;
    }
    const EventCounts counts = history.counts();
    std::optional<Event> other; // beside a speciation, as an example
    if (counts.transfers > 0) other = Event::Transfer;
    if (counts.duplications > 0) other = Event::Duplication;
    // With nothing to tell it from, a solid mark needs a key only if it stands for a probability.
    if (drawn == std::set{Strength::Full} && !words.areProbabilities) return;
    for (const auto& [strength, label] :
         {std::pair(Strength::Full, words.solid), {Strength::Likely, words.likely}, {Strength::Weak, words.weak}})
        if (drawn.contains(strength))
            legend.add(std::string(label), other ? 20 : 10, [other, of = strength](Sheet& sheet, Point at) {
                drawMark(sheet, Event::Speciation, at - Point{other ? 7.0 : 0.0, 0}, of);
                if (other) drawMark(sheet, *other, at + Point{5, 0}, of);
            });
    if (unsureDonor)
        legend.add("Sure recipient, unsure donor", 30, [donor = *unsureDonor](Sheet& sheet, Point at) {
            const Dash dash = donor == Strength::Weak ? Dash::Dashed : Dash::Solid;
            sheet.line({at - Point{11, 0}, at + Point{8, 0}}, stroked(Ink::Transfer, 1.2, 0, dash));
            drawArrowhead(sheet, at + Point{15, 0}, {1, 0}, Ink::Transfer);
            drawArrowTail(sheet, Event::Transfer, at - Point{11, 0}, donor);
        });
}

void addPenKeys(const LineageLooks& looks, bool areFamilies, Legend& legend) {
    bool isFirst = true;
    for (const auto& [name, pen] : looks.keys) {
        if (std::ranges::find(looks.pens, pen) == looks.pens.end()) continue;
        const bool needsWord = std::exchange(isFirst, false) && !areFamilies && parseNumber(name);
        legend.addLine(needsWord ? concat("Subfamily ", name) : name, stroked(pen.ink, 2, 0, pen.dash));
    }
}

bool hasConvertible(const HistorySubject& subject) {
    if (subject.convertible.empty()) return false;
    const std::vector<Signature> below = subject.history.signatures();
    for (int i = 0; i < subject.history.size(); ++i)
        if (subject.history[i].event == Event::Duplication && std::ranges::binary_search(subject.convertible, below[i]))
            return true;
    return false;
}

} // namespace

Legend legendOf(const plan::Plan& plan, const HistorySubject& subject, const LineageLooks& looks, bool isPart) {
    Legend legend;
    if (plan.history.size() > 0) addEventKeys(plan, isPart, legend);
    if (Spread(plan.history).any()) legend.add("Spread of one parasite over its hosts", 22, drawSpreadKey);
    addSpeciesKeys(plan, legend);
    addStrengthKeys(plan.history, subject.caption.supports, legend);
    if (hasConvertible(subject)) legend.add("A conversion in another optimal history", 16, drawConvertible);
    addPenKeys(looks, subject.familyNames.size() > 1, legend);
    return legend;
}

} // namespace reticule
