#pragma once

#include "ui/study/scene.h"

#include <QString>

#include <functional>
#include <map>
#include <memory>

namespace reticule {

/// Something that can be exported. Its makers run off the GUI thread, and own all that they use.
struct Exportable {
    struct Text {
        QString format;
        QString suffix;
        std::function<std::string(const Progress&)> make;
    };
    QString title;
    QString stem; ///< Of the suggested file name. A user's name never chooses a path.
    std::function<std::shared_ptr<const Drawing>(const Room& paper, const Progress&)> figure{};
    std::vector<Text> texts{};
};

/// What the user has picked out in the window.
struct Picked {
    int node = -1;               ///< Of the scene's history. If it is a gene, its relatives are offered.
    std::vector<int> families{}; ///< As their table is sorted and filtered. Empty for all, in the files' order.
};

/// The rows of the table of exports that a scene has. `showing` makes the figures that are on the screen, by
/// their titles here, and serves for those that the table cannot make.
std::vector<Exportable>
exportablesOf(const ScenePtr& scene,
              const std::map<QString, std::function<std::shared_ptr<const Drawing>(const Room&)>>& showing,
              const Picked& picked = {});

} // namespace reticule
