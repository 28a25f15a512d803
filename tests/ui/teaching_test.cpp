// What a student and a teacher do: practise, try the alternatives, and present.
#include "core/layout/practice_figure.h"
#include "tests/support/driver.h"
#include "ui/study/study_file.h"

#include <QComboBox>
#include <QCoreApplication>
#include <QMouseEvent>
#include <QRadioButton>

#include <algorithm>

using namespace reticule;
using namespace reticule::test;

namespace {

void openLesson(Driver& user) { user.open("((A,B)ab,C)r;", "((A_1,B_1),C_1);"); }

void moveMouse(Canvas& canvas, QPoint to, Qt::MouseButtons held = {}) {
    QMouseEvent move(QEvent::MouseMove, to, to, Qt::NoButton, held, {});
    QCoreApplication::sendEvent(&canvas, &move);
}

void dragNode(Driver& user, int number, const std::string& branch) {
    auto& canvas = user.find<Canvas>("Practice");
    const Drawing& drawing = *canvas.drawing();
    const auto token = std::ranges::find_if(
        drawing.shapes, [&](const Shape& shape) { return shape.classes == "token" && shape.item.index == number - 1; });
    const QPoint to = canvas.toWidget(boxesOf(drawing, user.scene().network().find(branch)).at(0).centre()).toPoint();
    QTest::mousePress(&canvas, Qt::LeftButton, {}, canvas.toWidget(token->bounds.centre()).toPoint());
    moveMouse(canvas, to, Qt::LeftButton);
    QTest::mouseRelease(&canvas, Qt::LeftButton, {}, to);
    user.settle();
}

/// Without the legend's.
int marksIn(Driver& user, const QString& canvas, std::string_view kind) {
    return static_cast<int>(std::ranges::count_if(user.find<Canvas>(canvas).drawing()->shapes, [&](const Shape& shape) {
        return shape.classes == kind && shape.item.kind == Item::Node;
    }));
}

QRadioButton& optionWith(Driver& user, const QString& words) {
    for (QRadioButton* option : user.window.findChildren<QRadioButton*>())
        if (option->isVisible() && option->accessibleName().contains(words)) return *option;
    throw std::runtime_error("No alternative says " + words.toStdString());
}

} // namespace

class TeachingTest : public QObject {
    Q_OBJECT

private slots:
    static void aStudentDragsNodesAndComparesWithTheBest() {
        Driver user;
        openLesson(user);
        user.showTab("Practice");
        QVERIFY(user.tryFind<QLabel>("Cost") == nullptr && marksIn(user, "Practice", "speciation") == 0);
        dragNode(user, 1, "A");
        QVERIFY2(user.textOf("Verdict").startsWith("Node 1 cannot be in A."), qPrintable(user.textOf("Verdict")));
        dragNode(user, 1, "r");
        dragNode(user, 2, "r");
        QVERIFY2(user.textOf("Verdict").startsWith("Your history costs 9"), qPrintable(user.textOf("Verdict")));
        QCOMPARE(marksIn(user, "Practice", "loss"), 5);
        QVERIFY(user.tryFind<Canvas>("Best history") == nullptr);

        user.press("Compare with the best");
        QVERIFY(user.textOf("Verdict").contains("It has node 1 in ab."));
        QCOMPARE(marksIn(user, "Best history", "loss"), 0);
        QVERIFY(readStudy(decode("saved", writeStudy(user.study().state()))).practice == user.study().state().practice);
        user.press("Start again");
        QVERIFY(user.textOf("Verdict").startsWith("Drag") && user.tryFind<Canvas>("Best history") == nullptr);
        user.key(Qt::Key_Z, Qt::ControlModifier);
        QVERIFY(user.textOf("Verdict").startsWith("Your history costs 9"));
    }

    static void practiceWorksFromTheKeyboard() {
        Driver user;
        openLesson(user);
        user.key(Qt::Key_7, Qt::ControlModifier);
        QTest::keyClick(&user.find<QComboBox>("Its branch"), Qt::Key_Down);
        user.settle();
        QVERIFY(user.textOf("Verdict").contains("1 node still to place"));
    }

    static void anAlternativeShowsItsHistoryAndLeavesTheStudyAlone() {
        Driver user;
        openLesson(user);
        user.clickOn("History", user.boundsOf("History", "speciation"));
        user.press("Why?");
        const StudyState before = user.study().state();
        user.press(optionWith(user, "Duplication in r").accessibleName());
        QVERIFY(marksIn(user, "History", "duplication") > 0 && user.study().state() == before);
        QVERIFY(std::ranges::any_of(user.find<Canvas>("History").drawing()->shapes,
                                    [](const Shape& shape) { return mentions(shape.text, "not optimal"); }));
        user.press(optionWith(user, "(this one)").accessibleName());
        QCOMPARE(marksIn(user, "History", "duplication"), 0);
    }

    static void aPresentationEnlargesASmallFigure() {
        Driver user;
        openLesson(user);
        auto& canvas = user.find<Canvas>("History");
        user.key(Qt::Key_F5);
        QVERIFY2(canvas.zoom() > 1.7, qPrintable(QString::number(canvas.zoom())));
    }

    static void aPresentationShowsTheGraphAndWhyAndStaysStill() {
        Driver user;
        user.openExample("four-histories");
        user.key(Qt::Key_F5);
        QVERIFY(user.tryFind<Canvas>("Reconciliation graph") == nullptr);
        user.press("Graph");
        user.press("Why?");
        QVERIFY(user.tryFind<Canvas>("Reconciliation graph") != nullptr);

        auto& canvas = user.find<Canvas>("History");
        moveMouse(canvas, canvas.toWidget(user.boundsOf("History", "transfer").centre()).toPoint());
        QVERIFY(user.study().hover() == Focus());
        user.clickOn("History", user.boundsOf("History", "transfer"));
        QVERIFY(optionWith(user, "(this one)").isChecked());

        const auto pose = [&] { return std::tuple(canvas.geometry(), canvas.toWidget({}), canvas.zoom()); };
        const auto before = pose();
        user.key(Qt::Key_P);
        for (int step = 0; step < 5; ++step) {
            user.key(Qt::Key_Right);
            QVERIFY(pose() == before);
        }
        user.press("Done");
        user.press("Leave");
        QVERIFY(user.tryFind<QLabel>("Cost") != nullptr);
    }
};

RETICULE_SUITE(TeachingTest)
#include "teaching_test.moc"
