#pragma once

#include "core/base/progress.h"
#include "core/models/request.h"

#include <functional>

namespace reticule {

/// A sign in the data that another model suits them better.
struct Advice {
    std::string finding; ///< A sentence.
    const Model* model;
};

/// Gives a family's request, with no family if it was refused.
using RequestOf = std::function<Request(int family)>;

/// Judges a bounded sample of the families, so it takes little time however many there are. The likeliest comes first.
std::vector<Advice> adviceOnModel(int families, const RequestOf& requestOf, const Progress& progress);

} // namespace reticule
