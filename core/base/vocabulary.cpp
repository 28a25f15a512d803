#include "core/base/vocabulary.h"

#include "core/base/text.h"

#include <algorithm>
#include <array>

namespace reticule {

namespace {

struct Term {
    std::string_view ofGenes;
    std::string_view ofParasites;
};

/// A phrase comes before its first word.
constexpr std::array terms{Term{"gene conversion", "gene conversion"},
                           Term{"gene copies", "parasite lineages"},
                           Term{"gene copy", "parasite lineage"},
                           Term{"gene family", "parasite tree"},
                           Term{"genes' species", "parasites' hosts"},
                           Term{"genes", "parasites"},
                           Term{"gene", "parasite"},
                           Term{"species tree", "host tree"},
                           Term{"species network", "host network"},
                           Term{"species phylogeny", "host phylogeny"},
                           Term{"known species", "known host"},
                           Term{"daughter species", "daughter host"},
                           Term{"speciations", "cospeciations"},
                           Term{"speciation", "cospeciation"},
                           Term{"transfers", "host switches"},
                           Term{"transfer", "host switch"}};

bool startsWithPhrase(std::string_view text, std::string_view phrase) {
    if (!text.starts_with(phrase) && !text.starts_with(capitalised(phrase))) return false;
    const std::string_view rest = text.substr(phrase.size());
    return rest.empty() || rest[0] < 'a' || rest[0] > 'z';
}

} // namespace

std::string worded(std::string_view words, Vocabulary vocabulary) {
    if (vocabulary == Vocabulary::Genes) return std::string(words);
    std::string out;
    while (!words.empty()) {
        const bool startsWord = out.empty() || out.back() < 'A' || out.back() > 'z';
        const auto fits = [&](const Term& term) { return startsWithPhrase(words, term.ofGenes); };
        const auto* term = startsWord ? std::ranges::find_if(terms, fits) : terms.end();
        if (term == terms.end()) {
            out += words[0];
            words.remove_prefix(1);
            continue;
        }
        if (words[0] == term->ofGenes[0]) out += term->ofParasites;
        else out += capitalised(term->ofParasites);
        words.remove_prefix(term->ofGenes.size());
    }
    return out;
}

} // namespace reticule
