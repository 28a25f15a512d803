#include "tests/reference/validator.h"
#include "tests/support/driver.h"
#include "ui/render/export.h"
#include "ui/study/study_file.h"
#include "ui/window/start_page.h"

#include <QByteArray>
#include <QDir>
#include <QDoubleSpinBox>
#include <QFile>
#include <QFrame>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QProcess>
#include <QWidget>

#include <nlohmann/json.hpp>

#include <set>

using namespace reticule;
using namespace reticule::test;

namespace {

QByteArray svgOf(const Scene& scene) { return encode(figureFor(scene, {}, {}).drawing, FigureFormat::Svg); }

void answer(Driver& user, QMessageBox::StandardButton button) {
    QTest::mouseClick(user.find<QMessageBox>({}).button(button), Qt::LeftButton);
    user.settle();
}

} // namespace

class StudyTest : public QObject {
    Q_OBJECT

private slots:
    // Never save this file anew: it stands for the studies that users have.
    static void aStudyOfFormat1OpensWhole() {
        const SourceFile file = readFile(RETICULE_SOURCE "/tests/data/format-1.reticule");
        const StudyState state = readStudy(file);
        const Scene scene = buildScene(state, {}, {});
        QCOMPARE(scene.entry()->name, "Family 2");
        QCOMPARE(scene.answer->model().id, "dtl");
        QCOMPARE(scene.answer->score().text, "6");
        QVERIFY(!scene.conditionsUnmet && scene.answer->count() == "2" && scene.chosen->index == "1");
        CHECK_EQUAL(scene.network()[(*scene.history())[0].at].name, "y");
        QVERIFY(svgOf(scene).contains(">Ærø 鱼<") && svgOf(scene).contains(">A kept study<"));
        // Each field that it has is written again with the same value.
        const nlohmann::json before = nlohmann::json::parse(*file.text).flatten();
        const nlohmann::json after = nlohmann::json::parse(writeStudy(state)).flatten();
        for (const auto& [key, value] : before.items())
            QVERIFY2(key == "/written_by" || key == "/reticule_study" || (after.contains(key) && after[key] == value),
                     key.c_str());
    }

    static void aStudyOfFormat2OpensWhole() {
        const SourceFile file = readFile(RETICULE_SOURCE "/tests/data/format-2.reticule");
        const StudyState state = readStudy(file);
        QVERIFY(state.views.wholeGraph && state.views.shuffles == 200 && buildScene(state, {}, {}).answer);
        const nlohmann::json after = nlohmann::json::parse(writeStudy(state)).flatten();
        const nlohmann::json before = nlohmann::json::parse(*file.text).flatten();
        for (const auto& [key, value] : before.items())
            QVERIFY2(key == "/written_by" || (after.contains(key) && after[key] == value), key.c_str());
        // The file stands for the whole format.
        for (const auto& [key, value] : after.items()) QVERIFY2(before.contains(key), key.c_str());
    }

    static void everyExampleOpensAndEveryModelHasOne() {
        std::set<std::string_view> shown;
        for (const QString& path : examplePaths()) {
            const StudyState state = readExample(path);
            const Scene scene = buildScene(state, {}, {});
            QVERIFY2(scene.answer && !state.notes.empty() && scene.data->matching.unknown == 0, qPrintable(path));
            QCOMPARE(reference::faultOf(*scene.history(), *scene.answer), "");
            QCOMPARE(svgOf(buildScene(readStudy(decode("saved", writeStudy(state))), {}, {})), svgOf(scene));
            shown.insert(scene.answer->model().id);
        }
        QCOMPARE(shown.size(), models().size());
    }

