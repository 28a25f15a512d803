#include "core/base/invariant.h"
#include "core/phylo/clades.h"

#include <unordered_map>

namespace reticule {

/// Goes down from all the genes, and adds each clade once its parts are there.
class Clades::Assembler {
public:
    Assembler(Clades& out, std::span<const WeightedSplit> splits) : out_(out), splits_(splits), next_(splits.size()) {
        for (int i = sizeOf(splits) - 1; i >= 0; --i) {
            Entry& entry = entries_[splits[i].left ^ splits[i].right];
            next_[i] = entry.firstSplit;
            entry.firstSplit = i;
        }
    }

    void run() {
        Signature all = 0;
        for (const GeneId gene : IdRange<GeneId>::upTo(sizeOf(*out_.genes_))) {
            all ^= signatureOf(gene);
            entries_[signatureOf(gene)] = {.state = Entry::Done, .clade = CladeId{out_.size()}};
            out_.clades_.push_back({signatureOf(gene), gene, (*out_.genes_)[gene].species, 1, 0, 0});
        }
        for (std::vector<Signature> stack{all}; !stack.empty();) {
            const Signature genes = stack.back();
            Entry& entry = entries_[genes];
            if (entry.state == Entry::New) {
                entry.state = Entry::Open;
                for (int i = entry.firstSplit; i >= 0; i = next_[i])
                    stack.insert(stack.end(), {splits_[i].right, splits_[i].left});
                continue;
            }
            if (entry.state == Entry::Open) close(genes, entry);
            stack.pop_back();
        }
        INVARIANT(entries_[all].clade == out_.root());
    }

private:
    struct Entry {
        enum State : std::uint8_t { New, Open, Done } state = New;
        int firstSplit = -1;
        CladeId clade = noClade;
    };

    void close(Signature genes, Entry& entry) {
        entry.state = Entry::Done;
        Clade clade{.signature = genes, .firstSplit = out_.splitCount()};
        for (int i = entry.firstSplit; i >= 0; i = next_[i]) {
            const Split split{entries_[splits_[i].left].clade, entries_[splits_[i].right].clade};
            if (split.left == noClade || split.right == noClade) continue;
            clade.size = out_[split.left].size + out_[split.right].size;
            ++clade.splitCount;
            out_.splits_.push_back(split);
            out_.weights_.push_back(splits_[i].weight);
        }
        if (clade.splitCount == 0) return;
        entry.clade = CladeId{out_.size()};
        out_.clades_.push_back(clade);
    }

    Clades& out_;
    std::span<const WeightedSplit> splits_;
    std::vector<int> next_; ///< By split, the next of the same clade.
    std::unordered_map<Signature, Entry> entries_;
};

Clades::Clades(std::span<const WeightedSplit> splits, std::shared_ptr<const std::vector<Gene>> genes)
    : genes_(std::move(genes)) {
    Assembler(*this, splits).run();
}

} // namespace reticule
