#include "ui/views/graph_view.h"

#include "core/base/text.h"
#include "core/layout/graph/graph_page.h"
#include "ui/render/figures.h"
#include "ui/render/graphviz.h"
#include "ui/render/painter.h"
#include "ui/render/qt_text.h"
#include "ui/study/commands.h"
#include "ui/views/controls.h"

#include <QHBoxLayout>

#include <algorithm>
#include <utility>

namespace reticule {
namespace {

constexpr int mostCompactNodes = 350;
constexpr int mostWholeNodes = 1000;
constexpr std::size_t openedAtOnce = 8;

std::string noteOn(const GraphOutline& outline, const HistoryGraph& of) {
    const auto choices = std::ranges::count(outline.nodes, GraphNode::Choice, &GraphNode::kind);
    const Graph& graph = of.parts[0].histories->graph();
    std::string hidden =
        outline.hidden > 0 ? counted(outline.hidden, "node") + " are hidden; click one marked “…” to go on. " : "";
    if (outline.whole)
        return concat(hidden, counted(graph.size(), "mapping node"), " and ",
                      counted(sizeOf(graph.events), "event node"), ".");
    const char* whose = outline.switchings > 1 ? "The histories of the tied switchings" : "The optimal histories";
    if (!of.isWhole) whose = "The likely histories";
    if (choices > 0)
        return concat(hidden, whose, " differ at ", hidden.empty() ? "" : "at least ", counted(choices, "place"),
                      ", marked “or”. Click an event to see it.");
    return hidden.empty() ? of.whenAlike : hidden;
}

} // namespace

GraphView::GraphView(Study& owner)
    : StudyView(owner), figure_(new Canvas(owner.activity(), "Reconciliation graph")),
      showAll_(checkBox(
          "Show all", "The whole graph of Scornavacca et al. 2013, with its mapping nodes, event nodes and costs",
          [this](bool on) { study().change("Show all", [&](StudyState& state) { state.views.wholeGraph = on; }); })),
      least_(named(new QSpinBox, "Least probability")), refold_(button("Fold again", "Fold the nodes that you opened",
                                                                       [this] {
                                                                           opened_.clear();
                                                                           invalidate();
                                                                       })),
      wake_(button("Show its graph", "Show the graph of this one history", [this] { rest(false); })),
      note_(hintLabel()), preview_(owner), job_(owner.activity(), "Laying out the graph") {
    adopt(figure_, &job_);
    figure_->setFitRange(0.75, 1.15);
    QHBoxLayout* bar = addBar();
    bar->addWidget(note_, 1);
    bar->addWidget(refold_);
    bar->addWidget(wake_);
    bar->addWidget(showAll_);
    bar->addWidget(least_);
    least_->setRange(1, 100);
    least_->setSingleStep(5);
    least_->setPrefix("Events from ");
    least_->setSuffix("%");
    least_->setKeyboardTracking(false);
    least_->setToolTip("The least probability of an event in the graph");
    connect(least_, &QSpinBox::valueChanged, this, [this](int percent) {
        study().change(
            "Change of threshold", [&](StudyState& state) { state.views.leastProbability = percent / 100.0; },
            "threshold");
    });
    wake_->hide();
    column()->addWidget(figure_, 1);
    connect(&job_, &Job::stopped, this, [this] { rest(false); });
    connect(&job_, &Job::failed, this, [this] {
        note_->clear();
        rest(false);
    });
    connect(figure_, &Canvas::clicked, this, &GraphView::click);
    connect(figure_, &Canvas::hovered, this, &GraphView::hover);
    connect(figure_, &Canvas::roomChanged, this, &GraphView::followRoom);

    connect(&owner, &Study::selectionChanged, this, &GraphView::followSelection);
    connect(&owner, &Study::hoverChanged, this, &GraphView::refreshHighlights);
}

void GraphView::refresh() {
    const Answer* shown = scene().answer.get();
    const bool hasGraph = shown != nullptr && shown->whyNoGraph().empty();
    const bool weighs = scene().account.supports.areProbabilities;
    const bool whole = scene().state.views.wholeGraph && !weighs;
    const QSignalBlocker blocker(least_);
    least_->setValue(static_cast<int>(std::lround(100 * study().state().views.leastProbability)));
    least_->setVisible(weighs);
    showAll_->setVisible(!weighs);
    showAll_->setEnabled(hasGraph);
    showAll_->setChecked(whole);
    if (!hasGraph || scene().interim) {
        job_.cancel();
        if (scene().interim) note_->setText("The graph follows when the search ends.");
        else note_->setText(shown != nullptr ? qt(shown->whyNoGraph()) : "");
        refold_->hide();
        subject_ = {};
        figure_->setMessage({});
        return rest(isResting() || !scene().interim);
    }
    if (const decltype(subject_) subject(shown->request().family, &shown->model());
        std::exchange(subject_, subject) != subject)
        mayRest_ = true;
    // Where that is plain already, the history need not be shown at one size and then at another.
    if (mayRest_ && !whole && shown->switching().empty() && shown->count() == "1") rest(true);
    if (!picture_->answer || picture_->answer->request().family != shown->request().family) {
        opened_.clear();
        centre_.reset();
    }
    refold_->setVisible(!opened_.empty() && !whole);
    figure_->setDimmed(true);
    layOut();
}

void GraphView::layOut() {
    const bool whole = showAll_->isChecked();
    const Room room = figure_->room();
    width_ = room.width;
    job_.start(
        [scene = study().scene(), last = picture_, opened = opened_, centre = centre_, whole,
         room](const Progress& progress) {
            const Answer& answer = *scene->answer;
            auto picture = std::make_shared<Picture>(scene->answer, scene);
            const GraphChoice choice{mostJoinedSwitchings, scene->state.views.leastProbability, scene->history()};
            const bool isSameGraph =
                last->scene.lock() == scene || (last->answer == scene->answer && last->graph.isWhole);
            picture->graph = isSameGraph ? last->graph : answer.graph(choice, progress);
            const MeasureText measure = measureIn();
            GraphOutline& outline = picture->outline;
            if (whole) {
                outline = wholeGraph(picture->graph, answer.network(), *scene->history(), centre, mostWholeNodes);
                picture->skeleton = skeletonOf(outline, measure);
                picture->placement =
                    picture->skeleton == last->skeleton ? last->placement : placeGraph(picture->skeleton, progress);
            } else {
                outline = compactGraph(picture->graph, answer.network(), *scene->history(), opened);
                outline.keepAround(centre, mostCompactNodes);
                picture->placement = stackGraph(outline, room.innerWidth(), measure, progress);
            }
            const Caption caption = graphCaptionOf(answer, scene->account, picture->graph);
            picture->drawing = drawGraph(outline, picture->placement, caption, measure, whole ? Room() : room);
            return std::shared_ptr<const Picture>(std::move(picture));
        },
        [this](std::shared_ptr<const Picture> picture) { show(std::move(picture)); });
}

void GraphView::followRoom() {
    // A layout that is running is left to finish, so that a long drag keeps getting fresh ones.
    const bool isCurrent = figure_->drawing() && picture_->scene.lock() == study().scene() && !job_.isRunning();
    if (isCurrent && !outline().whole && figure_->room().width != width_) layOut();
}

void GraphView::show(std::shared_ptr<const Picture> picture) {
    const bool isNew = !picture_->answer || picture_->answer->request().family != picture->answer->request().family ||
                       picture_->outline.whole != picture->outline.whole;
    const bool moved = picture->placement.centres != picture_->placement.centres;
    picture_ = std::move(picture);
    preview_.clear();
    figure_->setDrawing({picture_, &picture_->drawing});
    bringIntoView(isNew, moved);
    held_.reset();

    note_->setText(qt(noteOn(outline(), picture_->graph)));
    const bool differ =
        outline().hidden > 0 || std::ranges::count(outline().nodes, GraphNode::Choice, &GraphNode::kind) > 0;
    rest((std::exchange(mayRest_, false) || isResting()) && !differ && !outline().whole);
    refreshHighlights();
    followRoom();
}

void GraphView::bringIntoView(bool isNew, bool moved) {
    if (!isNew && !moved) return;
    const std::vector<GraphNode>& nodes = outline().nodes;
    const std::vector<Point>& centres = picture_->placement.centres;
    const int held = held_ ? outline().find(held_->first) : -1;
    const int selected = study().selection().event ? outline().find(*study().selection().event) : -1;
    if (outline().whole) {
        const int start = static_cast<int>(std::ranges::find(nodes, true, &GraphNode::start) - nodes.begin());
        figure_->setHome(Box::around(centres[selected >= 0 ? selected : start % sizeOf(nodes)], 0, 0));
        if (held_ && held >= 0) figure_->anchor(centres[held], held_->second);
        else figure_->fit();
        return;
    }
    if (isNew) figure_->rewind();
    if (const int node = held >= 0 ? held : selected; node >= 0)
        figure_->reveal(picture_->drawing.boundsOf({Item::Node, node}));
}

void GraphView::hover(const Item& item) {
    std::optional<EventKey> event;
    if (item && outline().nodes[item.index].key.genes != 0 && picture_->answer == scene().answer)
        event = outline().nodes[item.index].key;
    study().setHover(event ? study().focusOn(*event) : Focus{});
    const bool isAlternative = event && outline().nodes[item.index].support > 0 && !study().isBehind();
    preview_.showEvent(isAlternative && study().hovers() ? event : std::nullopt);
}

void GraphView::rest(bool resting) {
    wake_->setVisible(resting && figure_->drawing());
    if (resting == isResting()) return;
    figure_->setHidden(resting);
    emit restingChanged();
}

void GraphView::click(const Item& item, Qt::KeyboardModifiers modifiers) {
    if (!item || picture_->answer != scene().answer) return study().select({});
    const GraphNode node = outline().nodes[item.index];
    if (node.key.genes == 0) return;
    held_ = {node.key, figure_->toWidget(picture_->placement.centres[item.index])};
    if (node.kind == GraphNode::Fold)
        opened_.insert(node.members.begin(),
                       node.members.begin() + static_cast<int>(std::min(openedAtOnce, node.members.size())));
    else if (modifiers.testFlag(Qt::ShiftModifier)) commands::cycleCondition(study(), node.key);
    else if (node.support > 0) commands::showEvent(study(), node.key);
    if (node.more) centre_ = node.key;
    if (node.more || node.kind == GraphNode::Fold) invalidate();
}

void GraphView::followSelection() {
    refreshHighlights();
    const std::optional<EventKey>& event = study().selection().event;
    if (!event || !figure_->drawing() || picture_->answer != scene().answer) return;
    if (const int node = outline().find(*event); node >= 0 && !figure_->underMouse()) {
        figure_->reveal(figure_->drawing()->boundsOf({Item::Node, node}));
    } else if (node < 0 && outline().hidden > 0 && event->move != Move::Leaf &&
               std::exchange(centre_, event) != event) {
        invalidate();
    }
}

void GraphView::refreshHighlights() {
    const auto marking = [this](const Focus& focus) {
        return
            [node = focus.event ? outline().find(*focus.event) : -1](const Item& item) { return item.index == node; };
    };
    if (isVisible()) figure_->setHighlights(marking(study().selection()), marking(study().hover()));
}

} // namespace reticule
