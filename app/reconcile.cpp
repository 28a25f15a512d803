#include "core/models/reconcile.h"
#include "app/console.h"
#include "app/loading.h"
#include "app/outputs.h"
#include "core/base/parallel.h"
#include "core/base/text.h"

#include <algorithm>
#include <mutex>

namespace reticule::cli {

namespace {

/// What is kept of a family until all are done. Its answer and its texts are not, as they can be large.
struct Outcome {
    std::vector<std::string> row;
    std::vector<std::string> warnings;
    std::optional<std::string> error;
    bool skipped = false;
};

struct Solved {
    int slot;
    ExportSubject subject;
};

/// The events that the table on standard output counts. It has always had three such columns.
std::array<Event, 3> columnsOf(const Model& model) {
    return {Event::Duplication, model.has(Event::Conversion) ? Event::Conversion : Event::Transfer, Event::Loss};
}

class Run {
public:
    explicit Run(const ReconcileFlags& flags)
        : flags_(flags), outputs_(outputsOf(flags.paths, Export::EachFamily)),
          pins_(pairsOfFlag("--switch", flags.pins)), loaded_(load(flags.input, progress_)) {
        if (!loaded_.settings.model->switching && !pins_.empty())
            throw WrongUsage(concat("--switch needs a switching model. Add --model ",
                                    idsWhere([](const Model& model) { return model.switching; }), "."));
        pinnedSwitching(network(), pins_); // refuses names that the network lacks
        prepareOutputs(outputs_, loaded_.settings, network());
        for (const auto& [what, path] : outputs_) {
            const bool gathers = what->collector != nullptr && !what->isOfOneFamily && !isPerFamily(path);
            collectors_.push_back(gathers ? what->collector(sizeOf(loaded_.selected)) : nullptr);
            files_.push_back(gathers ? openOutput(path) : nullptr);
        }
    }

    int run() {
        loaded_.adviseOnModel(progress_);
        std::vector<Outcome> outcomes(loaded_.selected.size());
        const ExportSubject whole = runSubject();
        inOrder(sizeOf(outcomes), flags_.input.jobs, progress_, "Reconciling families", [&](int slot) {
            outcomes[slot] = outcomeOf(slot, outcomes.size() == 1 ? progress_ : progress_.quiet());
            return [&, slot] { flush(slot, whole); };
        });
        writeFirst(outcomes);
        const int status = report(outcomes);
        const std::vector<std::string> unwritten = writeGathered();
        if (outputs_.empty()) printRows(outcomes);
        if (!unwritten.empty() && std::ranges::all_of(outcomes, &Outcome::skipped))
            throw Refusal(concat("Every family was skipped, so there is nothing to write for ", joined(unwritten, ", "),
                                 ". Give --gene-outgroup a species that the families have, or leave it out."));
        return status;
    }

private:
    const Network& network() const { return loaded_.data->species->network; }
    ExportSubject runSubject() const {
        return {loaded_.data, loaded_.settings, flags_.figure.over({}), flags_.leastProbability};
    }

    /// Without {family} in its path, a file that holds one family is of the first that can be reconciled.
    bool isOfFirst(std::size_t output) const { return !collectors_[output] && !isPerFamily(outputs_[output].path); }

    /// Which family is the first is known only when those before it are done.
    void offerAsFirst(int slot, const ExportSubject& subject) {
        const std::scoped_lock lock(firstMutex_);
        if (!first_ || slot < first_->slot) first_ = {slot, subject};
    }

    ExportSubject solve(const FamilyEntry& entry, const Progress& progress) const {
        if (entry.refusal) throw Refusal(*entry.refusal);
        ExportSubject subject = runSubject();
        subject.answer = reconcile({loaded_.data->species, entry.family, loaded_.settings, pins_}, progress);
        subject.chosen = std::make_shared<const ChosenHistory>(subject.answer->history({}, false, progress));
        subject.samples = subject.answer->samples(flags_.samples, flags_.seed, progress);
        return subject;
    }

    /// A family that was solved keeps its other outputs, even if one of them cannot be made.
    void write(int slot, const ExportSubject& subject, Outcome& out, const Progress& progress) {
        const int family = loaded_.selected[slot];
        for (std::size_t i = 0; i < outputs_.size(); ++i) {
            const auto& [what, path] = outputs_[i];
            try {
                if (collectors_[i]) collectors_[i]->add(slot, subject, progress);
                else if (isOfFirst(i)) offerAsFirst(slot, subject);
                else writeAlone(*what, pathFor(path, family), subject, flags_.figure, progress);
            } catch (const Refusal& refusal) {
                out.error = refusal.withFlags();
            }
        }
    }

    Sink sinkOf(std::size_t output) const {
        return [&file = *files_[output]](std::string_view bytes) { file.write(bytes); };
    }

