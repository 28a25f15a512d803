#pragma once

#include "core/base/text.h"
#include "core/layout/drawing/legend.h"
#include "core/models/answer.h"

namespace reticule {

/// What a figure of an answer says under its legend.
inline Caption captionOf(const Answer& answer, const Account& account) {
    const Vocabulary vocabulary = answer.request().settings.vocabulary;
    Caption caption{.heading = worded(answer.model().title, vocabulary),
                    .details = account.summary,
                    .supports = account.supports,
                    .vocabulary = vocabulary};
    if (const std::string& family = answer.request().family->name; !family.empty())
        caption.heading = concat(family, " · ", caption.heading);
    if (!account.caveats.empty()) caption.notes.push_back(joined(account.caveatTexts(), " "));
    return caption;
}

} // namespace reticule
