#pragma once

#include "core/base/json.h"
#include "core/base/progress.h"
#include "core/histories/event_list.h"
#include "core/histories/histories.h"
#include "core/models/account.h"
#include "core/models/request.h"
#include "core/models/switchings/ties.h"

#include <map>
#include <memory>
#include <optional>

namespace reticule {

/// Which of an answer's histories is meant. With neither field, it is the default one.
struct HistoryChoice {
    std::string index{}; ///< From 0.
    std::optional<EventKey> through{};

    bool operator==(const HistoryChoice&) const = default;
};

struct ChosenHistory {
    History history;
    std::string index{}; ///< Empty if it was not chosen by number.
    bool isMedian = false;
    std::optional<bool> timeConsistent{}; ///< Where the model does not ensure it.
    std::string choices{};                ///< How many can be stepped through. Empty if that was not looked for.
    std::vector<Signature> convertible{}; ///< Sorted. The duplications that another history has as conversions.
};

/// A history that is put forward for comparison, and need not be optimal.
struct Trial {
    History history;
    Cost cost = 0;
    Account account;
};

/// The other events that a gene node could be.
struct Explanation {
    struct Option {
        EventKey event;
        std::string words;
        std::shared_ptr<const Trial> trial{}; ///< Null if the answer has a history of its own through the event.
    };

    std::string verdict;
    std::vector<Option> options{};
};

/// The branch that a student gives to each gene node, which is known by its genes.
using Placement = std::map<Signature, SpeciesId>;
struct Attempt;

/// The one number that families are compared by.
struct Score {
    double value = 0;
    bool exact = true;
    std::string text{}; ///< Empty if there is none.
};

Score scoreOfCost(Cost cost, bool exact);

/// What speaks for a parent of a reticulation.
struct ParentStanding {
    SpeciesId hybrid;
    SpeciesId parent;
    Cost margin =
        0; ///< The change in cost if it were pinned. Below zero where a pin is in the way of a better switching.
    bool exact = true;
    std::optional<double> probability{}; ///< In place of a margin.
};

/// By reticulation, the family's one vote: its parts for each parent, and last the part that does not care.
using Votes = std::map<SpeciesId, std::vector<double>>;

inline constexpr double usualLeastProbability = 0.2;

/// The histories of an answer, as the graphs of one or more switchings.
struct HistoryGraph {
    struct Part {
        std::shared_ptr<const Histories> histories;
        Switching switching;
    };

    std::vector<Part> parts; ///< The answer's own comes first.
    std::shared_ptr<const Supports> supports;
    bool rootWasSought = false;
    bool isWhole = true;     ///< It has every history, with the costs. Otherwise it has the likelier events.
    std::string summary{};   ///< What it holds, for its caption.
    std::string whenAlike{}; ///< What to say if its histories do not differ.
};

/// What to put in a graph.
struct GraphChoice {
    int mostParts = 1;
    double leastProbability = usualLeastProbability; ///< Of an event, where they have one.
    const History* shown = nullptr;                  ///< Its events are there in any case.
};

class Answer;
using AnswerPtr = std::shared_ptr<const Answer>;

/// All that is known of one family, from any model or from another program. It never changes, and threads may share it.
/// What takes a `Progress` can be slow.
///
/// The defaults are those of an answer that is one history and no more.
class Answer {
public:
    explicit Answer(Request request) : request_(std::move(request)) {}
    Answer(const Answer&) = delete;
    Answer& operator=(const Answer&) = delete;
    virtual ~Answer() = default;

    const Request& request() const { return request_; }
    const Model& model() const { return *request_.settings.model; }
    const Network& network() const { return request_.species->network; }
    const Family& family() const { return *request_.family; }

    virtual Score score() const = 0;
    /// With an empty history, its caveats are those of the answer alone.
    virtual Account account(const ChosenHistory& chosen) const = 0;
    /// Adds the keys that are its own to a family's JSON.
    virtual void describe(Json& json) const = 0;
    /// Those that it used, if it weighs histories by chance.
    virtual std::optional<Rates> rates() const { return std::nullopt; }
    /// Whether a search was cut short, so that going on might find better.
    virtual bool isUnfinished() const { return false; }

