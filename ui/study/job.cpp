#include "ui/study/job.h"

#include "core/base/memory.h"
#include "core/base/text.h"
#include "ui/render/qt_text.h"

#include <QDeadlineTimer>
#include <QMetaObject>

#include <algorithm>

namespace reticule {

const Job* Activity::foremost() const {
    const auto found =
        std::ranges::find_if(jobs_, [](const Job* job) { return job->isRunning() && !job->task().isEmpty(); });
    return found == jobs_.end() ? nullptr : *found;
}

bool Activity::isIdle() const { return std::ranges::none_of(jobs_, &Job::isRunning); }

void Activity::stopAll() {
    for (Job* job : std::vector(jobs_))
        if (!job->task().isEmpty()) job->stop();
}

Job::Job(Activity& activity, QString title) : activity_(activity), title_(std::move(title)) {
    activity.jobs_.push_back(this);
    pool_.setMaxThreadCount(4); // a cancelled run may take a moment to notice, and the next must not wait for it
}

Job::~Job() {
    cancel_.request_stop();
    pool_.waitForDone();
    std::erase(activity_.jobs_, this);
}

void Job::setRunning(bool running) {
    running_ = running;
    task_ = title_;
    done_ = -1;
    emit activity_.changed();
}

void Job::cancel() {
    cancel_.request_stop();
    if (running_) setRunning(false);
}

void Job::stop() {
    if (!running_ || (settles_ && settle_.request_stop())) return;
    cancel();
    emit stopped();
}

void Job::run(std::function<std::function<void()>(const Progress&, const Post&)> work) {
    cancel_.request_stop();
    cancel_ = {};
    settle_ = {};
    setRunning(true);
    // The token is read on this thread when the news arrives, so a stale answer can never slip through.
    const Post post = [this, token = cancel_.get_token()](std::function<void()> news) {
        QMetaObject::invokeMethod(
            this,
            [token, news = std::move(news)] {
                if (!token.stop_requested()) news();
            },
            Qt::QueuedConnection);
    };
    Progress progress{cancel_.get_token(), settle_.get_token()};
    progress.listener = [this, post, next = QDeadlineTimer(50)](double done, const std::string& task) mutable {
        if (!next.hasExpired()) return;
        next.setRemainingTime(50);
        post([this, done, task] {
            done_ = done;
            if (!title_.isEmpty()) task_ = qt(task);
            emit activity_.changed();
        });
    };
    pool_.start([this, work = std::move(work), progress, post] {
        std::function<void()> finish;
        const auto fail = [&](const Refusal& refusal) { finish = [this, refusal] { emit failed(refusal); }; };
        try {
            progress.check();
            const MemoryShare share(progress.cancel);
            finish = work(progress, post);
        } catch (const Cancelled&) {
            return;
        } catch (const Refusal& refusal) {
            fail(refusal);
        } catch (const std::bad_alloc&) {
            fail(Refusal("There is not enough memory for this. Close other programs, or try a smaller family."));
        } catch (const std::exception& error) {
            fail(Refusal(concat("Reticule met a fault of its own: ", error.what(),
                                ". Your study is unharmed; please report this.")));
        }
        post([this, finish = std::move(finish)] {
            setRunning(false);
            finish();
        });
    });
}

} // namespace reticule
