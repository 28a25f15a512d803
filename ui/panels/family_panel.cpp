#include "ui/panels/family_panel.h"

#include "core/base/parallel.h"
#include "core/models/reconcile.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QHeaderView>
#include <QSplitter>

#include <algorithm>
#include <limits>
#include <utility>

namespace reticule {
namespace {

using Column = FamilyTable::Column;

FamilyRow emptyRowOf(const FamilyEntry& entry) {
    return {.name = entry.name,
            .genes = entry.genes,
            .note = entry.refusal ? entry.refusal->what() : "",
            .failed = entry.refusal.has_value()};
}

FamilyRow solvedRowOf(const Scene& scene, int family, const Progress& progress) {
    Request request = requestOf(scene.state, *scene.data, family);
    const bool isKnown = scene.searched && !scene.interim && scene.searched->request() == request;
    request.settings.timeLimit = 2; // one hard search must not hold up the list
    try {
        const AnswerPtr answer = isKnown ? scene.searched : reconcile(request, progress);
        return familyRowOf(*answer, answer->history({}, false, progress), progress);
    } catch (const Refusal& refusal) {
        FamilyRow row = emptyRowOf(scene.data->families[family]);
        row.note = refusal.what();
        row.failed = true;
        return row;
    }
}

} // namespace

FamilyPanel::FamilyPanel(Study& owner)
    : StudyView(owner), filter_(named(new QLineEdit, "Filter families")),
      widen_(named(button("Wider", "Show all the table's columns, or only the first", [this] { toggleWidth(); }),
                   "Width of the families")),
      table_(rowTable("Families")), model_(new RowModel(table_, {})), job_(owner.activity(), "Pricing the families") {
    filter_->setPlaceholderText("Filter families");
    filter_->setClearButtonEnabled(true);
    QHBoxLayout* bar = addBar();
    bar->addWidget(filter_);
    bar->addWidget(widen_);
    column()->addWidget(table_, 1);
    table_->horizontalHeader()->setStretchLastSection(true);
    table_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    repaint_.setSingleShot(true);
    repaint_.setInterval(100);
    connect(&repaint_, &QTimer::timeout, this, &FamilyPanel::showChangedRows);
    connect(filter_, &QLineEdit::textChanged, model_, &RowModel::setFilter);
    connect(model_, &RowModel::chosen, this, [this](int row) { commands::showFamily(study(), row - firstRow()); });
    // A ranking is read from its top.
    connect(table_->horizontalHeader(), &QHeaderView::sectionClicked, table_, &QTableView::scrollToTop);
    connect(&owner, &Study::stateChanged, this,
            [this] { model_->showCurrent(std::max(0, study().state().family + firstRow())); });
}

void FamilyPanel::step(int by) {
    const int rows = table_->model()->rowCount();
    if (!isVisible() && scene().data)
        commands::showFamily(
            study(), std::clamp(study().state().family + by, 0, std::max(0, sizeOf(scene().data->families) - 1)));
    else if (rows > 0) table_->selectRow(std::clamp(table_->currentIndex().row() + by, 0, rows - 1));
}

std::vector<int> FamilyPanel::listed() const {
    std::vector<int> families;
    if (!isVisible() || data_ != scene().data) return families;
    for (int shown = 0; shown < table_->model()->rowCount(); ++shown)
        if (const int family = model_->rowOf(table_->model()->index(shown, 0)) - firstRow(); family >= 0)
            families.push_back(family);
    return families;
}

int FamilyPanel::narrowWidth() const { return 31 * fontMetrics().averageCharWidth(); }

bool FamilyPanel::isWide() const { return 2 * width() > 3 * narrowWidth(); }

void FamilyPanel::resizeEvent(QResizeEvent* /*event*/) { widen_->setText(isWide() ? "Narrower" : "Wider"); }

void FamilyPanel::toggleWidth() {
    auto* splitter = qobject_cast<QSplitter*>(parentWidget());
    if (splitter == nullptr) return;
    const int whole = std::min(table_->horizontalHeader()->length() + 24, splitter->width() / 2);
    const int wanted = isWide() ? narrowWidth() : std::max(whole, 2 * narrowWidth());
    const int place = splitter->indexOf(this);
    QList<int> sizes = splitter->sizes();
    // On a small screen the figure cannot give that much, so the side panel makes way until the table is narrow again.
    const int spare = sizes[place] + sizes[place + 1] - splitter->widget(place + 1)->minimumSizeHint().width();
    int side = sizes.back();
    if (wanted > spare && !isWide()) displacedWidth_ = std::exchange(side, 0);
    else if (side == 0) side = std::exchange(displacedWidth_, 0);
    sizes[place + 1] = std::max(1, sizes[place + 1] + sizes[place] + sizes.back() - wanted - side);
    sizes[place] = wanted;
    sizes.back() = side;
    splitter->setSizes(sizes);
}

RowModel::Cell FamilyPanel::cellOf(int row, int column) const {
    const int family = row - firstRow();
    if (family < 0) return {column == 0 ? "All families" : "", -1};
    const FamilyRow& own = rows_[family];
    const Column& which = columns_->columns()[column];
    const FamilyTable::Cell cell = columns_->cell(own, which);
    const QString problem = own.failed ? qt(own.note) : QString();
    constexpr double none = std::numeric_limits<double>::lowest();
    switch (which.kind) {
    case Column::Name: return {qt(cell.text), family, problem, own.failed};
    case Column::Note: return {qt(cell.text), {}, {}, own.failed};
    case Column::Parent:
        return {qt(cell.text), qlonglong{own.preferences.empty() ? 0 : rankOf(own.preferences[which.index])}};
    case Column::Total:
        if (own.failed) return {"!", none, problem, true};
        return {own.events || cell.number ? qt(own.score.text) : "…", cell.number.value_or(none)};
    case Column::Strength:
    case Column::Genes:
    case Column::Events: break;
    }
    return {qt(cell.text), cell.number.value_or(none)};
}

void FamilyPanel::refresh() {
    if (data_ != scene().data) takeData();
    if (rows_.empty()) return;
    if (forgetStaleRows()) {
        setColumns();
        model_->rowsChanged();
        fillRows();
    }
    // The shown family's search has no limit of time, so it may know better.
    if (scene().searched && scene().entry() != nullptr) {
        const auto family = static_cast<int>(scene().entry() - data_->families.data());
        rows_[family].score = scene().searched->score();
        changedRows_.push_back(family + firstRow());
    }
    showChangedRows();
    model_->showCurrent(std::max(0, study().state().family + firstRow()));
}

void FamilyPanel::showChangedRows() { model_->someRowsChanged(std::exchange(changedRows_, {})); }

void FamilyPanel::takeData() {
    job_.cancel();
    changedRows_.clear();
    model_->setRows(0, {});
    filter_->clear();
    model_->setHeaders({});
    data_ = scene().data;
    asked_.assign(data_ ? data_->families.size() : 0, {});
    rows_.assign(asked_.size(), {});
}

bool FamilyPanel::forgetStaleRows() {
    bool any = false;
    for (int family = 0; family < sizeOf(rows_); ++family) {
        Request request = requestOf(scene().state, *data_, family);
        if (request == asked_[family]) continue;
        asked_[family] = std::move(request);
        rows_[family] = emptyRowOf(data_->families[family]);
        any = true;
    }
    return any;
}

void FamilyPanel::setColumns() {
    auto columns = std::make_unique<const FamilyTable>(asked_[0].settings, data_->species->network);
    QStringList titles;
    QStringList tips;
    for (const Column& column : columns->columns()) {
        titles << qt(column.title);
        tips << qt(column.help);
    }
    if (titles == model_->headers()) return;

    model_->setRows(0, {});
    columns_ = std::move(columns);
    model_->setHeaders(titles, tips);
    model_->setRows(sizeOf(rows_) + firstRow(), [this](int row, int column) { return cellOf(row, column); });
    const QFontMetrics metrics = fontMetrics();
    for (int i = 0; const Column& column : columns_->columns()) {
        std::vector<std::string> samples{column.title + "  "}; // with room for the arrow of the order
        if (column.kind == Column::Name) {
            constexpr int firstScreen = 40;
            for (int row = 0; row < std::min(firstScreen, sizeOf(rows_)); ++row) samples.push_back(rows_[row].name);
            samples.push_back(rows_.back().name);
        }
        if (column.kind == Column::Note) samples.emplace_back("no gene below H10"); // the commonest
        if (column.kind == Column::Parent) std::ranges::copy(columns_->parentsOf(column), std::back_inserter(samples));
        int width = 0;
        for (const std::string& sample : samples) width = std::max(width, metrics.horizontalAdvance(qt(sample)));
        const int most = (column.kind == Column::Name ? 16 : 30) * metrics.averageCharWidth();
        table_->setColumnWidth(i++, std::min(width, most) + 14);
    }
}

void FamilyPanel::fillRows() {
    std::vector<int> open;
    for (int family = 0; family < sizeOf(rows_); ++family)
        if (!rows_[family].events && !rows_[family].failed) open.push_back(family);
    job_.startWithPost(
        [this, open = std::move(open), scene = study().scene()](const Progress& progress, const Job::Post& post) {
            inParallel(sizeOf(open), 0, progress, "Pricing the families", [&](int slot) {
                post([this, family = open[slot], row = solvedRowOf(*scene, open[slot], progress.quiet())] {
                    const Score known = std::exchange(rows_[family], row).score;
                    if (!row.score.exact && !known.text.empty() && known.exact) rows_[family].score = known;
                    changedRows_.push_back(family + firstRow());
                    if (!repaint_.isActive()) repaint_.start();
                });
            });
            return true;
        },
        [this](bool) { showChangedRows(); });
}

} // namespace reticule
