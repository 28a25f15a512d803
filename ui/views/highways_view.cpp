#include "ui/views/highways_view.h"

#include "core/base/text.h"
#include "core/io/newick_writer.h"
#include "core/layout/analyses/highway_figure.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/views/controls.h"
#include "ui/views/species_picker.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QLineF>
#include <QPainter>
#include <QPen>
#include <QSplitter>
#include <QTimer>

#include <algorithm>
#include <array>
#include <utility>

namespace reticule {
namespace {

const char* const hint = "Drag from one branch to another to propose a highway.";

} // namespace

/// Dragging from a branch draws a highway.
class HighwaysView::Tree : public Canvas {
public:
    explicit Tree(HighwaysView& view) : Canvas(view.study().activity(), "Highways"), view_(view) {
        connect(this, &Canvas::hovered, this, [this](const Item& item) {
            setHighlights({}, [item, from = from_](const Item& each) {
                return each.index == item.index || (from && each.index == from.index);
            });
        });
    }

protected:
    bool beginDrag(QPointF position) override {
        from_ = itemAt(position);
        line_ = {toQt(toDrawing(position)), toQt(toDrawing(position))};
        return static_cast<bool>(from_);
    }

    void dragTo(QPointF position, bool finished) override {
        line_.setP2(toQt(toDrawing(position)));
        update();
        if (!finished) return;
        const Item from = std::exchange(from_, {});
        if (const Item to = itemAt(position); to && to.index != from.index)
            view_.propose(SpeciesId{from.index}, SpeciesId{to.index});
    }

