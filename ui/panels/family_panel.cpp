#include "ui/panels/family_panel.h"

#include "core/base/parallel.h"
#include "core/models/reconcile.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QHeaderView>
#include <QLineEdit>

#include <algorithm>
#include <utility>

namespace reticule {

FamilyPanel::FamilyPanel(Study& owner)
    : StudyView(owner), table_(rowTable("Families")), model_(new RowModel(table_, {"Family", "Genes", "Cost"})),
      job_(owner.activity(), "Pricing the families") {
    auto* filter = named(new QLineEdit, "Filter families");
    filter->setPlaceholderText("Filter families");
    filter->setClearButtonEnabled(true);
    addBar()->addWidget(filter);
    column()->addWidget(table_, 1);
    table_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
    for (const int column : {1, 2}) table_->setColumnWidth(column, fontMetrics().horizontalAdvance("Genes") + 16);
    repaint_.setSingleShot(true);
    repaint_.setInterval(100);
    connect(&repaint_, &QTimer::timeout, model_, &RowModel::rowsChanged);
    connect(filter, &QLineEdit::textChanged, model_, &RowModel::setFilter);
    connect(model_, &RowModel::chosen, this, [this](int row) { commands::showFamily(study(), row - firstRow()); });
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

RowModel::Cell FamilyPanel::cellOf(int row, int column) const {
    const int family = row - firstRow();
    if (family < 0) return {column == 0 ? "All families" : "", -1};
    const FamilyEntry& entry = data_->families[family];
    const Price& price = prices_[family];
    const QString problem = qt(entry.refusal ? entry.refusal->what() : price.problem);
    if (column == 0) return {qt(entry.name), family, problem, !problem.isEmpty()};
    if (column == 1) return {QString::number(entry.genes), static_cast<double>(entry.genes)};
    if (!problem.isEmpty()) return {"!", -1.0, problem, true};
    if (!price.score) return {"…", -1.0};
    return {qt(price.score->text), price.score->value};
}

void FamilyPanel::refresh() {
    if (data_ != scene().data) {
        model_->setRows(0, {});
        data_ = scene().data;
        priced_.reset();
        job_.cancel();
        prices_.assign(data_ ? data_->families.size() : 0, {});
        model_->setRows(sizeOf(prices_) + firstRow(), [this](int row, int column) { return cellOf(row, column); });
    }
    model_->showCurrent(std::max(0, study().state().family + firstRow()));
    if (prices_.empty()) return;
    model_->setHeader(2, qt(scoreName(settingsOf(scene().state, *data_->species))));
    const std::pair question(requestOf(scene().state, *data_, 0), scene().state.roots);
    if (std::exchange(priced_, question) != question) startPricing();
    if (scene().searched && scene().entry() != nullptr)
        prices_[scene().entry() - data_->families.data()] = {scene().searched->score(), {}};
    model_->rowsChanged();
}

void FamilyPanel::startPricing() {
    prices_.assign(prices_.size(), {});
    job_.startWithPost(
        [this, scene = study().scene()](const Progress& progress, const Job::Post& post) {
            inParallel(sizeOf(scene->data->families), 0, progress, "Pricing the families", [&](int family) {
                if (!scene->data->families[family].family || (family == scene->state.family && scene->searched)) return;
                Request request = requestOf(scene->state, *scene->data, family);
                request.settings.timeLimit = 2; // one hard search must not hold up the list
                Price price;
                try {
                    price.score = scoreOf(request, progress.quiet());
                } catch (const Refusal& refusal) {
                    price.problem = refusal.what();
                }
                post([this, family, price] {
                    if (!prices_[family].score) prices_[family] = price;
                    if (!repaint_.isActive()) repaint_.start();
                });
            });
            return true;
        },
        [this](bool) { model_->rowsChanged(); });
}

} // namespace reticule
