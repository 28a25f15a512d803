#include "ui/views/branch_hover.h"

#include <QEvent>
#include <QMouseEvent>

#include <utility>

namespace reticule {

namespace {

class BranchHover : public QObject {
public:
    BranchHover(QWidget& widget, Study& study, std::function<SpeciesId(QPoint)> branchAt)
        : QObject(&widget), study_(study), branchAt_(std::move(branchAt)) {
        widget.setMouseTracking(true);
        widget.installEventFilter(this);
    }

protected:
    bool eventFilter(QObject* /*watched*/, QEvent* event) override {
        if (event->type() == QEvent::Leave) study_.setHover({});
        if (const auto* move = dynamic_cast<QMouseEvent*>(event); move != nullptr && event->type() == QEvent::MouseMove)
            study_.setHover({.species = branchAt_(move->position().toPoint())});
        return false;
    }

private:
    Study& study_;
    std::function<SpeciesId(QPoint)> branchAt_;
};

} // namespace

void lightBranchUnder(QAbstractItemView& table, Study& study, std::function<SpeciesId(const QModelIndex&)> branchAt) {
    new BranchHover(*table.viewport(), study, [&table, branchAt = std::move(branchAt)](QPoint position) {
        const QModelIndex cell = table.indexAt(position);
        return cell.isValid() ? branchAt(cell) : noSpecies;
    });
}

void lightBranchUnder(QWidget& label, Study& study, std::function<SpeciesId()> branch) {
    new BranchHover(label, study, [branch = std::move(branch)](QPoint) { return branch(); });
}

} // namespace reticule
