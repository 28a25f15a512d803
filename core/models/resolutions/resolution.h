#pragma once

#include "core/models/request.h"

#include <array>
#include <functional>

namespace reticule {

/// A binary tree on the k members of a polytomy, which are its nodes 0 to k - 1. The others are its joins.
class Resolution {
public:
    /// How many there are on so many members.
    static double countOn(int members);
    /// One of those on `free`. Each of the `idle` members is then joined to all, and each of `alike` to the last free
    /// one.
    static Resolution at(int index, const std::vector<int>& free, const std::vector<int>& alike,
                         const std::vector<int>& idle);

    /// With nothing joined yet.
    explicit Resolution(int members) : members_(members), parent_(members, -1) {}

    int members() const { return members_; }
    int size() const { return sizeOf(parent_); }
    int parent(int node) const { return parent_[node]; }
    int rootOf(int node) const;
    /// Puts a new join above `onto`, with a node that has no parent as its other child.
    void graft(int node, int onto);
    /// By node; a member has none.
    std::vector<std::array<int, 2>> children() const;
    /// Its nodes, parents first.
    std::vector<int> downwards() const;

    /// Moves subtrees while `isBetter` takes the result: next door first, and then anywhere. Ends after `trials`.
    void climb(const std::function<bool(const Resolution&)>& isBetter, long long trials);

private:
    std::optional<Resolution> moved(int node, int onto) const;

    int members_;
    std::vector<int> parent_;
};

/// One for each polytomy of a species phylogeny.
using Resolutions = std::vector<Resolution>;

/// The same request on a binary phylogeny, whose nodes keep their names but not their ids.
Request resolved(const Request& request, const Resolutions& resolutions);

} // namespace reticule
