#include "core/io/dataset.h"
#include "tests/fuzz/fuzz.h"

// The input is the map, and its first line also a name pattern.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace reticule;
    return fuzz::refusing([&] {
        Inputs inputs{decode("species", "((A,B),('C c',D));"), {decode("genes", "((g1,g2),('g 3',x_A_4));")}};
        const SourceFile text = fuzz::fileOf(data, size);
        inputs.matching = {NameRule::Pattern, text.text->substr(0, text.text->find('\n'))};
        loadDataset(inputs, {});
        inputs.cophylogeny = size % 2 == 0;
        inputs.maps = {text};
        loadDataset(inputs, {});
        inputs.maps.push_back(decode("genes.link", "g1 A\ng2 B\n"));
        loadDataset(inputs, {});
    });
}
