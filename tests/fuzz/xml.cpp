#include "core/io/recphyloxml.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace reticule;
    if (size == 0 || data[0] != '<') return -1;
    fuzz::refusing([&] { fuzz::useTrees(fuzz::fileOf(data, size)); });
    return fuzz::refusing([&] {
        const Reconciliations read = readRecPhyloXml(fuzz::fileOf(data, size));
        for (const NamedHistory& family : read.families) fuzz::draw(*read.species, family.history);
        writeRecPhyloXml(read.species->network, {}, read.families);
        joinRecPhyloXml({fuzz::fileOf(data, size), fuzz::fileOf(data, size)});
    });
}
