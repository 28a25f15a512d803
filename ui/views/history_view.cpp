#include "ui/views/history_view.h"

#include "core/base/text.h"
#include "core/io/gene_search.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"
#include "ui/views/gene_tree_view.h"
#include "ui/views/history_menu.h"

#include <QHBoxLayout>
#include <QTimer>

#include <QSplitter>
#include <algorithm>
#include <set>
#include <utility>

namespace reticule {

HistoryView::HistoryView(Study& owner)
    : StudyView(owner), figure_(new HistoryCanvas(owner, "History")), player_(new Player(owner, *figure_)),
      search_(named(new QLineEdit, "Search")), found_(named(hintLabel(), "Found")),
      asTree_(checkBox(
          "Show as tree", "Drop the arcs that are off, and draw the history in the displayed tree (T)",
          [this](bool on) { study().change("Show as tree", [&](StudyState& state) { state.figure.asTree = on; }); })),
      back_(named(
          button("◀ Whole family", "Go back to the whole history", [this] { commands::showWholeFamily(study()); }),
          "Whole family")),
      lineages_(formButton("Lineages", "Draw every gene lineage. Double-click one to see it alone.", Form::Lineages)),
      summary_(formButton(
          "Summary", "Count copies, gains and losses on each branch. Click a subfamily's column to see its lineages.",
          Form::Summary)),
      play_(button("Play", "Grow the history through time, one event after another (P, or Space in the figure)",
                   [this] { player_->playOrPause(); })),
      searching_(owner.activity(), {}) {
    adopt(figure_);
    auto* bar = new QHBoxLayout(bar_);
    bar->setContentsMargins(6, 3, 6, 3);
    search_->setPlaceholderText("Find a gene or species");
    search_->setClearButtonEnabled(true);
    search_->setMaximumWidth(220);
    bar->addWidget(back_);
    bar->addWidget(lineages_);
    bar->addWidget(summary_);
    bar->addWidget(search_, 1);
    bar->addWidget(found_, 1);
    auto* geneTree = new GeneTreeView(owner);
    geneTree->makePlain();
    bar->addWidget(checkBox("With gene tree", "Show the plain gene tree beside the history",
                            [geneTree](bool on) { geneTree->setVisible(on); }));
    bar->addWidget(asTree_);
    bar->addWidget(play_);
    bar->addWidget(button("Fit", "Fit the figure to the view (F). The wheel scrolls, and zooms with Ctrl.",
                          [this] { figure_->fit(); }));
    column()->addWidget(bar_);
    auto* pair = new QSplitter;
    pair->addWidget(figure_);
    pair->addWidget(geneTree);
    pair->setSizes({3000, 2000});
    pair->setChildrenCollapsible(false);
    geneTree->hide();
    column()->addWidget(pair, 1);
    column()->addWidget(player_);
    connect(search_, &QLineEdit::textChanged, this, [this] { search(0); });
    connect(search_, &QLineEdit::returnPressed, this, [this] { search(1); });
    connect(figure_, &Canvas::menuRequested, this,
            [this](const Item& item, QPoint position) { showHistoryMenu(study(), *figure_, item, position); });
    connect(&owner, &Study::refused, this, [this](const Refusal& refusal, bool whileTyping) {
        if (whileTyping) figure_->setNotice(qt(concat("This is the picture from before. ", refusal.what())));
    });
    for (const auto signal : {&Study::triedInputsChanged, &Study::stateChanged})
        connect(&owner, signal, this, [this] { figure_->setNotice({}); });
    connect(&owner, &Study::selectionChanged, this, [this] {
        if (figure_->isPlaying() && bar_->isHidden()) return;
        // A selection made elsewhere should be seen here, but the view should not jump for a zoomed-out overview.
        if (!figure_->underMouse() && figure_->drawing() && figure_->zoom() >= 0.6 && study().selection().node >= 0)
            figure_->reveal(figure_->drawing()->boundsOf({Item::Node, study().selection().node}));
    });
}

QToolButton* HistoryView::formButton(const QString& text, const QString& tip, Form form) {
    QToolButton* made = button(text, tip, [this, form] {
        study().change("Form of the figure", [&](StudyState& state) { state.figure.form = form; });
        refresh(); // a click on the form that shows must leave it checked
    });
    made->setCheckable(true);
    return made;
}

void HistoryView::refresh() {
    figure_->refresh();
    const bool isSummary = scene().figure && scene().figure->isSummary;
    const bool isPart = scene().figure && scene().figure->isPart;
    back_->setVisible(isPart);
    for (QToolButton* form : {lineages_, summary_}) form->setVisible(scene().chosen && !isPart);
    lineages_->setChecked(!isSummary);
    summary_->setChecked(isSummary);
    play_->setEnabled(!isSummary);
    asTree_->setVisible(commands::hasToggles(scene()) && !isSummary);
    asTree_->setChecked(scene().state.figure.asTree);
    if (std::exchange(searched_, scene().entry()) != scene().entry()) {
        searching_.cancel();
        found_->clear();
    }
    // The other views must take the new scene before they hear of a selection in it.
    if (std::exchange(bound_, std::nullopt) == scene().state.family) QTimer::singleShot(0, this, [this] { search(0); });
}

void HistoryView::focusSearch() {
    search_->setFocus();
    search_->selectAll();
}

void HistoryView::setPresenting(bool presenting) {
    bar_->setVisible(!presenting);
    player_->setPresenting(presenting);
    figure_->fit();
    figure_->setFocus();
}

std::vector<std::pair<Item, Box>> HistoryView::matchesOf(const std::string& wanted) const {
    std::vector<std::pair<Item, Box>> matches;
    if (!figure_->drawing()) return matches;
    const auto fits = [&](const std::string& name) { return folded(name).find(wanted) != std::string::npos; };
    std::set<int> nodes;
    for (const Shape& shape : figure_->drawing()->shapes) {
        if (shape.form != Shape::Text || !shape.item || shape.classes == "support" || !fits(shape.text)) continue;
        matches.emplace_back(shape.item, shape.bounds);
        nodes.insert(study().focusOn(shape.item).node);
    }
    // A species before the genes that are named after it.
    std::ranges::stable_partition(matches, [](const auto& match) { return match.first.kind == Item::Species; });

    const History* history = scene().history();
    for (int node = 0; history != nullptr && node < history->size(); ++node) {
        const GeneId gene = (*history)[node].gene;
        if (gene != noGene && !nodes.contains(node) && fits((*history->genes)[gene].name))
            matches.emplace_back(Item{Item::Node, node}, Box());
    }
    return matches;
}

void HistoryView::search(int step) {
    searching_.cancel();
    found_->clear();
    const std::string wanted = folded(search_->text().trimmed().toStdString());
    if (wanted.empty()) return;

    const std::vector<std::pair<Item, Box>> matches = matchesOf(wanted);
    const bool isPastLast = step > 0 && match_ + step >= sizeOf(matches);
    match_ = step == 0 || isPastLast ? 0 : match_ + step;
    study().select(matches.empty() ? Focus() : study().focusOn(matches[match_].first));
    if (!matches.empty()) figure_->reveal(matches[match_].second);
    if (scene().data) searchOtherFamilies(wanted, sizeOf(matches), isPastLast);
}

void HistoryView::searchOtherFamilies(const std::string& wanted, int matches, bool goes) {
    const auto look = [scene = study().scene(), wanted](const Progress& progress) {
        if (scene->entry() == nullptr) return std::vector<int>(); // all are in the figure
        std::vector<int> others = familiesMentioning(*scene->data, wanted, progress);
        std::erase(others, scene->state.family);
        std::ranges::rotate(others, std::ranges::upper_bound(others, scene->state.family));
        return others;
    };
    searching_.start(look, [this, matches, goes, data = scene().data](const std::vector<int>& others) {
        if (data != scene().data) return;
        if (goes && !others.empty()) {
            bound_ = others[0];
            return commands::showFamily(study(), others[0]);
        }
        std::string words = concat(match_ + 1, " of ", matches);
        if (matches > 0 && !others.empty())
            words += ", and in " + counted(sizeOf(others), "more family", "more families");
        if (matches > 1 || !others.empty()) words += "; Enter for the next";
        if (matches == 0 && others.empty()) words = "Not in any family";
        else if (matches == 0) words = "Enter goes to " + data->families[others[0]].name;
        found_->setText(qt(words));
        found_->setToolTip(asPlainTip(qt(words)));
    });
}

} // namespace reticule
