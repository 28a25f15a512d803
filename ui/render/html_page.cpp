#include "ui/render/html_page.h"

#include "core/base/digits.h"
#include "core/base/text.h"
#include "core/layout/history/handles.h"
#include "core/models/reconcile.h"
#include "ui/render/figures.h"
#include "ui/render/painter.h"
#include "ui/render/svg_writer.h"

#include <QFile>
#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

namespace reticule {

namespace {

constexpr int mostSwitchings = 32;
constexpr int mostHistoriesAtFirst = 20;
constexpr int mostHistoriesLater = 3;
constexpr std::size_t mostBytes = 30'000'000;
constexpr double pageWidth = 1100;
constexpr double pageHeight = 620; // what a laptop's browser shows under the heading

/// By reticulation, the arc that a toggle has moved it to.
using Flips = std::map<std::string, int>;

std::string resource(const char* name) {
    QFile file(QString(":/resources/page/") + name);
    file.open(QIODevice::ReadOnly);
    return file.readAll().toStdString();
}

/// As shares of the page, so that it holds at any zoom.
Json placeOf(const Box& box, const Box& page) {
    const auto share = [](double part, double whole) { return std::round(1e5 * part / whole) / 1e3; };
    return {share(box.left - page.left, page.width()), share(box.top - page.top, page.height()),
            share(box.width(), page.width()), share(box.height(), page.height())};
}

int positionOf(const Answer& answer, SpeciesId hybrid) {
    const std::vector<Arc>& arcs = answer.network()[hybrid].arcs;
    return static_cast<int>(std::ranges::find(arcs, answer.switching()[hybrid], &Arc::parent) - arcs.begin());
}

std::string priceOf(const ParentStanding& standing) {
    if (standing.probability) return percentage(*standing.probability, false);
    if (standing.margin == 0) return standing.exact ? "=" : "≤0";
    return concat(standing.exact ? "" : "≤", standing.margin > 0 ? "+" : "−", formatCost(std::abs(standing.margin)));
}

class Page {
public:
    Page(AnswerPtr first, FigureOptions options, const Progress& progress)
        : first_(std::move(first)), options_(std::move(options)), progress_(progress) {
        options_.room = {pageWidth, pageHeight, true};
        if (options_.form == Form::Automatic) options_.form = Form::Lineages;
    }

    Json build(const ChosenHistory& chosen) {
        Json states = Json::array();
        for (std::size_t i = 0; i < flips_.size(); ++i) {
            progress_.report(static_cast<double>(i) / mostSwitchings, "Drawing the page");
            const Flips flips = flips_[i];
            const AnswerPtr answer = i == 0 ? first_ : reconcile(requestWith(flips), progress_.quiet());
            states.push_back(stateOf(*answer, i == 0 ? chosen : answer->history({}, true, progress_), flips));
        }
        return {{"title", first_->family().name}, {"states", states}, {"mostSwitchings", mostSwitchings}};
    }

private:
    Request requestWith(const Flips& flips) const {
        Request request = first_->request();
        const Network& network = first_->network();
        for (const auto& [name, arc] : flips)
            request.pins[name] = network[network[network.find(name)].arcs[arc].parent].name;
        return request;
    }

    /// The state that a toggle leads to, or -1 if the page has no room for it. Coming back lets go of the pin.
    int follow(Flips flips, const Answer& answer, SpeciesId hybrid) {
        const SpeciesNode& node = answer.network()[hybrid];
        const int next = (positionOf(answer, hybrid) + 1) % sizeOf(node.arcs);
        const bool comesBack = flips.contains(node.name) && next == positionOf(*first_, hybrid);
        if (comesBack) flips.erase(node.name);
        else flips[node.name] = next;
        const auto known = std::ranges::find(flips_, flips);
        if (known != flips_.end()) return static_cast<int>(known - flips_.begin());
        if (sizeOf(flips_) == mostSwitchings || bytes_ * flips_.size() > mostBytes * drawn_) return -1;
        flips_.push_back(std::move(flips));
        return sizeOf(flips_) - 1;
    }

