#pragma once

#include "ui/study/study.h"

#include <QAbstractItemView>
#include <QModelIndex>
#include <QWidget>

#include <functional>

namespace reticule {

/// Lights a branch in the figure while the mouse is on its name. The function gives `noSpecies` where there is none.
void lightBranchUnder(QAbstractItemView& table, Study& study, std::function<SpeciesId(const QModelIndex&)> branchAt);
void lightBranchUnder(QWidget& label, Study& study, std::function<SpeciesId()> branch);

} // namespace reticule