    static void aSavedStudyExportsTheSameFigureAgain() {
        Driver user;
        user.openExample("dated");
        user.press("Next history");
        user.showTab("Figure");
        user.type(user.find<QLineEdit>("Title"), "Mine");
        for (const char* option : {"Greyscale", "Root at the top", "Name ancestral species"}) user.press(option);
        QVERIFY(user.window.isWindowModified());
        user.key(Qt::Key_S, Qt::ControlModifier);
        user.chooseFile("mine.reticule");
        QVERIFY(!user.window.isWindowModified());

        Driver again;
        QTest::mouseClick(again.find<QListWidget>("Recent").viewport(), Qt::LeftButton, {}, {10, 8});
        again.settle();
        QCOMPARE(svgOf(again.scene()), svgOf(user.scene()));
        QCOMPARE(QProcess::execute(RETICULE_PROGRAM, {"draw", user.folder.filePath("mine.reticule"), "--svg",
                                                      user.folder.filePath("drawn.svg")}),
                 0);
        QCOMPARE(user.read("drawn.svg"), svgOf(user.scene()));
    }

    static void aNewerOrDamagedStudyIsRefusedInWords() {
        const auto refusal = [](const char* text) { return refusalOf([&] { readStudy(decode("s.reticule", text)); }); };
        QVERIFY(mentions(refusal(R"({"reticule_study": 3})"), "newer Reticule"));
        QVERIFY(mentions(refusal("{\"reticule_study\": 1,\n \"fam"), "line 2"));
        QVERIFY(mentions(refusal(R"({"reticule_study": 1, "settings": {"model": "x"}})"), "/settings/model"));
    }

    static void aFailedSaveLeavesTheOldFileWhole() {
        Driver user;
        const QString path = user.write("old.reticule", "precious");
        // A limit on file size fails the write halfway, as a full disk would.
        const QString script = QString("trap '' XFSZ; ulimit -f 1; exec '%1' draw "
                                       "'%2/resources/examples/research/5-dated.reticule' --svg '%3' 2>/dev/null")
                                   .arg(RETICULE_PROGRAM, RETICULE_SOURCE, path);
        QCOMPARE(QProcess::execute("sh", {"-c", script}), 1);
        QCOMPARE(user.read("old.reticule"), "precious");
        user.openExample("globins");
        user.type(user.find<QDoubleSpinBox>("Loss cost"), "4\n");
        user.study().save(user.folder.filePath("absent/new.reticule"));
        user.settle();
        QVERIFY(user.find<QFrame>("Problem").accessibleDescription().contains("could not be written") &&
                user.window.isWindowModified());
    }

    static void closingAsksFirst() {
        Driver user;
        user.openExample("globins");
        user.type(user.find<QDoubleSpinBox>("Loss cost"), "4\n");
        user.key(Qt::Key_Q, Qt::ControlModifier);
        answer(user, QMessageBox::Cancel);
        QVERIFY(user.window.isVisible());
        user.key(Qt::Key_Q, Qt::ControlModifier);
        answer(user, QMessageBox::Save);
        user.chooseFile("kept.reticule");
        QTRY_VERIFY(!user.window.isVisible());
        QVERIFY(user.read("kept.reticule").contains("\"loss\": \"4\""));
    }

    static void unsavedWorkIsRecoveredAfterACrash() {
        const QDir copies(Recovery::folder());
        {
            Driver user;
            user.openExample("globins");
            user.type(user.find<QDoubleSpinBox>("Loss cost"), "4\n");
            QTRY_COMPARE_WITH_TIMEOUT(QDir(copies.path()).entryList({"*.reticule"}).size(), 1, 60'000);
            QVERIFY(Recovery::orphan().isEmpty()); // its program still runs
            QFile::copy(copies.filePath(QDir(copies.path()).entryList({"*.reticule"})[0]),
                        copies.filePath("crashed.reticule"));
        }
        Driver user;
        user.press("Recover");
        QVERIFY(user.scene().answer->request().settings.costs.loss == 4 * unitCost && user.window.isWindowModified());
        QTRY_VERIFY_WITH_TIMEOUT(Recovery::orphan().isEmpty(), 60'000);
    }
};

RETICULE_SUITE(StudyTest)
#include "study_test.moc"