    Json stateOf(const Answer& answer, const ChosenHistory& chosen, const Flips& flips) {
        const std::vector<ParentStanding> prices = answer.parents(progress_.quiet());
        Json pictures = Json::array({pictureOf(answer, chosen, flips, prices)});
        const int most = flips.empty() ? mostHistoriesAtFirst : mostHistoriesLater;
        const std::string count = answer.count().value_or(chosen.choices);
        const std::vector<EventKey> shown = keysOf(chosen.history);
        bool metShown = false;
        for (int index = 0; sizeOf(pictures) < most && bytes_ < mostBytes && count != "1"; ++index) {
            if (count.empty() || !digits::isIndex(std::to_string(index), count)) break;
            const ChosenHistory other = answer.history({std::to_string(index)}, true, progress_);
            if (!metShown && keysOf(other.history) == shown) metShown = true;
            else pictures.push_back(pictureOf(answer, other, flips, prices));
        }
        return {{"pictures", pictures}, {"histories", count.empty() ? "" : readable(count)}};
    }

    Json pictureOf(const Answer& answer, const ChosenHistory& chosen, const Flips& flips,
                   const std::vector<ParentStanding>& prices) {
        const Network& network = answer.network();
        HistoryFigure figure = historyFigureOf(answer, chosen, options_, progress_.quiet());
        if (!options_.rotated) options_.rotated = figure.rotated; // so that the species stay put
        Drawing& drawing = figure.drawing;
        const auto handleOf = [&](SpeciesId hybrid) {
            const std::vector<Arc>& arcs = network[hybrid].arcs;
            HandleState state{positionOf(answer, hybrid), sizeOf(arcs),
                              answer.request().pins.contains(network[hybrid].name)};
            for (const ParentStanding& standing : prices) {
                const int priced = state.position + (standing.probability ? 0 : 1);
                if (standing.hybrid == hybrid && standing.parent == arcs[priced % sizeOf(arcs)].parent)
                    state.price = priceOf(standing);
            }
            return state;
        };
        const Drawing handles = drawHandles(figure, handleOf, measureIn(options_.fontFamily));
        drawing.groups.push_back({"handles", drawing.shapes.size()});
        std::ranges::copy(handles.shapes, std::back_inserter(drawing.shapes));
        const std::string svg = svgOf(drawing).toStdString();
        bytes_ += svg.size();
        ++drawn_;

        const std::vector<EventKey> keys = keysOf(chosen.history);
        Json spots = Json::array();
        for (const Shape& shape : drawing.shapes) {
            const int index = shape.item.index;
            if (shape.item.kind == Item::Node &&
                (shape.form == Shape::Text || shape.bounds.width() + shape.bounds.height() < 40)) {
                const std::string support = keys[index].move == Move::Leaf ? "" : answer.supportInWords(keys[index]);
                spots.push_back({{"place", placeOf(shape.bounds.grown(2), drawing.page)},
                                 {"text", concat(sentenceFor(chosen.history, index, network), ' ', support)}});
            }
            if (shape.item.kind != Item::Handle) continue;
            const SpeciesId hybrid{index};
            const std::string price = handleOf(hybrid).price;
            spots.push_back({{"place", placeOf(shape.bounds, drawing.page)},
                             {"text", concat(network[hybrid].name, " takes its genes from the side of ",
                                             parentName(network, hybrid, answer.switching()[hybrid]), ".",
                                             price.empty() ? "" : concat(" Its switch reads ", price, "."))},
                             {"leadsTo", follow(flips, answer, hybrid)}});
        }
        return {{"svg", svg.substr(svg.find("<svg"))}, {"spots", spots}, {"headline", answer.account(chosen).headline}};
    }

    AnswerPtr first_;
    FigureOptions options_;
    const Progress& progress_;
    std::vector<Flips> flips_{Flips()}; ///< By state.
    std::size_t bytes_ = 0;
    std::size_t drawn_ = 0;
};

} // namespace

std::string htmlPageOf(const AnswerPtr& answer, const ChosenHistory& chosen, FigureOptions options,
                       const Progress& progress) {
    std::string data;
    // With no < left in it, no name can end the script that holds it.
    for (const char c : Page(answer, std::move(options), progress).build(chosen).dump()) {
        if (c == '<') data += "\\u003c";
        else data += c;
    }
    constexpr std::string_view slot = "{data}";
    std::string page = resource("page.html");
    return page.replace(page.find(slot), slot.size(), data);
}

} // namespace reticule
