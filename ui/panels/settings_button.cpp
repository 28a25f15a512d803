#include "ui/panels/settings_button.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"

#include <QMenu>

namespace reticule {
namespace {

constexpr std::size_t mostLetters = 36;

struct Departure {
    std::string words;
    void (*clear)(StudyState&);
};

std::string families(std::size_t count) { return concat(count, count == 1 ? " family" : " families"); }

/// Those that change the most answers come first.
std::vector<Departure> departuresOf(const StudyState& now) {
    std::vector<Departure> found;
    const auto add = [&](bool differs, std::string words, void (*clear)(StudyState&)) {
        if (differs) found.push_back({std::move(words), clear});
    };
    const Settings& settings = now.settings;
    add(settings.collapse > 0, concat("Collapsed below ", settings.collapse, '%'),
        [](StudyState& state) { state.settings.collapse = 0; });
    add(!settings.geneOutgroup.empty(), "Genes rooted on an outgroup",
        [](StudyState& state) { state.settings.geneOutgroup.clear(); });
    add(settings.root != RootChoice::Default,
        settings.root == RootChoice::Best ? "Roots by the model" : "Roots as in the file",
        [](StudyState& state) { state.settings.root = RootChoice::Default; });
    add(!now.pins.empty(), "Pins for all families", [](StudyState& state) { state.pins.clear(); });
    add(!now.familyPins.empty(), "Pins in " + families(now.familyPins.size()),
        [](StudyState& state) { state.familyPins.clear(); });
    add(!now.roots.empty(), families(now.roots.size()) + " rooted by hand",
        [](StudyState& state) { state.roots.clear(); });
    add(!now.conditions.empty(), "Required or forbidden events", [](StudyState& state) { state.conditions.clear(); });
    return found;
}

void clear(Study& study, const std::vector<Departure>& departures) {
    study.change("Clearing settings", [&](StudyState& state) {
        for (const Departure& each : departures) each.clear(state);
        state.resetChoices();
    });
}

} // namespace

SettingsButton::SettingsButton(Study& study) : study_(study) {
    named(this, "Changed settings");
    // It gives way before the buttons beside it are pushed off the bar.
    setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    setMinimumWidth(10 * fontMetrics().averageCharWidth());
    setAutoRaise(false);
    QFont bold;
    bold.setBold(true);
    setFont(bold);
    connect(this, &QToolButton::clicked, this, &SettingsButton::offerToClear);
}

bool SettingsButton::refresh() {
    const std::vector<Departure> departures = departuresOf(study_.state());
    if (departures.empty()) return false;
    std::vector<std::string> all;
    all.reserve(departures.size());
    for (const Departure& each : departures) all.push_back(each.words);
    const std::string whole = joined(all, ", ");
    const bool fits = all.size() == 1 || whole.size() <= mostLetters;
    setText(qt(fits ? whole : concat(all[0], ", +", all.size() - 1)) + "  ×");
    setToolTip(asPlainTip(qt(whole + ". Click to clear.")));
    setAccessibleDescription(qt(whole));
    return true;
}

void SettingsButton::offerToClear() {
    const std::vector<Departure> departures = departuresOf(study_.state());
    if (departures.size() == 1) return clear(study_, departures);
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const Departure& each : departures)
        menu->addAction("Clear: " + qt(each.words), this, [this, each] { clear(study_, {each}); });
    menu->addSeparator();
    menu->addAction("Clear all", this, [this, departures] { clear(study_, departures); });
    menu->popup(mapToGlobal(rect().bottomLeft()));
}

} // namespace reticule
