#pragma once

#include "core/models/model.h"

namespace reticule {

/// What a user wants to know, with the models that answer it.
struct Question {
    std::string_view words;
    std::vector<const Model*> models{};
};

/// Each model is under one of them.
std::vector<Question> questions();

} // namespace reticule
