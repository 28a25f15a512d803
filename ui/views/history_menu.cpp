#include "ui/views/history_menu.h"

#include "core/histories/subfamilies.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"

#include <QAction>
#include <QInputDialog>
#include <QMenu>
#include <QPixmap>

#include <array>
#include <functional>
#include <map>
#include <optional>

namespace reticule {
namespace {

constexpr std::array<const char*, familyInks> inkNames{"Blue", "Magenta", "Green", "Olive", "Violet", "Teal", "Orange"};

/// One entry of a map in the state. Writing nothing takes it out.
template <class Value> struct Setting {
    std::optional<Value> value;
    std::function<void(StudyState&, const std::optional<Value>&)> write;
};

template <class Key, class Value> std::optional<Value> lookUp(const std::map<Key, Value>& map, const Key& key) {
    const auto found = map.find(key);
    if (found == map.end()) return {};
    return found->second;
}

template <class Key, class Value>
void assign(std::map<Key, Value>& map, const Key& key, const std::optional<Value>& value) {
    if (value) map[key] = *value;
    else map.erase(key);
}

class HistoryMenu : public QMenu {
public:
    HistoryMenu(Study& study, Canvas& figure, const Item& item) : QMenu(&figure), study_(study), scene_(study.scene()) {
        const Focus focus = study.selection();
        if (item.kind == Item::Cell) {
            addSubfamilyName(item.index, -1);
        } else {
            addEventItems(focus);
            addSeparator();
            if (focus.node >= 0) addLineageItems(focus.node);
            addSeparator();
            // Lineages cover most of a tube, so their menus have its commands too.
            const SpeciesId branch = focus.node >= 0 ? (*scene_->history())[focus.node].at : focus.species;
            if (branch != noSpecies) addSpeciesItems(branch);
        }
        addSeparator();
        addAction("Fit to view", &figure, &Canvas::fit);
    }

private:
    template <class Value>
    Setting<Value> ofFigure(std::map<std::string, Value> FigureOptions::*field, const std::string& name) const {
        const auto write = [field, name](StudyState& state, const std::optional<Value>& value) {
            assign(state.figure.*field, name, value);
        };
        return {lookUp(scene_->state.figure.*field, name), write};
    }

    template <class Key, class Value>
    Setting<Value> ofFamily(std::map<Key, Value> FamilyFigure::*field, const Key& key) const {
        const int family = scene_->state.family;
        const auto write = [field, key, family](StudyState& state, const std::optional<Value>& value) {
            FamilyFigure& own = state.familyFigures[family];
            assign(own.*field, key, value);
            if (own == FamilyFigure()) state.familyFigures.erase(family);
        };
        const FamilyFigure shown = lookUp(scene_->state.familyFigures, family).value_or(FamilyFigure());
        return {lookUp(shown.*field, key), write};
    }

    void addColours(const QString& title, const Setting<int>& colour) {
        constexpr int swatchSize = 14;
        QMenu* choices = addMenu(title);
        const auto addChoice = [&](const QString& name, std::optional<int> ink) {
            QAction* choice = choices->addAction(name, [this, title, colour, ink] {
                study_.change(title, [&](StudyState& state) { colour.write(state, ink); });
            });
            choice->setCheckable(true);
            choice->setChecked(ink == colour.value);
            return choice;
        };
        for (int ink = 0; ink < familyInks; ++ink) {
            QPixmap swatch(swatchSize, swatchSize);
            swatch.fill(colourOf(familyInk(ink), {.dark = isDark(palette())}));
            addChoice(inkNames[ink], ink)->setIcon(swatch);
        }
        addChoice("None", {});
    }

    /// The dialog outlives the menu, so it holds nothing of it.
    void addQuestion(const QString& title, const QString& prompt, const Setting<std::string>& answer) {
        addAction(title + "…", [this, title, prompt, answer] {
            auto* dialog = new QInputDialog(parentWidget());
            dialog->setAttribute(Qt::WA_DeleteOnClose);
            dialog->setWindowTitle(title);
            dialog->setLabelText(prompt);
            dialog->setTextValue(qt(answer.value.value_or("")));
            connect(dialog, &QInputDialog::textValueSelected, &study_,
                    [&study = study_, title, answer](const QString& typed) {
                        std::optional<std::string> words;
                        if (!typed.trimmed().isEmpty()) words = typed.simplified().toStdString();
                        study.change(title, [&](StudyState& state) { answer.write(state, words); });
                    });
            dialog->open();
        });
    }

