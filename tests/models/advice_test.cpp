// Help with the choice of model.
#include "core/models/advice.h"
#include "core/models/questions.h"
#include "tests/support/driver.h"

#include <QComboBox>
#include <QProcess>

using namespace reticule;
using namespace reticule::test;

namespace {

const std::string four = "((A,B),(C,D));";
const std::string loci = "((A,B),(C,D));\n(((A,B),C),D);\n(((C,D),A),B);\n";
const std::string ladder = "(((((((A,B),C),D),E),F),G),H);";
const std::string moved = "(((((((A_1,H_2),B_1),C_1),D_1),E_1),G_1),H_1);";
const std::string hybrid = "((A,(B)#H1),(#H1,C));";

/// The ids of the models that are advised.
std::string adviceFor(const std::string& species, const std::string& genes, std::string_view model) {
    const Dataset data = datasetOf(species, genes);
    const auto request = [&](int i) { return Request{data.species, data.families[i].family, {findModel(model)}}; };
    std::vector<std::string> ids;
    for (const Advice& advice : adviceOnModel(sizeOf(data.families), request, {})) ids.emplace_back(advice.model->id);
    return joined(ids, " ");
}

} // namespace

class AdviceTest : public QObject {
    Q_OBJECT

private slots:
    static void eachSignPointsToItsModel() {
        QCOMPARE(adviceFor(four, loci, "dl"), "sorting dtl-undated");
        QCOMPARE(adviceFor(ladder, moved, "dl"), "dtl-undated");
        QCOMPARE(adviceFor(hybrid, "((A_1,B_1),(B_2,C_1));", "dl-switching"), "dl");
    }

    static void dataThatFitGetNone() {
        QCOMPARE(adviceFor(four, "((A,B),(C,D));\n((A,B),D);\n(A,Z);", "dl"), "");
        QCOMPARE(adviceFor(four, "(((A_1,B_1),(A_2,B_2)),(C_1,D_1));", "dl"), "");
        QCOMPARE(adviceFor(four, loci, "sorting"), "");
        QCOMPARE(adviceFor(ladder, moved, "dtl-undated"), "");
        QCOMPARE(adviceFor(hybrid, "((A_1,B_1),(B_2,C_1));", "dl"), "");
        QCOMPARE(adviceFor(hybrid, "((A_1,(B_1,B_2)),C_1);", "dl-switching"), "");
    }

    static void aHugePolytomyIsPassedOver() {
        std::string genes = "(A";
        for (int i = 0; i < 5000; ++i) genes += i % 2 == 0 ? ",A" : ",D";
        const auto only = [request = requestOf("(((A,B),C),D);", genes + ");", "dl")](int) { return Request(request); };
        QVERIFY(adviceOnModel(1, only, {}).empty());
    }

    static void manyFamiliesAreJudgedByAFew() {
        Request request = requestOf(ladder, moved, "dl");
        int asked = 0;
        const auto counting = [&](int) {
            ++asked;
            return request;
        };
        const std::vector<Advice> advice = adviceOnModel(20'000, counting, {});
        QVERIFY(asked < 50 && advice.size() == 1 && mentions(advice[0].finding, "a sample of 40"));
    }

    static void theCommandLineNamesTheFlag() {
        Driver user;
        QProcess process;
        process.start(RETICULE_PROGRAM,
                      {"reconcile", "--species", user.write("s", four), "--genes", user.write("g", loci)});
        process.waitForFinished(-1);
        QVERIFY(process.readAllStandardError().contains("Try --model sorting."));
        QVERIFY(!process.readAllStandardOutput().contains("sorting"));
    }

    static void theButtonTakesTheAdviceAndTheCrossSilencesIt() {
        Driver user;
        user.open(four, loci);
        user.press("Use “Lineage sorting”");
        user.settle();
        QCOMPARE(user.scene().answer->model().id, "sorting");
        QVERIFY(user.tryFind<QWidget>("Advice") == nullptr);
        user.key(Qt::Key_Z, Qt::ControlModifier);
        user.settle();
        user.press("Hide advice");
        user.study().change("Costs", [](StudyState& state) { state.settings.costs.duplication *= 2; });
        user.settle();
        QVERIFY(user.tryFind<QWidget>("Advice") == nullptr);
    }

    static void theMenuHasEachModelUnderAQuestion() {
        Driver user;
        user.open(four, loci);
        const auto& box = user.find<QComboBox>("Model");
        QCOMPARE(box.count(), sizeOf(models()) + sizeOf(questions()));
        QVERIFY(box.itemText(box.findData("sorting") - 1).contains("loci disagree?"));
        QCOMPARE(box.currentText(), "Duplication and loss");
    }
};

RETICULE_SUITE(AdviceTest)
#include "advice_test.moc"
