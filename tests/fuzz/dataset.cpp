#include "core/io/dataset.h"
#include "tests/fuzz/fuzz.h"

// One file as both species and genes, as those of Notung, RANGER-DTL and Jane are.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace reticule;
    return fuzz::refusing([&] {
        const SourceFile file = fuzz::fileOf(data, size);
        fuzz::refusing([&] { withFiles({}, {file}); });
        loadDataset({.species = file, .genes = {file}, .matching = {.pruneUnknown = true}, .pruneSpecies = true}, {});
    });
}
