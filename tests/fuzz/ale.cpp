#include "core/io/sample_file.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace reticule;
    return fuzz::refusing([&] {
        const SourceFile file = fuzz::fileOf(data, size, "#constructor_string\n");
        fuzz::useTrees(file);

        // Again with every third gene pruned.
        const SampleFile ale = readAle(file);
        std::vector<Gene> leaves(ale.leaves.nodes.size() - 1);
        for (int i = 0; i < sizeOf(leaves); ++i) leaves[i].species = i % 3 == 2 ? noSpecies : SpeciesId{0};
        sampledFamily(ale.sample, leaves);
    });
}
