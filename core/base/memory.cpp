#include "core/base/memory.h"

#include "core/base/memory_limit.h"
#include "core/base/progress.h"
#include "core/base/text.h"

#include <condition_variable>
#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace reticule {

namespace {

/// Less than this part of the budget is not worth the lock.
constexpr double smallestClaim = 1.0 / 1024;

struct Ledger {
    std::mutex mutex;
    std::condition_variable_any changed;
    double claimed = 0;
    int working = 0; ///< Shares that hold memory and are not waiting, so that they will give it back.
    int waiting = 0;
};

struct Share {
    std::stop_token cancel;
    std::map<std::string, double, std::less<>> claims{}; ///< By what they are for. A new table replaces the last.
    double total = 0;
};

Ledger& sharedLedger() {
    static Ledger ledger;
    return ledger;
}

/// The last is the one at work.
std::vector<Share>& sharesOfThread() {
    thread_local std::vector<Share> shares;
    return shares;
}

void countAsWorking(int change) {
    if (sharesOfThread().empty() || sharesOfThread().back().total == 0) return;
    Ledger& ledger = sharedLedger();
    const std::scoped_lock lock(ledger.mutex);
    ledger.working += change;
    ledger.changed.notify_all();
}

void claim(Share& share, double bytes, std::string_view what, double budget) {
    const auto earlier = share.claims.find(what);
    const double more = bytes - (earlier == share.claims.end() ? 0 : earlier->second);
    if (more < smallestClaim * budget) return;

    share.claims[std::string(what)] = bytes;
    Ledger& ledger = sharedLedger();
    std::unique_lock lock(ledger.mutex);
    if (share.total > 0) --ledger.working;
    ++ledger.waiting;
    // Nobody is woken for this: if this share is the last at work, it is the one to go on.
    ledger.changed.wait(lock, share.cancel, [&] { return ledger.claimed + more <= budget || ledger.working == 0; });
    --ledger.waiting;
    ++ledger.working;
    ledger.claimed += more;
    share.total += more;
    if (share.cancel.stop_requested()) throw Cancelled();
}

[[noreturn]] void refuse(double bytes, std::string_view what, double budget) {
    constexpr double clearlyMore = 1.1; // closer than that, the two numbers would look alike
    const std::string spared = decimal(budget / 1e9, 2);
    const std::string need =
        bytes > clearlyMore * budget
            ? concat("at least ", decimal(bytes / 1e9, 2), " GB of memory, and ", spared, " GB can be spared")
            : concat("more than the ", spared, " GB of memory that can be spared");
    throw TooLittleMemory(concat(what, " would need ", need,
                                 ". Split the family, keep its root, collapse fewer edges, or use fewer species."));
}

} // namespace

double memoryBudget() {
    static const double budget = memoryLimit() / 3;
    return budget;
}

void requireMemory(double bytes, std::string_view what, double budget) {
    if (bytes > budget) refuse(bytes, what, budget);
    if (bytes >= smallestClaim * budget && !sharesOfThread().empty())
        claim(sharesOfThread().back(), bytes, what, budget);
}

MemoryShare::MemoryShare(std::stop_token cancel) { sharesOfThread().push_back({std::move(cancel)}); }

MemoryShare::~MemoryShare() {
    const double total = sharesOfThread().back().total;
    sharesOfThread().pop_back();
    if (total == 0) return;
    Ledger& ledger = sharedLedger();
    const std::scoped_lock lock(ledger.mutex);
    ledger.claimed -= total;
    --ledger.working;
    ledger.changed.notify_all();
}

MemoryPause::MemoryPause() { countAsWorking(-1); }

MemoryPause::~MemoryPause() { countAsWorking(1); }

int waitingForMemory() {
    const std::scoped_lock lock(sharedLedger().mutex);
    return sharedLedger().waiting;
}

} // namespace reticule
