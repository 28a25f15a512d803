#include "core/models/wording/cophylogeny.h"

#include "core/base/text.h"
#include "core/models/wording/caveats.h"
#include "core/phylo/parasites.h"

#include <algorithm>
#include <array>

namespace reticule {

namespace {

std::string ofParasites(std::string_view words) { return worded(words, Vocabulary::Parasites); }

/// Its first brackets hold the title of a paper, which stays as it is.
std::string methodOfParasites(std::string_view method) {
    const std::size_t open = std::min(method.find('('), method.size());
    const std::size_t close = std::min(method.find(')', open), method.size());
    return concat(ofParasites(method.substr(0, open)), method.substr(open, close - open),
                  ofParasites(method.substr(close)));
}

bool holdsNames(const Caveat& each) {
    constexpr std::array kinds{&caveat::pins,        &caveat::conditions,      &caveat::chosenRoot,
                               &caveat::speciesRoot, &caveat::speciesPolytomy, &caveat::prunedSpecies};
    return std::ranges::count(kinds, each.kind) > 0;
}

bool hasOwnPolytomy(const Family& family) {
    return std::ranges::any_of(family.tree.nodes, [&](const GeneNode& node) {
        const int usual = node.parent < 0 && !family.rooted ? 3 : 2;
        return sizeOf(node.children) > usual && !isSpreadFork(node, family.tree, *family.genes);
    });
}

void tellOfSpread(std::vector<Caveat>& caveats, const Family& family) {
    const int spread = spreadParasites(*family.genes);
    if (spread == 0) return;
    const bool collapses = std::ranges::count(caveats, &caveat::collapsed, &Caveat::kind) > 0;
    if (!collapses && !hasOwnPolytomy(family))
        std::erase_if(caveats, [](const Caveat& each) { return each.kind == &caveat::polytomies; });
    addCaveat(caveats, caveat::spread,
              concat(counted(spread, "parasite"), spread == 1 ? " has" : " have",
                     " several hosts, and a tip in each. The model joins those tips, and the events of that spread "
                     "count like any other."));
}

} // namespace

Account inItsVocabulary(Account account, const Family& family) {
    if (vocabularyOf(*family.genes) == Vocabulary::Genes) return account;
    for (std::string& line : account.breakdown) line = ofParasites(line);
    account.summary = ofParasites(account.summary);
    account.method = methodOfParasites(account.method);
    for (Caveat& each : account.caveats)
        if (!holdsNames(each)) each.text = ofParasites(each.text);
    tellOfSpread(account.caveats, family);
    return account;
}

} // namespace reticule