    void addRenaming(const std::string& name, bool isSpecies) {
        Setting<std::string> shown = ofFigure(&FigureOptions::displayNames, name);
        shown.value = scene_->state.figure.shownName(name, isSpecies);
        addQuestion(isSpecies ? "Rename species" : "Rename gene",
                    "The name to show in figures. Leave it empty for the name in the file.", shown);
    }

    void addEventItems(const Focus& focus) {
        const History* history = scene_->history();
        const GeneId gene = focus.node < 0 ? noGene : (*history)[focus.node].gene;
        if (gene != noGene) {
            addRenaming((*history->genes)[gene].name, false);
        } else if (focus.event && scene_->answer->takesConditions()) {
            const EventKey event = *focus.event;
            addAction("Require this event", [this, event] { commands::setCondition(study_, event, true); });
            addAction("Forbid this event", [this, event] { commands::setCondition(study_, event, false); });
        }
        if (focus.node < 0) return;
        addQuestion("Note on this event", "A few words to print beside it. Leave it empty for no note.",
                    ofFamily(&FamilyFigure::notes, scene_->keys[focus.node]));
    }

    /// Of a node's subfamily if there is a node, and else of the one with that index.
    void addSubfamilyName(int index, int node) {
        if (scene_->history() == nullptr || scene_->entry() == nullptr) return;
        const Subfamilies subfamilies(*scene_->history(), scene_->species());
        const int member = node >= 0 ? subfamilies.of[node] : index;
        if (member < 0 || member >= subfamilies.count()) return;
        addQuestion("Name subfamily", "The name to show in figures. Leave it empty for its number.",
                    ofFamily(&FamilyFigure::subfamilyNames, subfamilies.members[member].genes));
    }

    void addLineageItems(int node) {
        // A lost lineage has no genes to be known by.
        if ((*scene_->history())[node].event == Event::Loss) return;
        const Signature genes = scene_->keys[node].genes;
        addAction("Show only this lineage", [this, node] { commands::showLineage(study_, node); });
        addColours("Colour lineage", ofFamily(&FamilyFigure::lineageColours, genes));
        addSubfamilyName(-1, node);
    }

    void addCladeItems(SpeciesId x) {
        const bool isFolded = scene_->state.figure.folded.contains(scene_->network()[x].name);
        if (!scene_->figure->isSummary) addFolding(x, isFolded);
        if ((!isFolded || scene_->figure->isSummary) && scene_->figure->forks[x])
            addAction("Rotate clade", [this, x] { commands::rotateClade(study_, x); });
    }

    void addFolding(SpeciesId x, bool isFolded) {
        QAction* fold =
            addAction(isFolded ? "Unfold clade" : "Fold clade", [this, x] { commands::toggleFold(study_, x); });
        fold->setEnabled(isFolded || scene_->figure->foldable[x]);
        if (!fold->isEnabled()) fold->setText("Fold clade (a reticulation arc leaves it)");
    }

    void addSpeciesItems(SpeciesId x) {
        const Network& network = scene_->network();
        const std::string& name = network[x].name;
        if (network.isReticulation(x) && commands::hasToggles(*scene_)) {
            addAction("Flip", [this, x] { commands::flip(study_, x); });
            addAction(commands::pinCommand(study_, x), [this, x] { commands::togglePin(study_, x); });
            if (scene_->data->families.size() > 1)
                addAction("Pin for all families", [this, x] { commands::pinForAll(study_, x); });
        } else if (!network.isLeaf(x)) {
            addCladeItems(x);
        }
        addColours("Colour branch", ofFigure(&FigureOptions::branchColours, name));
        if (!network.isLeaf(x)) addColours("Colour clade", ofFigure(&FigureOptions::cladeColours, name));
        addRenaming(name, true);
    }

    Study& study_;
    ScenePtr scene_;
};

} // namespace

void showHistoryMenu(Study& study, Canvas& figure, const Item& item, QPoint position) {
    if (item && item.kind != Item::Cell) study.select(study.focusOn(item));
    auto* menu = new HistoryMenu(study, figure, item);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    QObject::connect(&study, &Study::sceneChanged, menu, &QMenu::close); // its items would no longer mean the same
    menu->popup(position);
}

} // namespace reticule
