#include "ui/panels/reticulation_panel.h"

#include "core/base/digits.h"
#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/branch_hover.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QMenu>
#include <QSizePolicy>
#include <QVBoxLayout>

#include <algorithm>

namespace reticule {

ReticulationPanel::ReticulationPanel(Study& owner)
    : StudyView(owner), ties_(named(plainLabel(), "Tied switchings")), table_(rowTable("Reticulations")),
      model_(new RowModel(table_, {"Name", "From the side of", "Flip"})),
      flip_(button("Flip", "Give the selected reticulation its other parent, in this family (its row's number, 1 to 9)",
                   [this] { commands::flip(study(), current()); })),
      pin_(button("Pin", "Hold the selected reticulation where it is in this family, or let it go",
                  [this] { commands::togglePin(study(), current()); })),
      best_(button("Best", "Lift every pin that holds this family (B)", [this] { commands::clearPins(study()); })),
      next_(button("Next", "The next tied switching (N)", [this] { commands::nextSwitching(study()); })),
      secondary_(named(plainLabel(), "Secondary arc")),
      swap_(button("Swap arcs", "Make the secondary arc the principal one",
                   [this] { commands::swapPrincipal(study(), current()); })) {
    auto* forAll = new QMenu(pin_);
    forAll->addAction("Pin for all families", this, [this] { commands::pinForAll(study(), current()); });
    pin_->setMenu(forAll);
    pin_->setPopupMode(QToolButton::MenuButtonPopup);
    column()->addWidget(content_);
    auto* layout = new QVBoxLayout(content_);
    layout->setContentsMargins({});
    layout->addWidget(heading("Reticulations"));
    layout->addWidget(ties_);
    layout->addWidget(table_);
    auto* buttons = new QHBoxLayout;
    buttons->setSpacing(3);
    buttons->addWidget(flip_);
    buttons->addWidget(pin_);
    buttons->addStretch();
    buttons->addWidget(best_);
    buttons->addWidget(next_);
    layout->addLayout(buttons);
    auto* arcs = new QHBoxLayout;
    arcs->addWidget(secondary_, 1);
    arcs->addWidget(swap_);
    layout->addLayout(arcs);
    table_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
    table_->horizontalHeader()->setSectionResizeMode(1, QHeaderView::Stretch);
    table_->setColumnWidth(0, fontMetrics().horizontalAdvance("LGT10") + 14);
    table_->setColumnWidth(2, fontMetrics().horizontalAdvance("pinned +10") + 10);
    connect(model_, &RowModel::chosen, this, [this](int row) {
        row_ = row;
        study().select({.species = current()});
    });
    table_->setTextElideMode(Qt::ElideMiddle); // long names of one genus differ at their ends
    lightBranchUnder(*table_, owner, [this](const QModelIndex& cell) {
        if (shown_ != study().scene()) return noSpecies;
        const SpeciesId hybrid = shown_->network().reticulations()[model_->rowOf(cell)];
        if (cell.column() != 1) return hybrid;
        const int position = commands::hasToggles(*shown_) ? commands::handleState(study(), hybrid).position : 0;
        return shown_->network()[hybrid].arcs[position].parent;
    });

    connect(table_, &QTableView::activated, this, [this] { commands::flip(study(), current()); });
    connect(&owner, &Study::pricesChanged, this, &ReticulationPanel::refreshRows);
    connect(&owner, &Study::selectionChanged, this, &ReticulationPanel::refreshRows);
}

SpeciesId ReticulationPanel::current() const { return shown_->network().reticulations()[row_]; }

RowModel::Cell ReticulationPanel::cellOf(int row, int column) const {
    const Network& network = shown_->network();
    const SpeciesId hybrid = network.reticulations()[row];
    if (column == 0) return {qt(network[hybrid].name), row};
    if (shown_ != study().scene() || !commands::hasToggles(*shown_))
        return {column == 1 ? qt(parentName(network, hybrid, network.parent(hybrid))) : ""};
    const HandleState state = commands::handleState(study(), hybrid);
    const QString tip = qt(commands::explainHandle(study(), hybrid));
    if (column == 1) return {qt(parentName(network, hybrid, network[hybrid].arcs[state.position].parent)), {}, tip};
    return {qt((state.pinned ? "pinned " : "") + state.price), parseNumber(state.price).value_or(0), tip};
}

void ReticulationPanel::refresh() {
    const bool hasAny = scene().data && !scene().network().isTree();
    content_->setVisible(hasAny);
    if (!hasAny || !shown_ || shown_->data != scene().data) model_->setRows(0, {});
    shown_ = hasAny ? study().scene() : nullptr;
    if (!hasAny) return;
    const int rows = sizeOf(scene().network().reticulations());
    row_ = std::min(row_, rows - 1);
    if (model_->rowCount() == 0) model_->setRows(rows, [this](int row, int column) { return cellOf(row, column); });
    table_->setFixedHeight(table_->horizontalHeader()->sizeHint().height() +
                           std::min(rows, 6) * table_->verticalHeader()->defaultSectionSize() +
                           2 * table_->frameWidth());

    const bool toggles = commands::hasToggles(scene());
    const Ties* ties = toggles ? scene().answer->ties() : nullptr;
    for (QToolButton* each : {flip_, pin_, best_, next_}) each->setVisible(toggles);
    const bool weighs = scene().account.supports.areProbabilities;
    next_->setVisible(toggles && !weighs);
    model_->setHeader(2, weighs ? "Chance" : "Flip");
    table_->setColumnHidden(2, !toggles);
    const bool isFree = pinsOf(scene().state, scene().state.family).empty();
    best_->setEnabled(!isFree || !scene().state.switching.empty());
    next_->setEnabled(ties != nullptr && ties->listed() != "1");
    const std::string& index = scene().state.switchingIndex;
    const std::string resolved = scene().species().unresolved ? " at this resolution" : "";
    const std::string pinned = resolved + (isFree ? "." : ", given the pins.");
    if (!toggles)
        ties_->setText(scene().answer ? "Each copy may take either parent. The principal ones are:"
                                      : "The principal parents are:");
    else if (weighs)
        ties_->setText(isFree ? "Each parent in use, with its probability:"
                              : "Each parent in use, with its probability if nothing were pinned:");
    else if (ties == nullptr)
        ties_->setText(scene().interim ? "Searching…" : "The search was stopped, so ties are not counted.");
    else if (ties->count() == "1") ties_->setText(qt("One switching is best" + pinned));
    else if (digits::isIndex(index, ties->listed()))
        ties_->setText(qt(concat("Number ", readable(digits::plus(index, 1)), " of ", readable(ties->count()),
                                 " tied switchings", pinned)));
    else ties_->setText(qt(concat(readable(ties->count()), " switchings tie", pinned)));
    refreshRows();
}

void ReticulationPanel::refreshRows() {
    if (shown_ != study().scene()) return;
    const Network& network = scene().network();
    if (const auto found = std::ranges::find(network.reticulations(), study().selection().species);
        found != network.reticulations().end())
        row_ = static_cast<int>(found - network.reticulations().begin());
    model_->rowsChanged();
    model_->showCurrent(row_);
    pin_->setText(commands::pinCommand(study(), current()));
    const bool matters = settingsOf(scene().state, *scene().data->species).model->hasTransfers();
    secondary_->setVisible(matters);
    swap_->setVisible(matters);
    std::vector<std::string> donors;
    for (std::size_t i = 1; i < network[current()].arcs.size(); ++i)
        donors.push_back(parentName(network, current(), network[current()].arcs[i].parent));
    secondary_->setText(
        qt(concat(network[current()].name, "'s secondary arc comes from ", joined(donors, " and from "), ".")));
}

} // namespace reticule
