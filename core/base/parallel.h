#pragma once

#include "core/base/progress.h"

#include <functional>

namespace reticule {

/// How many threads a loop takes if it is given 0. With 0 here too, that is one for each core that the process may use.
void setDefaultJobs(int jobs);

/// Calls work(0) to work(count - 1) on `jobs` threads, which share the memory budget. A loop within another's thread
/// adds no threads. Rethrows the exception of the lowest index.
void inParallel(int count, int jobs, const Progress& progress, const std::string& task,
                const std::function<void(int)>& work);

using Delivery = std::function<void()>;

/// As `inParallel`, and calls what each `work` returns: one at a time, in order, and as soon as it can. Threads run
/// only a little ahead of that, so few results are ever held.
void inOrder(int count, int jobs, const Progress& progress, const std::string& task,
             const std::function<Delivery(int)>& work);

} // namespace reticule
