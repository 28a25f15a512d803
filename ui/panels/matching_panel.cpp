#include "ui/panels/matching_panel.h"

#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QModelIndex>
#include <QObject>
#include <QSignalBlocker>
#include <QStyleOptionViewItem>
#include <QStyledItemDelegate>
#include <QWidget>

#include <algorithm>
#include <array>
#include <span>
#include <tuple>

namespace reticule {
namespace {

constexpr int mostSuggestions = 3000;
constexpr int longestBurnIn = 1'000'000'000;
constexpr int speciesColumn = 1;

/// Edits a cell with a list of the species.
class SpeciesDelegate : public QStyledItemDelegate {
public:
    SpeciesDelegate(const Study& study, QObject* parent) : QStyledItemDelegate(parent), study_(study) {}

    QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                          const QModelIndex& /*index*/) const override {
        auto* box = named(new QComboBox(parent), "Species of the gene");
        box->addItem({});
        if (study_.scene()->data)
            for (const SpeciesId x : study_.scene()->network().leaves())
                box->addItem(qt(study_.scene()->network()[x].name));
        box->model()->sort(0);
        connect(box, &QComboBox::activated, box, &QWidget::clearFocus); // which commits it
        return box;
    }

private:
    const Study& study_;
};

} // namespace

MatchingPanel::MatchingPanel(Study& owner)
    : StudyView(owner), summary_(named(plainLabel(), "Matching summary")), rule_(named(new QComboBox, "Name rule")),
      pattern_(named(new QLineEdit, "Name pattern")),
      prune_(
          checkBox("Prune unknown", "Drop the genes that have no species",
                   [this](bool on) { edit("Pruning", [&](Inputs& inputs) { inputs.matching.pruneUnknown = on; }); })),
      pruneSpecies_(
          checkBox("Prune species", "Drop the species that have no gene in any family",
                   [this](bool on) { edit("Pruning species", [&](Inputs& inputs) { inputs.pruneSpecies = on; }); })),
      forget_(button("Reset", "Forget the map and the species assigned by hand",
                     [this] {
                         edit("Resetting the matching", [](Inputs& inputs) {
                             inputs.maps.clear();
                             inputs.matching = {};
                         });
                     })),
      accept_(
          button("Accept suggestions", "Give each unknown gene the nearest species", [this] { acceptSuggestions(); })),
      table_(rowTable("Gene matching")),
      model_(new RowModel(table_, {"Gene", "Species (double-click to assign)", "Found by", "Family"})),
      job_(owner.activity(), "Listing genes") {
    for (std::size_t rule = 0; rule < nameRuleIds.size(); ++rule)
        rule_->addItem(qt(describe(static_cast<NameRule>(rule))));
    rule_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    rule_->setMinimumContentsLength(18);
    pattern_->setPlaceholderText("Pattern: *_{species}_*");
    pattern_->setToolTip(asPlainTip("{species} stands for the species, and * for anything."));
    QHBoxLayout* bar = addBar();
    bar->addWidget(plainLabel("A name", false));
    bar->addWidget(rule_, 1);
    bar->addWidget(pattern_, 1);
    bar->addWidget(button("Load map…", "A table of genes and their species", [this] { emit mapRequested(); }));
    bar->addWidget(prune_);
    addReadingBar();
    bar = addBar();
    bar->addWidget(summary_, 1);
    bar->addWidget(accept_);
    bar->addWidget(forget_);
    column()->addWidget(table_, 1);
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table_->setItemDelegateForColumn(speciesColumn, new SpeciesDelegate(owner, this));
    model_->setEditor(speciesColumn, [this](int row, const QString& species) {
        edit("Assigning a gene",
             [&](Inputs& inputs) { assign(listing_, listing_.rows[row], species.toStdString(), inputs); });
    });
    connect(rule_, &QComboBox::activated, this, [this](int rule) {
        edit("Change of name rule", [&](Inputs& inputs) { inputs.matching.rule = static_cast<NameRule>(rule); });
    });
    connect(pattern_, &QLineEdit::textEdited, this, [this](const QString& text) {
        if (!text.isEmpty() && !text.contains(qt(speciesPlaceholder)))
            return summary_->setText("A pattern needs {species} where the species is, and * for anything else.");
        edit("Change of pattern", [&](Inputs& inputs) {
            std::tie(inputs.matching.rule, inputs.matching.pattern) =
                std::pair(text.isEmpty() ? NameRule::Infer : NameRule::Pattern, text.toStdString());
        });
    });
}

void MatchingPanel::addReadingBar() {
    replicates_ =
        checkBox("Replicates", "Each gene file holds bootstrap or posterior trees of one family", [this](bool on) {
            edit("Reading as replicates", [&](Inputs& inputs) {
                inputs.replicates = on;
                inputs.burnIn = 0;
            });
        });
    burnIn_ = named(new QSpinBox, "Burn-in");
    burnIn_->setRange(0, longestBurnIn);
    burnIn_->setToolTip(asPlainTip("How many trees to leave out, from the start of each file"));
    burnIn_->setKeyboardTracking(false); // each value reads every file again
    connect(burnIn_, &QSpinBox::valueChanged, this,
            [this](int trees) { edit("Change of burn-in", [&](Inputs& inputs) { inputs.burnIn = trees; }); });
    cophylogeny_ =
        checkBox("Parasites and hosts", "The genes are parasites, and the map may give each several hosts",
                 [this](bool on) { edit("Parasites and hosts", [&](Inputs& inputs) { inputs.cophylogeny = on; }); });
    // A refused change leaves the scene as it was, and the controls must say so.
    connect(&study(), &Study::refused, this, &MatchingPanel::showReading);
    QHBoxLayout* bar = addBar();
    bar->addWidget(replicates_);
    bar->addWidget(plainLabel("Burn-in", false));
    bar->addWidget(burnIn_);
    bar->addStretch();
    bar->addWidget(cophylogeny_);
    bar->addWidget(pruneSpecies_);
}