    void paintOver(QPainter& painter) override {
        painter.setPen(QPen(colourOf(Ink::Transfer, {isDark()}), 2.2, Qt::DashLine));
        if (from_) painter.drawLine(line_);
    }

private:
    HighwaysView& view_;
    Item from_;
    QLineF line_;
};

HighwaysView::HighwaysView(Study& owner)
    : StudyView(owner), figure_(new Tree(*this)), table_(rowTable("Highway rows")),
      model_(new RowModel(table_, {"Highways", "Mean cost", "Saves", "On best tree", "Families"})),
      shares_(new FamilyShares(owner, "Families that use the highways", "Saves")), note_(hintLabel(hint)),
      steps_(named(new QSpinBox, "Highways to search for")),
      clear_(button("Clear", "Forget the candidates and the search",
                    [this] {
                        study().change("Clearing highways", [](StudyState& state) {
                            state.candidates.clear();
                            state.views.highwaySteps = 0;
                        });
                    })),
      scoring_(owner.activity(), "Scoring highways"), drawing_(owner.activity(), {}) {
    adopt(figure_, &scoring_);
    steps_->setRange(1, 9);
    steps_->setValue(2);
    steps_->setPrefix("for ");
    rowButtons_ = {
        button("Adopt", "Make this row the study's species network", [this] { adoptRow(); }),
        button("Save…", "Save this row's network as extended Newick", [this] { emit saveRequested(newickOfRow()); })};
    QHBoxLayout* bar = addBar();
    bar->addWidget(note_, 1);
    bar->addWidget(button("Add…", "Propose a highway by the names of its branches", [this] { askForHighway(); }));
    bar->addWidget(clear_);
    bar->addWidget(button("Search", "Try every pair of branches, add the best highway, and do so again",
                          [this] { search(steps_->value()); }));
    bar->addWidget(steps_);
    for (QToolButton* each : rowButtons_) bar->addWidget(each);
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    auto* lists = new QSplitter;
    lists->addWidget(table_);
    lists->addWidget(shares_);
    lists->setSizes({3000, 1100});
    auto* splitter = new QSplitter(Qt::Vertical);
    splitter->addWidget(figure_);
    splitter->addWidget(lists);
    splitter->setSizes({3000, 1700});
    column()->addWidget(splitter, 1);
    connect(model_, &RowModel::chosen, this, &HighwaysView::showRow);
    connect(figure_, &Canvas::roomChanged, this, [this] {
        if (answer_ && figure_->drawing() && !scoring_.isRunning()) showRow(row_);
    });
    connect(shares_, &FamilyShares::opened, this, &HighwaysView::familyOpened);
    connect(&scoring_, &Job::stopped, this, [this] { search(0); });
    connect(&scoring_, &Job::failed, this, [this] { search(0); });
}

HighwaysView::Scores HighwaysView::answerTo(const Question& question, const Scores* last, const Progress& progress) {
    Scores answer{question, principalTree(question.batch.species)};
    for (const auto& [donor, recipient] : question.candidates)
        answer.candidates.push_back({findBranch(*answer.tree, donor), findBranch(*answer.tree, recipient)});
    const HighwayScorer scorer(question.batch, progress);
    answer.rows = scorer.table(answer.candidates, 2, progress);
    if (question.steps > 0)
        answer.searched =
            last != nullptr && last->question.batch == question.batch && last->question.steps == question.steps
                ? last->searched
                : scorer.search(question.steps, progress);
    addNewRows(answer.rows, answer.searched);
    return answer;
}

void HighwaysView::refresh() {
    clear_->setEnabled(!scene().state.candidates.empty() || scene().state.views.highwaySteps > 0);
    const bool usable = scene().data && !scene().state.inputs.genes.empty() && !scene().state.inputs.reconciliations;
    Question question{usable ? batchOf(scene().state, *scene().data) : Batch(), scene().state.candidates,
                      scene().state.views.highwaySteps};
    question.batch.settings.model = &highwayModel(false); // both models along arcs are scored, whichever is chosen
    question.batch.settings.method = Method::Parsimony;
    question.batch.settings.rates.reset();
    question.batch.settings.costs = scene().state.settings.costs;

    if (std::exchange(asked_, question) == question && (figure_->drawing() || scoring_.isRunning()))
        return answer_ && !scoring_.isRunning() ? showRow(row_) : void();
    drawing_.cancel();
    table_->setEnabled(false);
    shares_->showShares({});
    for (QToolButton* each : rowButtons_) each->setEnabled(false);
    if (!usable) {
        scoring_.cancel();
        model_->setRows(0, {});
        answer_.reset();
        return figure_->setMessage(scene().chosen ? "Highways need gene trees, not another program's histories." : "");
    }
    figure_->setDimmed(true);
    scoring_.start(
        [question, last = answer_](const Progress& progress) {
            return std::make_shared<const Scores>(answerTo(question, last.get(), progress));
        },
        [this](std::shared_ptr<const Scores> answer) { showAnswer(std::move(answer)); });
}

void HighwaysView::showAnswer(std::shared_ptr<const Scores> answer) {
    const bool proposedOne = answer_ && answer->candidates.size() == answer_->candidates.size() + 1;
    answer_ = std::move(answer);
    const std::vector<HighwayRow>& rows = answer_->rows;
    table_->setEnabled(true);
    model_->setRows(sizeOf(rows), [answer = answer_](int index, int column) -> RowModel::Cell {
        const HighwayRow& row = answer->rows[index];
        const std::array numbers{row.onNetwork, answer->rows[0].onNetwork - row.onNetwork, row.onSwitching,
                                 static_cast<double>(row.savings.size())};
        if (column == 0) return {qt(describe(row.network.highways(), answer->tree->network))};
        return {QString::number(numbers[column - 1], 'f', column == 4 ? 0 : 3), numbers[column - 1]};
    });
    // The highway that was just drawn, or else the best row.
    auto shown = proposedOne ? std::ranges::find(rows, std::vector{answer_->candidates.back()},
                                                 [](const HighwayRow& row) { return row.network.highways(); })
                             : rows.end();
    if (shown == rows.end()) shown = std::ranges::min_element(rows, {}, &HighwayRow::onNetwork);
    note_->setText(answer_->question.batch.species->network.isTree()
                       ? hint
                       : "Drag between two branches of the network's principal tree.");
    if (scene().account.supports.areProbabilities) note_->setText("Highways are scored by cost, not by probability.");
    showRow(static_cast<int>(shown - rows.begin()));
    QTimer::singleShot(0, table_,
                       [this] { table_->scrollTo(table_->currentIndex()); }); // once it has laid out its rows
}

void HighwaysView::showRow(int index) {
    const HighwayRow& row = answer_->rows[index];
    const bool bare = row.network.highways().empty();
    if (std::exchange(row_, index) != index || !rowButtons_[0]->isEnabled()) {
        std::vector<std::pair<int, double>> savings;
        savings.reserve(row.savings.size());
        for (const auto& [family, saving] : row.savings)
            savings.emplace_back(family, static_cast<double>(saving) / unitCost);
        shares_->showShares(bare ? "" : qt("Used by " + counted(sizeOf(savings), "family", "families")), savings,
                            answer_->question.batch);
    }
    model_->showCurrent(index);
    for (QToolButton* each : rowButtons_) each->setEnabled(!bare);
    figure_->draw(drawing_, [answer = answer_, index, figure = scene().state.figure](const Room& room) {
        FigureOptions options = figure;
        options.room = room;
        return std::make_shared<const Drawing>(drawHighways(*answer->tree, answer->rows[index], answer->candidates,
                                                            options, measureIn(options.fontFamily)));
    });
}

void HighwaysView::search(int steps) {
    if (steps > 0 && steps == study().state().views.highwaySteps) return invalidate();
    study().change("Searching for highways", [&](StudyState& state) { state.views.highwaySteps = steps; });
}

void HighwaysView::propose(SpeciesId donor, SpeciesId recipient) {
    if (!answer_ || !scene().data || answer_->question.batch.species != scene().data->species ||
        std::max(donor, recipient) >= answer_->tree->network.size())
        return;
    const Species& tree = *answer_->tree;
    if (tree.ancestry.related(donor, recipient))
        return note_->setText("One of those branches descends from the other. Choose two that lived side by side.");
    const std::pair candidate(branchId(tree.network, donor), branchId(tree.network, recipient));
    study().change("Proposing a highway", [&](StudyState& state) {
        std::erase(state.candidates, std::pair(candidate.second, candidate.first));
        if (std::ranges::count(state.candidates, candidate) == 0) state.candidates.push_back(candidate);
    });
}

void HighwaysView::askForHighway() {
    if (!answer_) return;
    std::vector<std::string> names;
    for (const SpeciesId x : answer_->tree->network.upwards()) names.push_back(branchName(answer_->tree->network, x));
    pickPair(this, names, [this](int donor, int recipient) { propose(SpeciesId{donor}, SpeciesId{recipient}); });
}

std::string HighwaysView::newickOfRow() const { return writeNetwork(answer_->rows[row_].network.network(), "LGT"); }

void HighwaysView::adoptRow() {
    Inputs inputs = study().state().inputs;
    // Under another name it would start another study.
    inputs.species = decode(inputs.species.name, writeNetwork(answer_->rows[row_].network.network(), "LGT", false));
    inputs.speciesIndex = 0;
    inputs.speciesOptions = {};
    study().changeInputs(
        "Adopting highways", [inputs] { return inputs; }, {},
        [](StudyState& state) {
            state.settings.model = &highwayModel(false);
            state.views.highwaySteps = 0;
            // These know inner nodes by names that the new arcs shift.
            state.pins.clear();
            state.familyPins.clear();
            state.candidates.clear();
            state.figure.rotated.reset();
            state.figure.folded.clear();
        });
    emit adopted();
}

} // namespace reticule
