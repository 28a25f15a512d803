#include "core/base/memory_limit.h"

#include "core/base/text.h"

#include <algorithm>
#include <fstream>
#include <initializer_list>
#include <limits>
#include <string>
#include <vector>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace reticule {

namespace {

namespace fs = std::filesystem;

constexpr double unlimited = std::numeric_limits<double>::infinity();

/// From the top of a hierarchy down to a group. A container shows its own group as the top, and none of the path.
double leastOnPath(fs::path folder, const std::string& group, std::initializer_list<const char*> files) {
    double least = unlimited;
    std::vector<std::string> steps = splitAt(group, "/");
    steps.insert(steps.begin(), ".");
    for (const std::string& step : steps) {
        folder /= step;
        for (const char* file : files)
            if (double limit = 0; std::ifstream(folder / file) >> limit && limit > 0) least = std::min(least, limit);
    }
    return least;
}

} // namespace

double controlGroupLimit(const fs::path& root) {
    // Each line is NUMBER:CONTROLLERS:GROUP, and that of version 2 names no controllers.
    std::string version1;
    std::string version2;
    std::ifstream groups(root / "proc/self/cgroup");
    for (std::string number, controllers, group;
         std::getline(groups, number, ':') && std::getline(groups, controllers, ':') && std::getline(groups, group);) {
        if (controllers.empty()) version2 = group;
        else if (std::ranges::count(splitAt(controllers, ","), "memory") > 0) version1 = group;
    }
    return std::min(leastOnPath(root / "sys/fs/cgroup/memory", version1, {"memory.limit_in_bytes"}),
                    leastOnPath(root / "sys/fs/cgroup", version2, {"memory.max", "memory.high"}));
}

double memoryLimit() {
#if __has_include(<sys/resource.h>)
    double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
        if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
            bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
    return std::min(bytes, controlGroupLimit("/"));
#else
    return 8e9;
#endif
}

} // namespace reticule