void MatchingPanel::showReading() {
    const Inputs& inputs = study().state().inputs;
    const QSignalBlocker blocker(burnIn_);
    replicates_->setChecked(inputs.replicates);
    cophylogeny_->setChecked(inputs.cophylogeny);
    burnIn_->setEnabled(inputs.replicates);
    if (burnIn_->value() != inputs.burnIn) burnIn_->setValue(inputs.burnIn);
}

void MatchingPanel::edit(const QString& title, const std::function<void(Inputs&)>& change) {
    study().forgetTriedInputs();
    commands::editInputs(study(), title, change);
}

MatchingPanel::Listing MatchingPanel::listingOf(const std::shared_ptr<const Dataset>& data, const Progress& progress) {
    Listing listing{data, {}, data->matching.ambiguity.value_or(data->matchingSummary)};
    if (data->matching.unknown > 0)
        listing.summary += concat(' ', counted(data->matching.unknown, "gene"), " found none.");
    for (int family = 0; family < sizeOf(data->matching.byTree); ++family)
        for (const GeneMatch& match : data->matching.byTree[family]) listing.rows.push_back({&match, family});
    std::ranges::stable_partition(listing.rows, [](const Row& row) { return row.match->isUnknown(); });
    const SpeciesNames names(data->species->network);
    for (Row& row : std::span(listing.rows).first(std::min(data->matching.unknown, mostSuggestions))) {
        progress.check();
        row.suggestion = names.nearest(row.match->stated.empty() ? row.match->gene : row.match->stated);
    }
    return listing;
}

RowModel::Cell MatchingPanel::cellOf(int index, int column) const {
    static constexpr std::array sources{"", "hand", "the map", "its species tag", "its name", "marked as lost"};
    const Row& row = listing_.rows[index];
    const GeneMatch& match = *row.match;
    const Network& network = listing_.data->species->network;
    if (column == 0) return {qt(match.gene), {}, {}, match.isUnknown()};
    if (column == speciesColumn) return {match.species == noSpecies ? "" : qt(network[match.species].name)};
    if (column == 3) return {qt(listing_.data->families[row.family].name), row.family};
    if (!match.isUnknown()) return {sources[static_cast<std::size_t>(match.source)]};
    return {qt(row.suggestion == noSpecies ? "unknown" : concat("unknown; perhaps ", network[row.suggestion].name)),
            {},
            {},
            true};
}

void MatchingPanel::assign(const Listing& listing, const Row& row, const std::string& species, Inputs& inputs) {
    const std::vector<GeneMatch>& leaves = listing.data->matching.byTree[row.family];
    const int own = static_cast<int>(row.match - leaves.data());
    int first = own;
    while (leaves[first].isFurtherHost) --first;
    std::vector<std::string> homes{leaves[first].stated};
    for (int i = first + 1; i < sizeOf(leaves) && leaves[i].isFurtherHost; ++i) homes.push_back(leaves[i].stated);
    // Several hosts of one parasite may be put right in one edit.
    if (const auto hand = inputs.matching.assigned.find(row.match->gene); hand != inputs.matching.assigned.end())
        if (auto edited = splitAt(hand->second, "\t"); edited.size() == homes.size()) homes = std::move(edited);
    homes[own - first] = species;
    std::erase(homes, "");
    if (homes.empty()) inputs.matching.assigned.erase(row.match->gene);
    else inputs.matching.assigned[row.match->gene] = joined(homes, "\t");
}

void MatchingPanel::acceptSuggestions() {
    edit("Accepting suggestions", [this](Inputs& inputs) {
        for (const Row& row : listing_.rows)
            if (row.suggestion != noSpecies)
                assign(listing_, row, listing_.data->species->network[row.suggestion].name, inputs);
    });
}

void MatchingPanel::refresh() {
    const Inputs& inputs = scene().state.inputs;
    setEnabled(scene().data && !inputs.genes.empty());
    rule_->setCurrentIndex(static_cast<int>(inputs.matching.rule));
    if (!pattern_->hasFocus()) pattern_->setText(qt(inputs.matching.pattern));
    prune_->setChecked(inputs.matching.pruneUnknown);
    pruneSpecies_->setChecked(inputs.pruneSpecies);
    showReading();
    forget_->setVisible(!inputs.maps.empty() || !inputs.matching.assigned.empty());
    if (listing_.data == scene().data) return job_.cancel();
    const auto show = [this](Listing listing) {
        model_->setRows(0, {});
        listing_ = std::move(listing);
        model_->setRows(sizeOf(listing_.rows), [this](int row, int column) { return cellOf(row, column); });
        summary_->setText(qt(listing_.summary));
        accept_->setVisible(
            std::ranges::any_of(listing_.rows, [](const Row& row) { return row.suggestion != noSpecies; }));
    };
    job_.start([data = isEnabled() ? scene().data : nullptr](
                   const Progress& progress) { return data ? listingOf(data, progress) : Listing(); },
               show);
}

} // namespace reticule
