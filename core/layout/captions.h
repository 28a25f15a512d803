#pragma once

#include "core/base/text.h"
#include "core/layout/drawing/legend.h"
#include "core/models/answer.h"

namespace reticule {

/// What a figure of an answer says under its legend.
inline Caption captionOf(const Answer& answer, const Account& account) {
    Caption caption{
        .heading = std::string(answer.model().title), .details = account.summary, .supports = account.supports};
    if (const std::string& family = answer.request().family->name; !family.empty())
        caption.heading = concat(family, " · ", caption.heading);
    if (!account.caveats.empty()) caption.notes.push_back(joined(account.caveatTexts(), " "));
    return caption;
}

} // namespace reticule
