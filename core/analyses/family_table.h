#pragma once

#include "core/models/answer.h"

namespace reticule {

/// Which parent of a reticulation a family speaks for.
struct Preference {
    enum Kind : std::uint8_t { One, Either, Both };

    Kind kind = Either;
    int arc = 0;                      ///< Of the one parent.
    std::optional<double> strength{}; ///< What the next best parent costs more, or this one's probability.
};

/// What is kept of a family's answer, to compare it with others. Without `events` it has none, or none yet.
struct FamilyRow {
    std::string name;
    std::optional<int> genes{};
    Score score{};
    std::optional<EventCounts> events{};
    std::vector<Preference> preferences{}; ///< In the order of the network's reticulations.
    std::string note{};                    ///< Its warnings, or why it failed.
    bool failed = false;
};

FamilyRow familyRowOf(const Answer& answer, const ChosenHistory& chosen, const Progress& progress);

/// The columns that some settings give, and each row's cells, for the window and for TSV alike.
class FamilyTable {
public:
    struct Column {
        enum Kind : std::uint8_t { Name, Total, Parent, Strength, Genes, Events, Note };

        Kind kind;
        std::string id; ///< As TSV spells it.
        std::string title;
        std::string help{};
        int index = 0; ///< Of its reticulation, or among the chargeable events.
    };
    struct Cell {
        std::string text{};
        std::optional<double> number{};
    };

    FamilyTable(const Settings& settings, const Network& network);

    const std::vector<Column>& columns() const { return columns_; }
    const std::vector<std::string>& parentsOf(const Column& column) const { return parents_[column.index]; }
    Cell cell(const FamilyRow& row, const Column& column) const;
    std::string tsv(const std::vector<FamilyRow>& rows) const;

private:
    std::vector<Column> columns_;
    std::vector<std::vector<std::string>> parents_; ///< Their names, by reticulation and arc.
};

/// Puts the keenest for the first parent first, the undecided in the middle, and the keenest for the last parent last.
std::int64_t rankOf(const Preference& preference);

} // namespace reticule
