#pragma once

#include "core/base/refusal.h"

#include <stop_token>
#include <string_view>

namespace reticule {

/// The bytes that one table or graph may take: a third of what the process can have. All threads share them.
double memoryBudget();

struct TooLittleMemory : Refusal {
    using Refusal::Refusal;
};

/// Call it before taking memory, and again with the new total as that grows. It refuses more than the budget, whatever
/// other threads hold. Within a `MemoryShare` it then waits until they leave room.
void requireMemory(double bytes, std::string_view what, double budget = memoryBudget());

/// One piece of work, on the thread that makes this. What it requires counts against the others' budget until it ends.
/// If all who hold memory wait for more, one of them goes on alone.
class MemoryShare {
public:
    /// A stop ends any wait with `Cancelled`.
    explicit MemoryShare(std::stop_token cancel);
    MemoryShare(const MemoryShare&) = delete;
    MemoryShare& operator=(const MemoryShare&) = delete;
    ~MemoryShare();
};

/// While it lasts, this thread's share waits for other threads, so they must not wait for it.
class MemoryPause {
public:
    MemoryPause();
    MemoryPause(const MemoryPause&) = delete;
    MemoryPause& operator=(const MemoryPause&) = delete;
    ~MemoryPause();
};

/// How many shares are waiting for room.
int waitingForMemory();

} // namespace reticule
