#include "ui/views/events_view.h"

#include "core/base/text.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/branch_hover.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QLineEdit>

#include <algorithm>

namespace reticule {

namespace {

constexpr int nearbyColumn = 5;
constexpr int overlapColumn = 6;

RowModel::Cell overlapCell(const std::optional<SpeciesOverlap>& overlap) {
    if (!overlap) return {"", -1.0};
    const bool isWhole = overlap->shared == overlap->all;
    return {qt(overlap->shared == 0 ? "0%" : percentage(overlap->share(), isWhole)), overlap->share(),
            qt(concat("The two copies share ", overlap->shared, " of their ", overlap->all, " species.",
                      overlap->shared == 0 ? " An error in the gene tree often looks like this." : "")),
            overlap->shared == 0};
}

} // namespace

EventsView::EventsView(Study& owner)
    : StudyView(owner), table_(rowTable("Events")),
      model_(new RowModel(table_, {"Event", "Branch", "Recipient or loser", "Support", "Shown", "Nearby costs",
                                   "Species overlap", "Genes"})),
      note_(hintLabel()), job_(owner.activity(), "Listing events"),
      nearbyJob_(owner.activity(), "Trying nearby costs") {
    auto* filter = named(new QLineEdit, "Filter events");
    filter->setPlaceholderText("Filter");
    filter->setClearButtonEnabled(true);
    filter->setMaximumWidth(220);
    QHBoxLayout* bar = addBar();
    bar->addWidget(filter, 1);
    bar->addWidget(note_, 1);
    column()->addWidget(table_, 1);
    table_->horizontalHeader()->setStretchLastSection(true);
    for (int column = 0; const int characters : {16, 20, 22, 11, 9, 15, 17})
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
    lightBranchUnder(*table_, owner, [this](const QModelIndex& cell) {
        const EventKey& key = listing_->list.rows()[model_->rowOf(cell)].key;
        return cell.column() == 2 ? key.other : key.at;
    });

    connect(&owner, &Study::selectionChanged, this, &EventsView::followSelection);
    connect(&nearbyJob_, &Job::stopped, this, &EventsView::showNote);
    connect(&nearbyJob_, &Job::failed, this, &EventsView::showNote);
}

RowModel::Cell EventsView::cellOf(const Listing& listing, int index, int column) const {
    const EventList::Row& row = listing.list.rows()[index];
    const Network& network = listing.scene->network();
    const auto genes = [&](const EventList::Genes& which) {
        return joined(listing.list.namesOf(which, 12), ", ") +
               (which.count > 12 ? concat(", … (", counted(which.count, "gene"), ")") : "");
    };
    switch (column) {
    case 0: return {qt(worded(row.kind, listing.scene->vocabulary()))};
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
    case nearbyColumn: return nearbyCell(row.key);
    case overlapColumn: return overlapCell(listing.overlaps[index]);
    default:
        return {qt(row.key.move == Move::Transfer ? concat(genes(row.sent), " out of ", genes(row.genes))
                                                  : genes(row.genes)),
                row.genes.count};
    }
}

bool EventsView::knowsNearby() const { return listing_ && nearby_.of.lock() == listing_->scene->searched; }

RowModel::Cell EventsView::nearbyCell(const EventKey& event) const {
    if (!knowsNearby() || !nearby_.costs) return {"", -1.0};
    const NearbyCosts& costs = *nearby_.costs;
    const int count = costs.countOf(event);
    return {qt(percentage(costs.shareOf(event), count == costs.tried)), costs.shareOf(event),
            qt(concat("Some cheapest history has it at ", count, " of ", costs.tried,
                      " sets of costs, from half to double yours. Others may tie with it: see its support."))};
}

void EventsView::tryNearbyCosts() {
    const Scene& listed = *listing_->scene;
    const bool applies = hasNearbyCosts(listed.searched->request().settings);
    table_->setColumnHidden(nearbyColumn, !applies);
    if (applies && !listed.interim && !knowsNearby() && !nearbyJob_.isRunning() && isVisible())
        nearbyJob_.start(
            [answer = listed.searched](const Progress& progress) {
                return Nearby{answer, nearbyCostsOf(*answer, progress)};
            },
            [this](Nearby nearby) {
                nearby_ = std::move(nearby);
                model_->rowsChanged();
                showNote();
            });
    showNote();
}

void EventsView::showNote() {
    if (!listing_) return;
    const Scene& listed = *listing_->scene;
    const std::string_view which = listing_->list.isOfMany() ? listed.account.supports.listed : "in this history";
    std::string note = concat(counted(sizeOf(listing_->list.rows()), "event"), ' ', which);
    if (!table_->isColumnHidden(nearbyColumn)) {
        if (!knowsNearby())
            note += nearbyJob_.isRunning() ? ". Trying nearby costs…" : ". Nearby costs were not tried.";
        else if (!nearby_.costs) note += ". Nearby costs are blank, as not every cheapest history could be listed.";
    }
    note_->setText(qt(note));
}

void EventsView::showEvent(QShowEvent* event) {
    StudyView::showEvent(event);
    if (listing_ && !job_.isRunning()) tryNearbyCosts();
}

void EventsView::hideEvent(QHideEvent* event) {
    if (!event->spontaneous()) nearbyJob_.cancel();
}

void EventsView::refresh() {
    if (!listing_ || listing_->scene->searched != scene().searched) nearbyJob_.cancel();
    if (!scene().chosen) {
        job_.cancel();
        note_->clear();
        listing_.reset();
        return model_->setRows(0, {});
    }
    job_.start(
        [scene = study().scene()](const Progress&) {
            EventList list = scene->answer->events(*scene->history());
            auto overlaps = speciesOverlapsOf(*scene->answer, *scene->history(), list);
            return std::make_shared<const Listing>(scene, std::move(list), std::move(overlaps));
        },
        [this](const std::shared_ptr<const Listing>& listing) {
            // Another history of the same result mostly has the same rows, and then the table keeps its place.
            const auto key = &EventList::Row::key;
            const bool sameRows = listing_ && listing_->scene->answer == listing->scene->answer &&
                                  std::ranges::equal(listing_->list.rows(), listing->list.rows(), {}, key, key);
            listing_ = listing;
            if (sameRows) model_->rowsChanged();
            else
                model_->setRows(sizeOf(listing->list.rows()),
                                [this](int row, int column) { return cellOf(*listing_, row, column); });
            model_->setHeader(3, qt(listing->scene->account.supports.noun));
            tryNearbyCosts();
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
