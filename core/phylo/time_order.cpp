#include "core/phylo/time_order.h"

#include <boost/pending/disjoint_sets.hpp>

namespace reticule {

// Moments that are together share a date. The dates can be put in order unless the constraints form a cycle.
bool TimeOrder::isFeasible() const {
    boost::disjoint_sets_with_storage<> dates(moments_);
    const auto dateOf = [&](std::size_t moment) { return dates.find_set(moment); };
    for (const auto& [a, b] : joined_) dates.union_set(dateOf(a), dateOf(b));
    std::vector<std::vector<std::size_t>> after(moments_);
    std::vector<int> waiting(moments_); // the earlier dates that are not yet in order
    for (const auto& [earlier, later] : ordered_) {
        after[dateOf(earlier)].push_back(dateOf(later));
        ++waiting[dateOf(later)];
    }
    std::vector<std::size_t> dated;
    for (int i = 0; i < moments_; ++i)
        if (waiting[i] == 0) dated.push_back(i);
    for (std::size_t i = 0; i < dated.size(); ++i)
        for (const std::size_t later : after[dated[i]]) {
            --waiting[later];
            if (waiting[later] == 0) dated.push_back(later);
        }
    return dated.size() == after.size();
}

} // namespace reticule
