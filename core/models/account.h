#pragma once

#include "core/histories/wording.h"

#include <string>
#include <string_view>
#include <vector>

namespace reticule {

/// Something that a reader must know to judge an answer.
struct Caveat {
    struct Kind {
        std::string_view id;     ///< As JSON spells it.
        std::string_view phrase; ///< After "families with".
        bool warns = false;      ///< The user did not ask for it, and may want to act on it.
        bool callsForProbabilities = false;
    };

    const Kind* kind;
    std::string text;
};

/// An answer and one of its histories in words. Every view and writer prints these, and makes up none of its own.
struct Account {
    std::string headline;                 ///< "Cost 10".
    std::vector<std::string> breakdown{}; ///< How that comes about, a line each.
    std::string histories{};              ///< How many there are to step through.
    std::string summary{};                ///< One sentence, under a figure.
    std::string method{};                 ///< How it was found, with the paper to cite.
    std::vector<Caveat> caveats{};
    SupportWords supports{};

    std::vector<std::string> caveatTexts() const;
    std::vector<std::string> warnings() const;
    /// A paragraph for a paper's methods section.
    std::string methods() const;
};

} // namespace reticule
