#include "core/base/parallel.h"

#include "core/base/memory.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <map>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace reticule {

namespace {

/// Enough that one slow family seldom leaves a thread idle.
constexpr int aheadEach = 128;

std::atomic<int>& defaultJobs() {
    static std::atomic<int> jobs = 0;
    return jobs;
}

bool& isWorker() {
    thread_local bool is = false;
    return is;
}

int cores() {
#ifdef __linux__
    // A cluster gives a job only some of the machine's.
    if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
#endif
    return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

int threadsFor(int count, int jobs) {
    if (count <= 1 || isWorker()) return 1;
    if (jobs <= 0) jobs = defaultJobs();
    return std::min(count, jobs > 0 ? jobs : cores());
}

class Loop {
public:
    Loop(int count, const Progress& progress, const std::string& task, const std::function<Delivery(int)>& work)
        : count_(count), progress_(progress), task_(task), work_(work) {}

    /// No work starts more than `ahead` places after the next to be delivered.
    void run(int threads, int ahead) {
        if (threads == 1) return runAlone();
        ahead_ = ahead;
        {
            const MemoryPause pause;
            std::vector<std::jthread> others;
            for (int i = 1; i < threads; ++i) others.emplace_back([this] { serve(); });
            serve();
        }
        if (failure_) std::rethrow_exception(failure_);
    }

private:
    void report() { progress_.report(static_cast<double>(++done_) / count_, task_); }

    void runAlone() {
        for (int i = 0; i < count_; ++i) {
            if (const Delivery delivery = work_(i)) delivery();
            report();
        }
    }

    void serve() {
        isWorker() = true;
        for (int i = takeNext(); i < count_; i = takeNext()) {
            try {
                deliver(i, workOn(i));
            } catch (...) {
                fail(i);
            }
        }
        isWorker() = false;
    }

    int takeNext() {
        std::unique_lock lock(mutex_);
        moved_.wait(lock, [&] { return next_ == count_ || next_ - delivered_ < ahead_; });
        return next_ == count_ ? count_ : next_++;
    }

    Delivery workOn(int i) const {
        const MemoryShare share(progress_.cancel);
        return work_(i);
    }

    /// Whoever finds the next in order delivers it. It is taken out first, so no other thread does meanwhile.
    void deliver(int i, Delivery delivery) {
        std::unique_lock lock(mutex_);
        ready_.emplace(i, std::move(delivery));
        report();
        while (auto next = ready_.extract(delivered_)) {
            lock.unlock();
            if (next.mapped()) std::exchange(next.mapped(), {})();
            lock.lock();
            ++delivered_;
            moved_.notify_all();
        }
    }

    void fail(int i) {
        const std::scoped_lock lock(mutex_);
        if (!failure_ || i < failedAt_) {
            failure_ = std::current_exception();
            failedAt_ = i;
        }
        next_ = count_;
        moved_.notify_all();
    }

    int count_;
    const Progress& progress_;
    const std::string& task_;
    const std::function<Delivery(int)>& work_;
    int ahead_ = 0;
    std::mutex mutex_;
    std::condition_variable moved_;
    int next_ = 0;
    int done_ = 0;
    int delivered_ = 0;
    std::map<int, Delivery> ready_;
    std::exception_ptr failure_;
    int failedAt_ = 0;
};

} // namespace

void setDefaultJobs(int jobs) { defaultJobs() = jobs; }

void inParallel(int count, int jobs, const Progress& progress, const std::string& task,
                const std::function<void(int)>& work) {
    const std::function<Delivery(int)> undelivered = [&](int i) {
        work(i);
        return Delivery();
    };
    Loop(count, progress, task, undelivered).run(threadsFor(count, jobs), count);
}

void inOrder(int count, int jobs, const Progress& progress, const std::string& task,
             const std::function<Delivery(int)>& work) {
    const int threads = threadsFor(count, jobs);
    Loop(count, progress, task, work).run(threads, aheadEach * threads);
}

} // namespace reticule
