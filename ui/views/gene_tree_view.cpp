#include "ui/views/gene_tree_view.h"

#include "core/base/text.h"
#include "core/layout/gene_tree_figure.h"
#include "ui/render/figures.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"
#include "ui/views/species_picker.h"

#include <QHBoxLayout>
#include <QListView>
#include <QSignalBlocker>

#include <algorithm>

namespace reticule {
namespace {

// The first three entries of the root box are the values of RootChoice.
constexpr int onOutgroup = 3;
constexpr int byHand = 4;

const char* hintFor(const Scene& scene) {
    if (scene.vocabulary() == Vocabulary::Parasites) return "Click an edge to root there, or a parasite for its hosts.";
    return "Click an edge to root there, or a gene for its orthologs.";
}

} // namespace

GeneTreeView::GeneTreeView(Study& owner)
    : StudyView(owner), figure_(new Canvas(owner.activity(), "Gene tree")), root_(named(new QComboBox, "Gene root")),
      collapse_(named(new QSlider(Qt::Horizontal), "Collapse threshold")), threshold_(plainLabel({}, false)),
      note_(hintLabel(hintFor(scene()))), drawing_(owner.activity(), "Drawing the gene tree"),
      pricing_(owner.activity(), "Pricing the roots") {
    adopt(figure_, &drawing_);
    figure_->setFitRange(0.2, 1.3);
    root_->addItems({"As in the file, if it has one", "As in the file, always", "Where the model puts it",
                     "On an outgroup…", "Where I clicked"});
    collapse_->setRange(0, 100);
    collapse_->setPageStep(10);
    collapse_->setMinimumWidth(90);
    collapse_->setToolTip(asPlainTip("Edges with less support than this are collapsed, and the model resolves them."));
    threshold_->setMinimumWidth(threshold_->fontMetrics().horizontalAdvance("below 100%"));
    QHBoxLayout* bar = addBar();
    bar->addWidget(plainLabel("Root", false));
    bar->addWidget(root_);
    bar->addSpacing(8);
    bar->addWidget(plainLabel("Collapse edges", false));
    bar->addWidget(collapse_, 1);
    bar->addWidget(threshold_);
    column()->addWidget(figure_, 1);
    addBar()->addWidget(note_);
    connect(root_, &QComboBox::activated, this, &GeneTreeView::chooseRoot);
    connect(collapse_, &QSlider::valueChanged, this, [this](int value) {
        study().change(
            "Collapsing edges",
            [&](StudyState& state) {
                state.settings.collapse = value;
                state.resetChoices();
            },
            "collapse");
    });
    connect(figure_, &Canvas::clicked, this, &GeneTreeView::click);
    connect(figure_, &Canvas::roomChanged, this, &GeneTreeView::invalidate);
    connect(figure_, &Canvas::hovered, this, &GeneTreeView::hover);
    connect(&owner, &Study::stateChanged, this, &GeneTreeView::showSettings);
    connect(&owner, &Study::hoverChanged, this, &GeneTreeView::refreshHighlights);
    connect(&owner, &Study::selectionChanged, this, [this] {
        if (selectedGene() != drawnGene_) invalidate();
        refreshHighlights();
    });
}

void GeneTreeView::makePlain() {
    isPlain_ = true;
    for (QWidget* child : findChildren<QWidget*>(Qt::FindDirectChildrenOnly))
        if (child != figure_) child->hide();
}

GeneId GeneTreeView::selectedGene() const {
    return study().selection().node < 0 ? noGene : (*scene().history())[study().selection().node].gene;
}

void GeneTreeView::showSettings() {
    const StudyState& state = study().state();
    const bool clicked = state.roots.contains(state.family);
    const QSignalBlocker blocker(collapse_);
    dynamic_cast<QListView&>(*root_->view()).setRowHidden(byHand, !clicked);
    root_->setCurrentIndex(clicked                                ? byHand
                           : !state.settings.geneOutgroup.empty() ? onOutgroup
                                                                  : static_cast<int>(state.settings.root));
    collapse_->setValue(static_cast<int>(std::clamp(state.settings.collapse, 0.0, 100.0)));
    threshold_->setText(state.settings.collapse > 0 ? qt(concat("below ", state.settings.collapse, '%')) : "none");
}

void GeneTreeView::chooseRoot(int choice) {
    const auto apply = [this](RootChoice root, const std::vector<std::string>& outgroup) {
        study().change("Change of root", [&](StudyState& state) {
            state.roots.erase(state.family);
            state.settings.root = root;
            state.settings.geneOutgroup = outgroup;
            state.resetChoices();
        });
    };
    if (choice < onOutgroup) apply(static_cast<RootChoice>(choice), {});
    if (choice == onOutgroup && scene().data) {
        std::vector<std::string> names;
        for (const SpeciesId x : scene().network().leaves()) names.push_back(scene().network()[x].name);
        pickSpecies(this, "Root each gene tree on these species. A family that lacks them is skipped.", names,
                    study().state().settings.geneOutgroup,
                    [=](const auto& chosen) { apply(RootChoice::Default, chosen); });
    }
    showSettings();
}

void GeneTreeView::refresh() {
    showSettings();
    const bool editable = !scene().state.inputs.reconciliations;
    root_->setEnabled(editable);
    collapse_->setEnabled(editable);
    note_->setText(editable ? hintFor(scene()) : "Click a gene for its orthologs.");
    if (priced_ != scene().switched) {
        priced_ = scene().switched;
        rootCosts_.reset();
        pricing_.cancel();
        if (priced_ && !scene().interim && !isPlain_)
            pricing_.start(
                [answer = priced_](const Progress& progress) {
                    return std::make_shared<const RootCosts>(answer->rootingCosts(progress));
                },
                [this](std::shared_ptr<const RootCosts> costs) {
                    rootCosts_ = std::move(costs);
                    invalidate();
                });
    }
    draw();
}

void GeneTreeView::draw() {
    drawnGene_ = selectedGene();
    if (!scene().chosen || scene().entry() == nullptr) {
        drawing_.cancel();
        return figure_->setMessage(scene().chosen ? "Choose one family to see its gene tree." : "");
    }
    FigureOptions options = scene().state.figure;
    options.room = figure_->room();
    drawing_.start(
        [scene = study().scene(), options, costs = rootCosts_, gene = drawnGene_](const Progress& progress) {
            return std::make_shared<const Drawing>(
                geneTreeFigureOf({*scene->answer, *scene->chosen, costs.get(), gene}, options, progress));
        },
        [this, scene = study().scene()](DrawingPtr drawing) {
            const bool sameFamily = drawn_ && drawn_->entry() == scene->entry();
            drawn_ = scene;
            figure_->setDrawing(std::move(drawing));
            if (!sameFamily) figure_->rewind();
            refreshHighlights();
        });
}

void GeneTreeView::click(const Item& item) {
    if (drawn_ != study().scene()) return;
    if (item.kind != Item::Lineage || isPlain_ || scene().state.inputs.reconciliations || study().isBehind())
        return study().select(study().focusOn(item));
    study().change("Rerooting", [&](StudyState& state) {
        state.roots[state.family] = scene().history()->genesBelow(item.index);
        state.resetChoices();
    });
}

void GeneTreeView::hover(const Item& item) {
    if (drawn_ != study().scene()) return;
    study().setHover(item.kind == Item::Node ? study().focusOn(item) : Focus{});
    if (scene().state.inputs.reconciliations) return;
    const bool isEdge = item.kind == Item::Lineage && rootCosts_;
    const auto cost = isEdge ? rootCosts_->find(edgeName(scene().keys[item.index].genes, scene().keys[0].genes))
                             : RootCosts::const_iterator();
    note_->setText(isEdge && cost != rootCosts_->end() ? qt(concat("With the root on this edge the cost is ",
                                                                   formatCost(cost->second), ". Click to root here."))
                                                       : hintFor(scene()));
}

void GeneTreeView::refreshHighlights() {
    const auto marking = [this](const Focus& focus) {
        return [node = drawn_ == study().scene() ? focus.node : -1](const Item& item) {
            return item == Item{Item::Node, node};
        };
    };
    figure_->setHighlights(marking(study().selection()), marking(study().hover()));
}

} // namespace reticule
