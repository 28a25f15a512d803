#include "ui/views/player.h"

#include "core/histories/wording.h"
#include "core/phylo/parasites.h"
#include "ui/render/qt_text.h"
#include "ui/views/branch_hover.h"
#include "ui/views/controls.h"

#include <QApplication>
#include <QEasingCurve>
#include <QFont>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QSizePolicy>
#include <QVariant>

#include <algorithm>
#include <limits>
#include <span>

namespace reticule {

Player::Player(Study& study, HistoryCanvas& canvas)
    : study_(study), canvas_(canvas), sentence_(named(plainLabel(), "Current event")),
      pause_(button("Pause", "Pause or go on (Space)", [this] { playOrPause(); })) {
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(6, 4, 6, 4);
    row->addWidget(named(button("◀", "The event before (Left)", [this] { step(-1); }), "Event before"));
    row->addWidget(pause_);
    row->addWidget(named(button("▶", "The next event (Right)", [this] { step(1); }), "Next event"));
    row->addWidget(sentence_, 1);
    row->addWidget(button("Done", "Show the whole history again (Esc)", [this] { stop(); }));
    setPresenting(false);
    hide();
    growth_.setDuration(500);
    growth_.setEasingCurve(QEasingCurve::InOutQuad);
    connect(&growth_, &QVariantAnimation::valueChanged, this, [this](const QVariant& time) {
        if (!moments_.empty()) canvas_.setTime(time.toDouble());
    });
    connect(&next_, &QTimer::timeout, this, [this] { goTo(current_ + 1); });
    connect(&study, &Study::sceneChanged, this, &Player::stop);
    lightBranchUnder(*sentence_, study, [this] {
        if (moments_.empty()) return noSpecies;
        return (*study_.scene()->history())[std::max(moments_[current_].node, 0)].at;
    });

    canvas.installEventFilter(this);
}

void Player::setPresenting(bool presenting) {
    const double scale = presenting ? 1.3 : 1;
    QFont large = QApplication::font();
    large.setPointSizeF(large.pointSizeF() * scale);
    setFont(large);
    large.setBold(true);
    large.setPointSizeF(large.pointSizeF() * 1.1);
    sentence_->setFont(large);
    sentence_->setMinimumHeight((presenting ? 3 : 2) * sentence_->fontMetrics().lineSpacing());
    sentence_->setMaximumHeight(presenting ? sentence_->minimumHeight() : QWIDGETSIZE_MAX);
    QSizePolicy policy = sizePolicy();
    policy.setRetainSizeWhenHidden(presenting);
    setSizePolicy(policy);
}

void Player::playOrPause() {
    const Scene& scene = *study_.scene();
    if (!scene.chosen || scene.figure->isSummary || !canvas_.drawing() || !canvas_.isVisible()) return;
    if (!moments_.empty() && current_ + 1 < sizeOf(moments_)) return setRunning(!next_.isActive());
    const auto endOf = [&](const Box& box) { return scene.figure->turned ? box.bottom : box.right; };
    moments_ = {{std::numeric_limits<double>::infinity(), -1}};
    double today = 0;
    const Drawing& figure = scene.figure->drawing;
    // The legend has an origin too.
    for (const Shape& shape :
         std::span(figure.shapes).first(std::ranges::find(figure.groups, "legend", &Group::id)->first)) {
        if (shape.classes == "origin") moments_[0].time = std::min(moments_[0].time, endOf(shape.bounds) + 1);
        else if (shape.classes == "gene-name" || shape.item.kind == Item::Lineage)
            today = std::max(today, endOf(shape.bounds) + 2);
        else if (shape.item.kind == Item::Node && shape.classes == nameOf((*scene.history())[shape.item.index].event))
            moments_.push_back({endOf(shape.bounds) + 1, shape.item.index});
    }
    std::stable_sort(moments_.begin() + 1, moments_.end(), [](const Moment& a, const Moment& b) {
        return std::pair(a.time, a.node) < std::pair(b.time, b.node);
    });
    moments_.push_back({std::max(today, moments_.back().time), -1});
    canvas_.setTime(moments_[current_ = 0].time);
    show();
    canvas_.setFocus();
    setRunning(true);
    goTo(0);
}

void Player::setRunning(bool running) {
    if (running) next_.start(2200);
    else next_.stop();
    pause_->setText(running ? "Pause" : "Play");
}

void Player::step(int by) {
    setRunning(false);
    goTo(current_ + by);
}

void Player::goTo(int moment) {
    if (moments_.empty()) return;
    growth_.stop();
    growth_.setStartValue(moments_[current_].time);
    current_ = std::clamp(moment, 0, sizeOf(moments_) - 1);
    growth_.setEndValue(moments_[current_].time);
    growth_.start();
    const Scene& scene = *study_.scene();
    const History& history = *scene.history();
    const int node = moments_[current_].node;
    const std::string text =
        node >= 0 ? sentenceFor(history, node, scene.network())
        : scene.entry() == nullptr
            ? (current_ == 0 ? "Each family starts as one gene."
                             : concat("Today the families have ", counted(sizeOf(*history.genes), "gene"), "."))
        : current_ == 0 ? concat(worded("The family starts as one gene in ", scene.vocabulary()),
                                 placeName(scene.network(), history[0].at), ".")
                        : concat("Today the family has ",
                                 worded(counted(writtenLeaves(*history.genes), "gene"), scene.vocabulary()), ".");
    sentence_->setText(qt(text));
    study_.select(node < 0 ? Focus{} : study_.focusOn(Item{Item::Node, node}));
    if (current_ + 1 == sizeOf(moments_)) setRunning(false);
}

void Player::stop() {
    moments_.clear();
    setRunning(false);
    growth_.stop();
    hide();
    canvas_.setTime({});
}

bool Player::eventFilter(QObject* /*watched*/, QEvent* event) {
    const auto* press = dynamic_cast<QKeyEvent*>(event);
    if (press == nullptr || event->type() == QEvent::KeyRelease || press->modifiers().testFlag(Qt::AltModifier))
        return false;
    const int key = press->key();
    if (key != Qt::Key_Space &&
        (moments_.empty() || (key != Qt::Key_Left && key != Qt::Key_Right && key != Qt::Key_Escape)))
        return false;
    if (event->type() == QEvent::ShortcutOverride) event->accept();
    else if (key == Qt::Key_Space) playOrPause();
    else if (key == Qt::Key_Escape) stop();
    else step(key == Qt::Key_Left ? -1 : 1);
    return true;
}

} // namespace reticule
