#include "core/base/parallel.h"
#include "tests/support/cases.h"
#include "tests/support/driver.h"
#include "ui/study/job.h"

#include <QThread>

#include <QProgressBar>
#include <latch>

using namespace reticule;
using namespace reticule::test;

namespace {

int untilCancelled(const Progress& progress) {
    for (;; QThread::msleep(1)) progress.report(0.5, "Waiting");
}

} // namespace

class JobsTest : public QObject {
    Q_OBJECT

private slots:
    static void aStaleAnswerIsDropped() {
        Activity activity;
        std::latch started(1);
        std::latch released(1);
        std::vector<int> answers;
        {
            Job job(activity, "Working");
            job.start(
                [&](const Progress&) {
                    started.count_down();
                    released.wait(); // and so never looks at its token
                    return 1;
                },
                [&](int answer) { answers.push_back(answer); });
            started.wait();
            job.start([](const Progress&) { return 2; }, [&](int answer) { answers.push_back(answer); });
            QTRY_VERIFY(activity.isIdle());
            released.count_down();
            QTest::qWait(30);
        }
        QCOMPARE(answers, std::vector{2});
    }

    static void stopCancelsOrSettles() {
        Activity activity;
        Job job(activity, "Working");
        int answer = 0;
        job.start(untilCancelled, [&](int) { answer = -1; });
        QTRY_COMPARE(activity.foremost()->task(), "Waiting");
        activity.stopAll();
        QVERIFY(activity.isIdle());
        job.setSettles(true);
        job.start(
            [](const Progress& progress) {
                while (!progress.settle.stop_requested()) QThread::msleep(1);
                return 7;
            },
            [&](int value) { answer = value; });
        activity.stopAll();
        QTRY_COMPARE(answer, 7);
    }

    static void aFailureComesBackAsARefusal() {
        Activity activity;
        Job job(activity, "Working");
        std::string message;
        connect(&job, &Job::failed, [&](const Refusal& refusal) { message = refusal.what(); });
        job.start([](const Progress&) -> int { throw std::bad_alloc(); }, [](int) {});
        QTRY_VERIFY(mentions(message, "memory") && activity.isIdle());
    }

    // A canvas starts one while it is being painted.
    static void startingAJobPaintsNothingAtOnce() {
        Driver user;
        auto* bar = user.window.findChild<QProgressBar*>();
        bar->setMaximum(7);
        Job job(user.study().activity(), "Waiting");
        job.start(untilCancelled, [](int) {});
        QCOMPARE(bar->maximum(), 7);
        QTRY_VERIFY(bar->maximum() != 7);
    }

    static void parallelWorkDoesEachItemOnceAndPassesOnAFailure() {
        std::vector<int> done(1000);
        inParallel(sizeOf(done), 4, {}, "", [&](int i) { ++done[i]; });
        QCOMPARE(done, std::vector(1000, 1));
        QCOMPARE(refusalOf([] {
                     inParallel(1000, 4, {}, "", [](int i) {
                         if (i == 500) throw Refusal("No.");
                     });
                 }),
                 "No.");
    }
};

RETICULE_SUITE(JobsTest)
#include "jobs_test.moc"
