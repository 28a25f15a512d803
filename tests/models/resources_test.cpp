#include "core/base/memory.h"
#include "core/base/memory_limit.h"
#include "core/base/parallel.h"
#include "core/models/reconcile.h"
#include "tests/support/cases.h"

#include <QTemporaryDir>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <latch>
#include <map>
#include <mutex>
#include <numeric>
#include <set>
#include <thread>

using namespace reticule;
using namespace reticule::test;

namespace {

constexpr double budget = 1000;

/// Of a made-up machine that has only these files.
double limitWith(const std::map<std::string, std::string>& files) {
    const QTemporaryDir folder;
    const std::filesystem::path root = folder.path().toStdString();
    for (const auto& [name, text] : files) {
        std::filesystem::create_directories((root / name).parent_path());
        std::ofstream(root / name) << text << '\n';
    }
    return controlGroupLimit(root);
}

void waitForWaiters(int count) {
    while (waitingForMemory() < count) std::this_thread::yield();
}

} // namespace

class ResourcesTest : public QObject {
    Q_OBJECT

private slots:
    static void theTightestControlGroupCounts() {
        QVERIFY(std::isinf(limitWith({})));
        QCOMPARE(limitWith({{"sys/fs/cgroup/memory.max", "500"}}), 500.0);
        QCOMPARE(limitWith({{"proc/self/cgroup", "0::/user.slice/a:b.scope"},
                            {"sys/fs/cgroup/other.slice/memory.max", "1"},
                            {"sys/fs/cgroup/user.slice/memory.max", "700"},
                            {"sys/fs/cgroup/user.slice/a:b.scope/memory.max", "max"}}),
                 700.0);
        QCOMPARE(limitWith({{"proc/self/cgroup", "0::/a:b"}, {"sys/fs/cgroup/a:b/memory.high", "600"}}), 600.0);
        QCOMPARE(limitWith({{"proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n0::/"},
                            {"sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712"},
                            {"sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1"},
                            {"sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "800"},
                            {"sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", "900"}}),
                 800.0);
        QCOMPARE(limitWith({{"proc/self/cgroup", "4:memory:/docker/unseen"},
                            {"sys/fs/cgroup/memory/memory.limit_in_bytes", "300"}}),
                 300.0);
    }

    static void workersWaitForEachOthersMemory() {
        std::atomic<int> holding = 0;
        std::atomic<int> started = 0;
        std::atomic<bool> overlapped = false;
        inParallel(4, 4, {}, "", [&](int) {
            requireMemory(0.6 * budget, "A table", budget);
            if (++holding > 1) overlapped = true;
            waitForWaiters(4 - ++started);
            --holding;
        });
        QVERIFY(!overlapped);
    }

    static void thoseThatFitRunTogetherAndGrowInTurn() {
        std::latch together(4);
        std::atomic<int> large = 0;
        std::atomic<bool> overlapped = false;
        inParallel(4, 4, {}, "", [&](int) {
            requireMemory(0.2 * budget, "A table", budget);
            together.arrive_and_wait();
            requireMemory(0.9 * budget, "A table", budget);
            if (++large > 1) overlapped = true;
            requireMemory(0.9 * budget, "A graph", budget);
            --large;
        });
        QVERIFY(!overlapped);
    }

    static void workersDoNotWaitForTheWorkThatStartedThem() {
        const MemoryShare share({});
        requireMemory(0.9 * budget, "A graph", budget);
        inParallel(4, 2, {}, "", [](int) { requireMemory(0.5 * budget, "A table", budget); });
    }

    static void aWaitCanBeCancelled() {
        const MemoryShare share({});
        requireMemory(0.9 * budget, "A table", budget);
        bool cancelled = false;
        std::jthread other([&](const std::stop_token& stop) {
            try {
                const MemoryShare own(stop);
                requireMemory(0.5 * budget, "A table", budget);
            } catch (const Cancelled&) {
                cancelled = true;
            }
        });
        waitForWaiters(1);
        other.request_stop();
        other.join();
        QVERIFY(cancelled);
    }

    static void aRefusalNeverNeedsWhatItCanSpare() {
        QVERIFY(mentions(refusalOf([] { requireMemory(4.101e9, "It", 4.1e9); }), "more than the 4.1 GB"));
        QVERIFY(mentions(refusalOf([] { requireMemory(9e9, "It", 4.1e9); }), "at least 9 GB"));
    }

    static void onlyADatedModelIsOfferedTheUndatedOne() {
        for (const Method method : {Method::Parsimony, Method::Probability})
            for (const std::string model : {"dtl", "dtl-undated"}) {
                Request request = requestOf("((A:1,B:1):1,C:2);", "((A_1,C_1),B_1);", model);
                request.settings.method = method;
                request.memory = 1;
                const std::string refusal = refusalOf([&] { reconcile(request, {}); });
                CHECK(mentions(refusal, "GB of memory"));
                CHECK(mentions(refusal, "--model dtl-undated") == (model == "dtl"));
            }
    }

    static void resultsArriveInOrderAndFewAreHeld() {
        std::vector<int> arrived;
        std::atomic<int> held = 0;
        std::atomic<bool> piledUp = false;
        inOrder(5000, 3, {}, "", [&](int i) {
            if (++held > 500) piledUp = true;
            while (i == 0 && held < 100) std::this_thread::yield();
            return [&, i] {
                arrived.push_back(i);
                --held;
            };
        });
        std::vector<int> wanted(5000);
        std::iota(wanted.begin(), wanted.end(), 0);
        QCOMPARE(arrived, wanted);
        QVERIFY(!piledUp);
    }

    static void theFirstFailureIsTold() {
        const auto failing = [](int i) -> Delivery {
            if (i >= 700) throw Refusal(concat(i));
            return {};
        };
        QCOMPARE(refusalOf([&] { inOrder(5000, 4, {}, "", failing); }), "700");
        const auto undeliverable = [](int i) { return [i] { throw Refusal(concat(i)); }; };
        QCOMPARE(refusalOf([&] { inOrder(5000, 4, {}, "", undeliverable); }), "0");
    }

    // `costs` is one of the loops that take the default.
    static void everyLoopKeepsToTheJobs() {
        for (const int jobs : {1, 3}) {
            std::mutex mutex;
            std::set<std::thread::id> threads;
            std::latch together(jobs);
            setDefaultJobs(jobs);
            inParallel(50, 0, {}, "", [&](int i) {
                if (i < jobs) together.arrive_and_wait();
                inParallel(50, 0, {}, "", [&](int) {
                    const std::scoped_lock lock(mutex);
                    threads.insert(std::this_thread::get_id());
                });
            });
            setDefaultJobs(0);
            QCOMPARE(sizeOf(threads), jobs);
        }
    }

    static void everyNodeKnowsItsLeaves() {
        Random random(5);
        for (const int reticulations : {0, 1, 7, 150}) {
            const std::string text =
                simulate::withReticulations(random, simulate::speciesTree(random, 40), reticulations);
            const Network network = simulate::speciesOf(text).network;
            std::vector<std::set<SpeciesId>> leaves(network.size());
            for (const SpeciesId x : network.upwards()) {
                if (network.isLeaf(x)) leaves[x] = {x};
                for (const SpeciesId child : network[x].children)
                    leaves[x].insert(leaves[child].begin(), leaves[child].end());
                const LeavesBelow& below = network.leavesBelow(x);
                QCOMPARE(below.count, sizeOf(leaves[x]));
                QVERIFY(leaves[x].contains(below.first) && leaves[x].contains(below.last));
            }
        }
    }

    static void everyBranchOfALongLadderHasAName() {
        constexpr int rungs = 50'000;
        for (const std::string foot : {"((A,B),C)", "((A,(B)#H1),(#H1,C))"}) {
            std::string ladder = std::string(rungs, '(') + foot;
            for (int i = 1; i <= rungs; ++i) ladder += concat(",S", i, ')');
            const Network network = simulate::speciesOf(ladder + ';').network;
            std::string name;
            for (const SpeciesId x : network.upwards()) name = branchName(network, x);
            QCOMPARE(name, "ancestor of A and S50000 (50003 species)");
        }
    }
};

RETICULE_SUITE(ResourcesTest)
#include "resources_test.moc"