    // Histories.

    /// Falls back on the default history where the choice does not fit. `listAll` makes sure of `choices`.
    virtual ChosenHistory history(const HistoryChoice& choice, bool listAll, const Progress& progress) const = 0;
    /// The same for a seed on every platform.
    virtual std::vector<History> samples(int count, std::uint64_t seed, const Progress& progress) const = 0;
    /// The number of its histories in digits, if they are counted.
    virtual std::optional<std::string> count() const { return std::nullopt; }
    virtual bool hasMedian() const { return false; }

    /// Histories whose shares are probabilities, for what no pass adds up. Empty if its histories have none.
    virtual std::vector<History> ensemble(const Progress& /*progress*/) const { return {}; }

    // Events.

    virtual EventList events(const History& shown) const { return EventList(shown); }
    virtual BranchMeans means(const Progress& progress) const;
    /// A sentence on how sure an event is. Empty if that is not known.
    virtual std::string supportInWords(const EventKey& /*event*/) const { return {}; }
    /// A sentence on the copies at a node in its other histories. Empty if those are not known.
    virtual std::string copiesInWords(SpeciesId /*x*/, const Progress& /*progress*/) const { return {}; }
    virtual bool canExplain(const EventKey& /*event*/) const { return false; }
    virtual Explanation explain(const EventKey& /*event*/, const History& /*shown*/,
                                const Progress& /*progress*/) const {
        return {};
    }
    /// What follows from a placement of the nodes of a history's gene tree. Refuses if it cannot tell.
    virtual Attempt attempt(const History& shown, const Placement& placement, const Progress& progress) const;

    /// Whether it can keep to the histories with, or without, an event.
    virtual bool takesConditions() const { return false; }
    /// Whether some of its histories have an event and some do not.
    virtual bool isDisputed(const EventKey& /*event*/) const { return false; }
    /// Null if no history agrees with them.
    virtual AnswerPtr under(const std::vector<Condition>& /*conditions*/, const Progress& /*progress*/) const {
        return nullptr;
    }

    // Reticulations.

    /// The one that its histories are on. Empty if each copy takes its own way.
    virtual const Switching& switching() const;
    /// The switchings that are as good. Null if they are not known.
    virtual const Ties* ties() const { return nullptr; }
    /// The same answer, with its histories on another switching. Null if that is not one of its own.
    virtual AnswerPtr on(const Switching& /*switching*/, const Progress& /*progress*/) const { return nullptr; }
    /// One of its switchings with a history that holds an event. Empty if it knows of none.
    virtual Switching switchingWith(const EventKey& /*event*/) const { return {}; }
    virtual std::vector<ParentStanding> parents(const Progress& /*progress*/) const { return {}; }
    virtual Votes votes(const Progress& /*progress*/) const { return {}; }

    // The gene tree.

    /// The edges that the input decided, and not the model.
    virtual const GeneTree& givenEdges() const { return family().tree; }
    /// A tree with the supports and lengths to write on the edges of a history's gene tree.
    virtual GeneTree edgeLabelsFor(const History& /*history*/) const { return family().tree; }
    /// That the genes of a transfer reached its recipient, from any donor.
    virtual std::optional<double> arrivalOf(const EventKey& /*transfer*/) const { return std::nullopt; }
    /// The cost with the root on each edge, known by `edgeName`.
    virtual std::map<Signature, Cost> rootingCosts(const Progress& /*progress*/) const { return {}; }

    // The graph.

    /// Empty if it has one.
    virtual std::string whyNoGraph() const = 0;
    /// Refuses if there is none.
    virtual HistoryGraph graph(const GraphChoice& choice, const Progress& progress) const;

private:
    Request request_;
};

/// The same for an edge from either side.
inline Signature edgeName(Signature side, Signature all) { return std::min(side, side ^ all); }

} // namespace reticule
