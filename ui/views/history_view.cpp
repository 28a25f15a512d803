#include "ui/views/history_view.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QAction>
#include <QHBoxLayout>
#include <QInputDialog>
#include <QMenu>

#include <algorithm>

namespace reticule {

HistoryView::HistoryView(Study& owner)
    : StudyView(owner), figure_(new HistoryCanvas(owner, "History")), player_(new Player(owner, *figure_)),
      search_(named(new QLineEdit, "Search")), found_(hintLabel()),
      asTree_(checkBox(
          "Show as tree", "Drop the arcs that are off, and draw the history in the displayed tree (T)",
          [this](bool on) { study().change("Show as tree", [&](StudyState& state) { state.figure.asTree = on; }); })) {
    adopt(figure_);
    auto* bar = new QHBoxLayout(bar_);
    bar->setContentsMargins(6, 3, 6, 3);
    search_->setPlaceholderText("Find a gene or species");
    search_->setClearButtonEnabled(true);
    search_->setMaximumWidth(220);
    bar->addWidget(search_, 1);
    bar->addWidget(found_, 1);
    bar->addWidget(asTree_);
    bar->addWidget(button("Play", "Grow the history through time, one event after another (P, or Space in the figure)",
                          [this] { player_->playOrPause(); }));
    bar->addWidget(button("Fit", "Fit the figure to the view (F). The wheel zooms, and dragging pans.",
                          [this] { figure_->fit(); }));
    column()->addWidget(bar_);
    column()->addWidget(figure_, 1);
    column()->addWidget(player_);
    connect(search_, &QLineEdit::textChanged, this, [this] { search(0); });
    connect(search_, &QLineEdit::returnPressed, this, [this] { search(1); });
    connect(figure_, &Canvas::menuRequested, this, &HistoryView::showMenu);
    connect(&owner, &Study::refused, this, [this](const Refusal& refusal, bool whileTyping) {
        if (whileTyping) figure_->setNotice(qt(concat("This is the picture from before. ", refusal.what())));
    });
    for (const auto signal : {&Study::triedInputsChanged, &Study::stateChanged})
        connect(&owner, signal, this, [this] { figure_->setNotice({}); });
    connect(&owner, &Study::selectionChanged, this, [this] {
        // A selection made elsewhere should be seen here, but the view should not jump for a zoomed-out overview.
        if (!figure_->underMouse() && figure_->drawing() && figure_->zoom() >= 0.6 && study().selection().node >= 0)
            figure_->reveal(figure_->drawing()->boundsOf({Item::Node, study().selection().node}));
    });
}

void HistoryView::refresh() {
    figure_->refresh();
    asTree_->setVisible(commands::hasToggles(scene()));
    asTree_->setChecked(scene().state.figure.asTree);
    found_->clear();
}

void HistoryView::focusSearch() {
    search_->setFocus();
    search_->selectAll();
}

void HistoryView::setPresenting(bool presenting) {
    bar_->setVisible(!presenting);
    player_->setScale(presenting ? 1.7 : 1);
    figure_->setFitRange(0, presenting ? 4 : 1.5);
    figure_->setFocus();
}

void HistoryView::search(int step) {
    const std::string wanted = folded(search_->text().trimmed().toStdString());
    std::vector<const Shape*> matches;
    if (figure_->drawing() && !wanted.empty())
        for (const Shape& shape : figure_->drawing()->shapes)
            if (shape.form == Shape::Text && shape.item && shape.classes != "support" &&
                folded(shape.text).find(wanted) != std::string::npos)
                matches.push_back(&shape);
    // A species before the genes that are named after it.
    std::ranges::stable_partition(matches, [](const Shape* shape) { return shape->item.kind == Item::Species; });
    match_ = step == 0 || matches.empty() ? 0 : (match_ + step) % sizeOf(matches);
    found_->setText(wanted.empty()    ? ""
                    : matches.empty() ? "Not in this figure"
                                      : QString("%1 of %2%3")
                                            .arg(match_ + 1)
                                            .arg(matches.size())
                                            .arg(matches.size() > 1 ? "; Enter for the next" : ""));
    if (matches.empty()) return;
    study().select(study().focusOn(matches[match_]->item));
    figure_->reveal(matches[match_]->bounds);
}

void HistoryView::rename(const std::string& name, bool isSpecies) {
    auto* dialog = new QInputDialog(this);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    dialog->setWindowTitle("Display name");
    dialog->setLabelText("The name to show in figures. Leave it empty for the name in the file.");
    dialog->setTextValue(qt(study().state().figure.shownName(name, isSpecies)));
    connect(dialog, &QInputDialog::textValueSelected, this, [this, name](const QString& text) {
        study().change("Renaming", [&](StudyState& state) {
            if (text.trimmed().isEmpty()) state.figure.displayNames.erase(name);
            else state.figure.displayNames[name] = text.simplified().toStdString();
        });
    });
    dialog->open();
}

void HistoryView::showMenu(const Item& item, QPoint position) {
    if (item) study().select(study().focusOn(item));
    const Focus focus = study().selection();
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    connect(&study(), &Study::sceneChanged, menu, &QMenu::close); // its items would no longer mean the same
    if (const GeneId gene = focus.node < 0 ? noGene : (*scene().history())[focus.node].gene; gene != noGene) {
        menu->addAction("Rename gene…", [this, name = (*scene().history()->genes)[gene].name] { rename(name, false); });
    } else if (focus.event && scene().answer->takesConditions()) {
        menu->addAction("Require this event",
                        [this, event = *focus.event] { commands::setCondition(study(), event, true); });
        menu->addAction("Forbid this event",
                        [this, event = *focus.event] { commands::setCondition(study(), event, false); });
    }
    menu->addSeparator();
    // Lineages cover most of a tube, so their menus have its commands too.
    if (const SpeciesId x = focus.node >= 0 ? (*scene().history())[focus.node].at : focus.species; x != noSpecies) {
        const Network& network = scene().network();
        if (network.isReticulation(x) && commands::hasToggles(scene())) {
            menu->addAction("Flip", [this, x] { commands::flip(study(), x); });
            menu->addAction(commands::handleState(study(), x).pinned ? "Unpin" : "Pin here",
                            [this, x] { commands::togglePin(study(), x); });
        } else if (!network.isLeaf(x)) {
            const bool isFolded = scene().state.figure.folded.contains(network[x].name);
            QAction* fold = menu->addAction(isFolded ? "Unfold clade" : "Fold clade",
                                            [this, x] { commands::toggleFold(study(), x); });
            fold->setEnabled(isFolded || scene().figure->foldable[x]);
            if (!fold->isEnabled()) fold->setText("Fold clade (a reticulation arc leaves it)");
            if (!isFolded && scene().figure->forks[x])
                menu->addAction("Rotate clade", [this, x] { commands::rotateClade(study(), x); });
        }
        menu->addAction("Rename species…", [this, name = network[x].name] { rename(name, true); });
    }
    menu->addSeparator();
    menu->addAction("Fit to view", figure_, &Canvas::fit);
    menu->popup(position);
}

} // namespace reticule
