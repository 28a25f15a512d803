#include "ui/panels/selection_panel.h"

#include "core/base/text.h"
#include "core/histories/orthology.h"
#include "core/histories/wording.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/branch_hover.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>

#include <algorithm>
#include <optional>

namespace reticule {
namespace {

std::string hostsOf(const Scene& scene, GeneId tip) {
    const std::vector<Gene>& genes = *scene.history()->genes;
    std::vector<std::string> hosts;
    for (const Gene& gene : genes)
        if (gene.parasite == genes[tip].parasite) hosts.push_back(scene.network()[gene.species].name);
    if (hosts.size() == 1) return "It has no other host.";
    return concat("It has ", counted(sizeOf(hosts), "host"), ": ", shortened(joined(hosts, ", "), 300), ".");
}

std::string relativesOf(const Scene& scene, GeneId gene) {
    if (scene.vocabulary() == Vocabulary::Parasites) return hostsOf(scene, gene);
    const std::vector<Relation> relations = relationsTo(*scene.history(), gene);
    std::vector<std::string> parts;
    for (const Relation relation : {Relation::Ortholog, Relation::Paralog, Relation::Xenolog})
        parts.push_back(counted(std::ranges::count(relations, relation), nameOf(relation)));
    return concat("In this history it has ", joined(parts, ", "),
                  scene.entry() != nullptr
                      ? (scene.account.supports.areProbabilities ? ". The Gene tree tab gives the probability of each."
                                                                 : ". The Gene tree tab marks them.")
                      : ".");
}

} // namespace

QString describeFocus(const Study& study, const Focus& focus) {
    const Scene& scene = *study.scene();
    if (focus.node >= 0) {
        const HistoryNode& node = (*scene.history())[focus.node];
        return qt(sentenceFor(*scene.history(), focus.node, scene.network()) +
                  (node.support && !node.certain
                       ? concat(' ', scene.account.supports.noun, ' ', percentage(*node.support, false), ".")
                       : ""));
    }
    if (focus.event)
        return qt(headline(*focus.event, scene.network(), scene.vocabulary()) + ". It is not in this history.");
    if (focus.species == noSpecies) return {};
    if (commands::hasToggles(scene) && scene.network().isReticulation(focus.species))
        return qt(commands::explainHandle(study, focus.species));
    return qt(concat("The branch of ", placeName(scene.network(), focus.species),
                     scene.network().isLeaf(focus.species) ? "." : ". Right-click to name it or change its clade."));
}

SelectionPanel::SelectionPanel(Study& owner, bool isForClass)
    : StudyView(owner), isForClass_(isForClass), title_(named(heading({}), "Selection")),
      sentence_(named(plainLabel(), "What happened")), detail_(named(plainLabel(), "Support")),
      why_(new WhyPanel(owner)),
      require_(
          button("Require", "Keep only the histories that hold this event (Shift-click it)",
                 [this] { commands::setCondition(study(), study().selection().event.value_or(EventKey()), true); })),
      forbid_(
          button("Forbid", "Keep only the histories without this event (Shift-click it twice)",
                 [this] { commands::setCondition(study(), study().selection().event.value_or(EventKey()), false); })),
      ask_(button("Why?", "The other events and places for this gene node, each with its cost or its probability",
                  [this] { why_->explainSelection(); })),
      job_(owner.activity(), "Counting the copies") {
    column()->setSpacing(6);
    for (QLabel* label : {title_, sentence_, detail_}) column()->addWidget(label);
    QHBoxLayout* row = addBar();
    row->setContentsMargins({});
    row->setSpacing(3);
    for (QToolButton* each : {require_, forbid_, ask_}) row->addWidget(each);
    row->addStretch();
    column()->addWidget(why_);
    sentence_->setTextInteractionFlags(Qt::TextSelectableByMouse);
    for (QLabel* label : {title_, sentence_})
        lightBranchUnder(*label, owner, [this] {
            const Focus& focus = study().selection();
            if (focus.node >= 0) return (*scene().history())[focus.node].at;
            return focus.event ? focus.event->at : focus.species;
        });

    connect(&owner, &Study::selectionChanged, this, &SelectionPanel::invalidate);
    connect(&job_, &Job::failed, this, [this](const Refusal& refusal) {
        detail_->setText(qt(refusal.what()));
        detail_->show();
    });
}

void SelectionPanel::refresh() {
    job_.cancel();
    const Focus& focus = study().selection();
    why_->clear();
    for (QLabel* label : {title_, sentence_, detail_}) label->clear();
    for (QToolButton* each : {require_, forbid_, ask_}) each->hide();
    if (focus.event) describeEvent(focus);
    else if (focus.species != noSpecies) describeSpecies(focus.species);
    else if (scene().chosen)
        sentence_->setText(qt(worded("Click an event, a gene or a branch to learn about it.", scene().vocabulary())));
    for (QLabel* label : {title_, sentence_, detail_}) label->setVisible(!label->text().isEmpty());
}

void SelectionPanel::describeEvent(const Focus& focus) {
    const EventKey event = focus.event.value_or(EventKey());
    const History& history = *scene().history();
    title_->setText(qt(
        focus.node >= 0
            ? capitalised(worded(history[focus.node].event == Event::Leaf ? "gene" : nameOf(history[focus.node].event),
                                 scene().vocabulary()))
            : headline(event, scene().network(), scene().vocabulary())));
    sentence_->setText(focus.node >= 0 ? qt(sentenceFor(history, focus.node, scene().network()))
                                       : "It is not in this history.");
    if (focus.node >= 0 && history[focus.node].gene != noGene)
        return detail_->setText(qt(relativesOf(scene(), history[focus.node].gene)));
    if (isForClass_) return why_->explainSelection();
    detail_->setText(qt(scene().answer->supportInWords(event)));

    // Asking for an event that is in every history, or in none, would change nothing or leave nothing.
    const bool open = scene().answer->isDisputed(event);
    require_->setVisible(open);
    forbid_->setVisible(open);
    ask_->setVisible(scene().answer->canExplain(event));
}

void SelectionPanel::describeSpecies(SpeciesId x) {
    const Network& network = scene().network();
    title_->setText(qt(network.isReticulation(x)
                           ? "Reticulation " + network[x].name
                           : capitalised(placeName(network, x)) +
                                 (network[x].name == network[x].label ? "" : concat(" (", network[x].name, ')'))));
    if (!scene().chosen) return;
    BranchMeans shown;
    shown.add(*scene().history());
    sentence_->setText(qt(concat(
        worded(counted(std::llround(shown.at(x, Measure::Copies)), "gene copy", "gene copies"), scene().vocabulary()),
        network.isLeaf(x) ? "." : " in this history.")));
    if (network.isReticulation(x) && commands::hasToggles(scene()))
        return detail_->setText(qt(commands::explainHandle(study(), x)));
    if (network.isLeaf(x)) return;
    job_.start([answer = scene().answer, x](const Progress& progress) { return answer->copiesInWords(x, progress); },
               [this](const std::string& words) {
                   detail_->setText(qt(words));
                   detail_->setVisible(!words.empty());
               });
}

} // namespace reticule
