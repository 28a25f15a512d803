#pragma once

#include "core/base/progress.h"
#include "core/models/request.h"
#include "core/phylo/stored_family.h"

#include <memory>
#include <vector>

namespace reticule {

/// Many families under the same settings.
struct Batch {
    /// What is a family's own.
    struct Member {
        StoredFamily family; ///< Empty if it was refused, so that each keeps its number.
        std::vector<GeneId> rootSide{};
        std::shared_ptr<const History> imported{};
        std::map<std::string, std::string> pins{}; ///< They count only under a switching model.

        bool operator==(const Member&) const = default;
    };

    std::shared_ptr<const Species> species;
    std::vector<Member> members;
    Settings settings;
    int jobs = 0;

    Request requestFor(int index) const {
        const Member& member = members[index];
        return {.species = species,
                .family = member.family,
                .settings = settings,
                .pins = settings.model->switching ? member.pins : decltype(member.pins)(),
                .rootSide = member.rootSide,
                .imported = member.imported};
    }
    bool operator==(const Batch&) const = default;
};

} // namespace reticule
