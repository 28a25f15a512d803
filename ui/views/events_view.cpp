#include "ui/views/events_view.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QLineEdit>

#include <algorithm>

namespace reticule {

EventsView::EventsView(Study& owner)
    : StudyView(owner), table_(rowTable("Events")),
      model_(new RowModel(table_, {"Event", "Branch", "Recipient or loser", "Support", "Shown", "Genes"})),
      note_(hintLabel()), job_(owner.activity(), "Listing events") {
    auto* filter = named(new QLineEdit, "Filter events");
    filter->setPlaceholderText("Filter");
    filter->setClearButtonEnabled(true);
    filter->setMaximumWidth(220);
    QHBoxLayout* bar = addBar();
    bar->addWidget(filter, 1);
    bar->addWidget(note_, 1);
    column()->addWidget(table_, 1);
    table_->horizontalHeader()->setStretchLastSection(true);
    for (int column = 0; const int characters : {16, 22, 30, 12, 9})
        table_->setColumnWidth(column++, characters * fontMetrics().averageCharWidth() + 8);
    connect(filter, &QLineEdit::textChanged, model_, &RowModel::setFilter);
    connect(model_, &RowModel::chosen, this, [this](int row) {
        const EventKey event = listing_->list.rows()[row].key;
        if (listing_->scene->answer == scene().answer) commands::showEvent(study(), event);
    });
    // The selected event may have left the history, and a click on its row then brings it back.
    connect(table_, &QTableView::clicked, this, [this] {
        const Focus selection = study().selection();
        if (selection.event && selection.node < 0 && !study().isBehind())
            commands::showEvent(study(), *selection.event);
    });
    connect(&owner, &Study::selectionChanged, this, &EventsView::followSelection);
}

RowModel::Cell EventsView::cellOf(const Listing& listing, int index, int column) {
    const EventList::Row& row = listing.list.rows()[index];
    const Network& network = listing.scene->network();
    const auto genes = [&](const EventList::Genes& which) {
        return joined(listing.list.namesOf(which, 12), ", ") +
               (which.count > 12 ? concat(", … (", counted(which.count, "gene"), ")") : "");
    };
    switch (column) {
    case 0: return {qt(row.kind)};
    case 1: return {qt(branchName(network, row.key.at))};
    case 2: {
        if (row.key.other == noSpecies) return {};
        const auto arrival = isTransfer(row.key.move) ? listing.scene->answer->arrivalOf(row.key) : std::nullopt;
        const bool isSurer = arrival && *arrival - row.support.value_or(0) >= 0.05;
        return {qt(concat(branchName(network, row.key.other),
                          isSurer ? concat(" (", percentage(*arrival, false), " from any donor)") : ""))};
    }
    case 3:
        return {row.support ? qt(percentage(*row.support, row.certain)) : "",
                row.support.value_or(-1) + (row.certain ? 1 : 0)};
    case 4: return {row.node >= 0 ? "yes" : ""};
    default:
        return {qt(row.key.move == Move::Transfer ? concat(genes(row.sent), " out of ", genes(row.genes))
                                                  : genes(row.genes)),
                row.genes.count};
    }
}

void EventsView::refresh() {
    if (!scene().chosen) {
        job_.cancel();
        note_->clear();
        listing_.reset();
        return model_->setRows(0, {});
    }
    job_.start(
        [scene = study().scene()](const Progress&) {
            return std::make_shared<const Listing>(scene, scene->answer->events(*scene->history()));
        },
        [this](const std::shared_ptr<const Listing>& listing) {
            // Another history of the same result has the same rows, and the table keeps its place.
            const bool sameRows =
                listing_ && listing_->scene->answer == listing->scene->answer && listing->list.isOfMany();
            listing_ = listing;
            if (sameRows) model_->rowsChanged();
            else
                model_->setRows(sizeOf(listing->list.rows()),
                                [this](int row, int column) { return cellOf(*listing_, row, column); });
            model_->setHeader(3, qt(listing->scene->account.supports.noun));
            const std::string_view which =
                listing->list.isOfMany() ? listing->scene->account.supports.listed : "in this history";
            note_->setText(qt(concat(counted(sizeOf(listing->list.rows()), "event"), ' ', which)));
            followSelection();
        });
}

void EventsView::followSelection() {
    if (!listing_ || !isVisible()) return;
    const auto& rows = listing_->list.rows();
    const auto found = std::ranges::find(rows, study().selection().event.value_or(EventKey()), &EventList::Row::key);
    model_->showCurrent(found == rows.end() ? -1 : static_cast<int>(found - rows.begin()));
}

} // namespace reticule
