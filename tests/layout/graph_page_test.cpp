// The compact graph on a page and in its pane.
#include "core/models/reconcile.h"
#include "tests/support/driver.h"
#include "ui/render/figures.h"
#include "ui/views/graph_view.h"

#include <algorithm>
#include <set>
#include <tuple>

using namespace reticule;
using namespace reticule::test;

namespace {

constexpr const char* canvasName = "Reconciliation graph";

/// Calls `check(answer, outline)` for random families of every table model.
template <class Check> void forRandomGraphs(int seeds, const Check& check) {
    for (const char* model : tableModels)
        for (int seed = 0; seed < seeds && !QTest::currentTestFailed(); ++seed) {
            Random random(seed);
            Request request = randomRequest(random, model, 7, 12, 3, 3);
            request.settings.root = seed % 2 == 0 ? RootChoice::Best : RootChoice::Keep;
            const AnswerPtr answer = reconcile(request, {});
            const HistoryGraph graph = answer->graph({mostJoinedSwitchings}, {});
            check(*answer, compactGraph(graph, answer->network(), shownOf(*answer).history, {}));
        }
}

void checkFits(const Drawing& drawing, const Room& room) {
    const double scale = room.width / drawing.page.width();
    CHECK(drawing.room == room);
    CHECK(scale > Room::leastScale - 1e-6 && scale < 1 + 1e-6);
    CHECK(drawing.page.height() * scale <= room.height);
    CHECK(drawing.smallestText() >= Room::leastText);
    CHECK(drawing.bounds().left >= drawing.page.left && drawing.bounds().right <= drawing.page.right);
}

void checkNothingOverlaps(const Drawing& drawing) {
    const auto isCard = [](const Shape& shape) { return shape.item.kind == Item::Node; };
    for (const Shape& one : drawing.shapes)
        for (const Shape& other : drawing.shapes) {
            const bool areTexts = one.form == Shape::Text && other.form == Shape::Text;
            if (&one == &other || !(areTexts || (isCard(one) && isCard(other)))) continue;
            QVERIFY2(!one.bounds.grown(-0.4).meets(other.bounds),
                     concat(one.text, " touches ", other.text, " in ", currentCase()).c_str());
        }
}

void moveMouse(Canvas& canvas, QPointF to) {
    QMouseEvent move(QEvent::MouseMove, to, canvas.mapToGlobal(to), Qt::NoButton, Qt::NoButton, {});
    QCoreApplication::sendEvent(&canvas, &move);
}

} // namespace

class GraphPageTest : public QObject {
    Q_OBJECT
private slots:
    static void itFitsItsPage() {
        forRandomGraphs(12, [](const Answer& answer, const GraphOutline&) {
            for (const Room& room : {Room::ofPaper(85, 150), Room::ofPaper(170, 230)}) {
                const Drawing drawing = compactGraphOf(answer, shownOf(answer), usualLeastProbability, room, {});
                checkFits(drawing, room);
                checkNothingOverlaps(drawing);
            }
        });
    }

    static void longNamesAreWrappedAndNotCut() {
        const std::string name = "A_" + std::string(150, 'q');
        const AnswerPtr answer = reconcile(requestOf("(A,B);", "(" + name + ",A_2,A_3);", "dl"), {});
        const Room room = Room::ofPaper(85);
        const Drawing drawing = compactGraphOf(*answer, shownOf(*answer), usualLeastProbability, room, {});
        checkFits(drawing, room);
        std::string words;
        for (const Shape& shape : drawing.shapes) words += shape.text;
        QVERIFY(mentions(words, name));
    }

    static void alternativesReadDifferently() {
        forRandomGraphs(100, [](const Answer&, const GraphOutline& outline) {
            std::set<std::tuple<int, std::string, std::string>> seen;
            for (const GraphEdge& edge : outline.edges) {
                const GraphNode& option = outline.nodes[edge.to];
                if (outline.nodes[edge.from].kind == GraphNode::Choice)
                    CHECK(seen.emplace(edge.from, option.title, option.detail).second);
            }
        });
    }

    static void foldsHideNoDisputedTransferOrDuplication() {
        forRandomGraphs(100, [](const Answer&, const GraphOutline& outline) {
            for (const GraphNode& node : outline.nodes)
                for (const EventKey& key : node.members)
                    CHECK(node.certain || node.sure || (!isTransfer(key.move) && key.move != Move::Duplication));
        });
    }

    static void itFollowsTheWidthOfItsPane() {
        Driver user;
        user.openExample("four-histories");
        const auto& canvas = user.find<Canvas>(canvasName);
        for (const QSize size : {QSize(1280, 720), QSize(1440, 900)}) {
            user.window.resize(size);
            QTRY_VERIFY(std::abs(canvas.drawing()->page.width() - canvas.room().width) < 1);
            QVERIFY(canvas.zoom() >= 1);
        }
    }

    static void hoveringPreviewsAnAlternative() {
        Driver user;
        user.openExample("four-histories");
        auto& view = user.find<GraphView>({});
        auto& canvas = user.find<Canvas>(canvasName);
        DrawingPtr preview;
        const QObject listener;
        connect(&user.study(), &Study::previewChanged, &listener, [&](const Preview& next) { preview = next.drawing; });
        const std::vector<GraphNode>& nodes = view.outline().nodes;
        const auto other = std::ranges::find_if(
            nodes, [](const GraphNode& node) { return node.key.move == Move::Duplication && !node.shown; });
        QVERIFY(other != nodes.end());
        const Box box = canvas.drawing()->boundsOf({Item::Node, static_cast<int>(other - nodes.begin())});
        const auto before = user.scene().chosen;

        canvas.reveal(box);
        moveMouse(canvas, canvas.toWidget(box.centre()));
        user.settle();
        QVERIFY(preview != nullptr && user.scene().chosen == before);
        QVERIFY(std::ranges::any_of(preview->shapes,
                                    [](const Shape& shape) { return shape.classes.starts_with("duplication"); }));
        moveMouse(canvas, {1, 1});
        QVERIFY(preview == nullptr);
    }
};

RETICULE_SUITE(GraphPageTest)
#include "graph_page_test.moc"
