#include "core/layout/summary/summary_figure.h"

#include "core/layout/history/species_order.h"
#include "core/layout/summary/summary_columns.h"
#include "core/layout/summary/summary_tree.h"

#include <algorithm>

namespace reticule {
namespace {

using summary::Detail;

constexpr double nameGap = 5;
constexpr double columnsGap = 10;
constexpr double mostPitch = 30;
constexpr double naturalPitch = 24;
constexpr double naturalTreeWidth = 380;
constexpr double mostNameWidth = 320;
constexpr double columnsShare = 0.35; // of the width, which the tree cannot take from them

/// One way to lay the summary out.
struct Attempt {
    double scale = 1;
    Detail detail = Detail::Full;
    bool dense = false;
};

/// Those that give up least come first.
std::vector<Attempt> attemptsFor(const Room& room) {
    const bool shrinks = room.hasWidth() && !room.onScreen;
    std::vector<Attempt> attempts;
    for (const Detail detail : {Detail::InStep, Detail::Full, Detail::NoInnerCopies, Detail::TipsOnly}) {
        attempts.push_back({1, detail});
        if (!shrinks) continue;
        // A little above the least, which rounding must not cross.
        constexpr double smallest = Room::leastScale + 0.005;
        attempts.insert(attempts.end(), {{0.9, detail}, {smallest, detail}, {smallest, detail, true}});
    }
    return attempts;
}

class SummaryPainter {
public:
    SummaryPainter(const HistorySubject& subject, const FigureOptions& options, const MeasureText& measure)
        : subject_(subject), network_(subject.species.network), options_(options), measure_(measure), ruler_(measure),
          rotated_(options.rotated ? *options.rotated : shortestOrder(subject.species, subject.history)),
          tree_(subject, options, rotated_, ruler_), columns_(subject, options, ruler_) {}

    HistoryFigure draw() {
        const std::vector<Attempt> attempts = attemptsFor(options_.room);
        for (const Attempt& attempt : attempts)
            if (fitWidth(attempt) && fitHeight(attempt)) return paint();
        // It is too tall whatever is left out, so only the width decides.
        const bool dense = attempts.back().dense;
        const auto found = std::ranges::find_if(
            attempts, [&](const Attempt& attempt) { return attempt.dense == dense && fitWidth(attempt); });
        fitHeight(found == attempts.end() ? attempts.back() : *found);
        return paint();
    }

private:
    std::string nameOf(SpeciesId x) const { return options_.shownName(network_[x].name, true); }

    bool fitWidth(const Attempt& attempt) {
        room_ = options_.room.at(attempt.scale);
        const double size = attempt.scale < 1 ? options_.speciesSize - 1.5 : options_.speciesSize;
        nameFont_ = {attempt.dense ? Room::leastText : std::max(Room::leastText, size), true};
        namesWidth_ = 0;
        for (const SpeciesId x : tree_.rows())
            if (network_.isLeaf(x)) namesWidth_ = std::max(namesWidth_, ruler_.widthOf(nameOf(x), nameFont_));
        namesWidth_ = std::min({namesWidth_, mostNameWidth * nameFont_.size / 12, 0.45 * room_.innerWidth()});

        const double shared = room_.innerWidth() - nameGap - namesWidth_ - columnsGap;
        treeWidth_ = tree_.arrange(attempt.detail, attempt.dense);
        if (treeWidth_ == Room::any) return false;
        if (!room_.hasWidth()) {
            treeWidth_ = std::max(naturalTreeWidth, 1.15 * treeWidth_);
            columnsWidth_ = columns_.arrange(Room::any);
            columnsWidth_ += columns_.spareWidth();
            return true;
        }
        columnsWidth_ = columns_.arrange(std::max(shared - treeWidth_, columnsShare * shared));
        const double spare = shared - treeWidth_ - columnsWidth_;
        if (spare < 0) return false;
        columnsWidth_ += std::min(columns_.spareWidth(), spare / 2);
        treeWidth_ = shared - columnsWidth_;
        return true;
    }

    bool fitHeight(const Attempt& attempt) {
        legend_ = {};
        tree_.addKeys(legend_);
        columns_.addKeys(legend_);
        liberties_ = tree_.liberties();
        const std::vector<std::string> pooled = columns_.liberties();
        liberties_.insert(liberties_.end(), pooled.begin(), pooled.end());
        caption_ = subject_.caption;
        caption_.notes.insert(caption_.notes.end(), liberties_.begin(), liberties_.end());
        caption_ = editedBy(caption_, options_);

        const double least = std::max(tree_.leastPitch(attempt.dense), 1.2 * nameFont_.size);
        const double around = columns_.headHeight() + legend_.heightIn(measure_, room_, caption_) + 2;
        const double available = (room_.innerHeight() - around) / sizeOf(tree_.rows());
        const double most = room_.onScreen ? mostPitch : naturalPitch;
        pitch_ = std::max(least, std::min(available, most));
        return room_.onScreen || available >= least;
    }

    HistoryFigure paint() {
        HistoryFigure figure{.rotated = rotated_, .isSummary = true};
        figure.foldable.assign(network_.size(), false);
        figure.forks.reserve(network_.size());
        for (const SpeciesId x : network_.upwards()) figure.forks.push_back(tree_.isFork(x));

        Sheet sheet(measure_, room_);
        sheet.group("summary");
        // Strokes reach a little beyond their points.
        constexpr double overhang = 4.5;
        tree_.place(treeWidth_ - overhang, pitch_);
        tree_.paint(sheet, figure.handles);
        const double namesLeft = treeWidth_ - overhang + nameGap;
        const std::vector<SpeciesId>& rows = tree_.rows();
        for (int row = 0; row < sizeOf(rows); ++row) {
            if (!network_.isLeaf(rows[row])) continue;
            sheet.text({namesLeft, pitch_ * row}, sheet.fitted(nameOf(rows[row]), nameFont_, namesWidth_), nameFont_)
                .as("species-name", {Item::Species, rows[row]});
        }
        columns_.paint(sheet, namesLeft + namesWidth_ + columnsGap, columnsWidth_, rows, pitch_);

        sheet.drawing.fontFamily = options_.fontFamily;
        sheet.drawing.grey = options_.greyscale;
        figure.drawing = legend_.finish(sheet, caption_);
        figure.drawing.room = options_.room;
        figure.drawing.liberties = liberties_;
        return figure;
    }

    const HistorySubject& subject_;
    const Network& network_;
    const FigureOptions& options_;
    const MeasureText& measure_;
    Sheet ruler_;
    std::set<std::string> rotated_;
    summary::Tree tree_;
    summary::Columns columns_;

    // Of the latest attempt.
    Room room_;
    Font nameFont_;
    double treeWidth_ = 0;
    double namesWidth_ = 0;
    double columnsWidth_ = 0;
    double pitch_ = 0;
    Legend legend_;
    Caption caption_;
    std::vector<std::string> liberties_;
};

} // namespace

HistoryFigure drawSummary(const HistorySubject& subject, const FigureOptions& options, const MeasureText& measure) {
    return SummaryPainter(subject, options, measure).draw();
}

} // namespace reticule
