#pragma once

#include "core/histories/supports.h"
#include "core/histories/wording.h"

#include <optional>

namespace reticule {

/// Events as the rows of a table. The history that is shown, and the clades, must outlive it.
class EventList {
public:
    /// A clade, or the genes below a node of the history.
    struct Genes {
        CladeId clade = noClade;
        int node = -1;
        int count = 0;
    };
    struct Row {
        EventKey key;
        SpeciesId lost = noSpecies;
        Genes genes{};
        Genes sent{};
        std::optional<double> support{};
        bool certain = false;
        std::string_view kind{};
        int node = -1; ///< In the history, if that holds it.
    };

    /// The events of one history.
    explicit EventList(const History& history);
    /// The events of many.
    EventList(const std::vector<SupportedEvent>& events, const Clades& clades, const History& history);

    /// Whether it has the events of other histories than the one shown.
    bool isOfMany() const { return clades_ != nullptr; }

    const std::vector<Row>& rows() const { return rows_; }
    std::vector<Row>& rows() { return rows_; }
    std::vector<std::string> namesOf(const Genes& genes, std::size_t most) const;

private:
    const Clades* clades_ = nullptr;
    const History& history_;
    std::vector<Row> rows_;
};

} // namespace reticule