    void flush(int slot, const ExportSubject& whole) const {
        for (std::size_t i = 0; i < outputs_.size(); ++i)
            if (collectors_[i]) collectors_[i]->flush(slot, whole, sinkOf(i));
    }

    void writeFirst(std::vector<Outcome>& outcomes) const {
        if (!first_) return;
        const auto& [slot, subject] = *first_;
        if (slot > 0)
            say(concat("Note: A file of one family is of family ", loaded_.selected[slot] + 1,
                       ", the first that could be reconciled."));
        for (std::size_t i = 0; i < outputs_.size(); ++i) {
            try {
                if (isOfFirst(i)) writeAlone(*outputs_[i].what, outputs_[i].path, subject, flags_.figure, progress_);
            } catch (const Refusal& refusal) {
                outcomes[slot].error = refusal.withFlags();
            }
        }
    }

    Outcome outcomeOf(int slot, const Progress& progress) {
        const int family = loaded_.selected[slot];
        const FamilyEntry& entry = loaded_.data->families[family];
        Outcome out{.row = {concat(family + 1), entry.name, concat(entry.genes)}};
        try {
            ExportSubject subject = solve(entry, progress);
            if (const auto gene = loaded_.genes.find(family); gene != loaded_.genes.end()) subject.gene = gene->second;
            const EventCounts counts = subject.chosen->history.counts();
            const std::optional<std::string> histories = subject.answer->count();
            out.row.push_back(subject.answer->score().text);
            for (const Event event : columnsOf(*loaded_.settings.model)) out.row.push_back(concat(counts.of(event)));
            out.row.push_back(histories ? readable(*histories) : "-");
            out.warnings = subject.answer->account(*subject.chosen).warnings();
            write(slot, subject, out, progress);
        } catch (const Refusal& refusal) {
            out.error = refusal.withFlags();
            out.skipped = dynamic_cast<const LacksOutgroup*>(&refusal) != nullptr;
            out.row.emplace_back(out.skipped ? "skipped" : "failed");
            for (const auto& collector : collectors_)
                if (collector) collector->addFailure(slot, entry.name, *out.error, out.skipped);
        }
        return out;
    }

    int report(const std::vector<Outcome>& outcomes) const {
        Failures failures;
        std::map<std::string, std::vector<std::string>> warned;
        for (std::size_t i = 0; i < outcomes.size(); ++i) {
            if (outcomes[i].error && !outcomes[i].skipped) failures.add(loaded_.selected[i], *outcomes[i].error);
            for (const std::string& warning : outcomes[i].warnings)
                warned[warning].push_back(concat(loaded_.selected[i] + 1));
        }
        for (const auto& [warning, families] : warned)
            say(concat("Warning for ", families.size() == 1 ? "family " : "families ",
                       shortened(joined(families, ", "), 60), ": ", warning));
        if (const auto skipped = std::ranges::count_if(outcomes, &Outcome::skipped); skipped > 0)
            say(concat("Skipped ", counted(skipped, "family", "families"), " with no gene of the outgroup."));
        return failures.finish();
    }

    /// Returns the flags of the outputs that have no gathered text.
    std::vector<std::string> writeGathered() const {
        std::vector<std::string> unwritten;
        for (std::size_t i = 0; i < outputs_.size(); ++i) {
            std::vector<std::string> warnings;
            writeOutput("", ""); // ends the line of progress
            if (collectors_[i] && collectors_[i]->finish(runSubject(), sinkOf(i), warnings)) files_[i]->commit();
            else unwritten.emplace_back(outputs_[i].what->flag);
            for (const std::string& warning : warnings) say("Warning: " + warning);
        }
        return unwritten;
    }

    void printRows(std::vector<Outcome>& outcomes) const {
        std::vector<std::string> header{"Family", "Name",
                                        loaded_.settings.vocabulary == Vocabulary::Parasites ? "Tips" : "Genes",
                                        std::string(scoreName(loaded_.settings))};
        for (const Event event : columnsOf(*loaded_.settings.model))
            header.push_back(capitalised(worded(pluralOf(event), loaded_.settings.vocabulary)));
        header.emplace_back("Histories");
        std::vector<std::vector<std::string>> rows{header};
        for (Outcome& outcome : outcomes) rows.push_back(std::move(outcome.row));
        printTable(rows);
    }

    const ReconcileFlags& flags_;
    std::vector<Output> outputs_;
    std::map<std::string, std::string> pins_;
    Progress progress_ = consoleProgress();
    Loaded loaded_;
    std::vector<std::unique_ptr<Collector>> collectors_; ///< By output. Null for one with a file for each family.
    std::vector<std::unique_ptr<OutputFile>> files_;     ///< Likewise.
    std::mutex firstMutex_;
    std::optional<Solved> first_;
};

} // namespace

int runReconcile(const ReconcileFlags& flags) { return Run(flags).run(); }

} // namespace reticule::cli
