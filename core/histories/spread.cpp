#include "core/histories/spread.h"

#include "core/phylo/parasites.h"

namespace reticule {

Vocabulary vocabularyOf(const History& history) {
    return history.genes ? vocabularyOf(*history.genes) : Vocabulary::Genes;
}

Spread::Spread(const History& history) {
    if (vocabularyOf(history) == Vocabulary::Genes) return;
    constexpr int none = -1;
    constexpr int several = -2;
    std::vector<int> parasite(history.size(), none); // that a node leads to
    joins_.resize(history.size());
    for (int i = history.size() - 1; i >= 0; --i) {
        if (history[i].gene != noGene) parasite[i] = (*history.genes)[history[i].gene].parasite;
        const int parent = history[i].parent;
        if (parent < 0 || parasite[i] == none) continue;
        joins_[parent] = parasite[i] != several && parasite[parent] == parasite[i];
        any_ = any_ || joins_[parent];
        parasite[parent] = parasite[parent] == none || joins_[parent] ? parasite[i] : several;
    }
    covered_.resize(history.size());
    for (int i = 0; i < history.size(); ++i)
        if (const int parent = history[i].parent; parent >= 0 && parasite[i] != none)
            covered_[i] = joins_[parent] || covered_[parent];
}

} // namespace reticule
